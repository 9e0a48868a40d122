#pragma once

#include <vector>

#include "lang/checked/tree.hpp"
#include "lang/program/program.hpp"

namespace interleave::lang {

/// What might make a verdict mean less than it seems to. `program` has been lowered.
[[nodiscard]] std::vector<Warning> find_warnings(const checked::File& file, const Program& program);

}  // namespace interleave::lang
