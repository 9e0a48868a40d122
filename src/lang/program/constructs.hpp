#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "lang/program/program.hpp"

namespace interleave::lang {

/// The means of synchronisation that a repair challenge can allow by name.
[[nodiscard]] const std::vector<std::string_view>& construct_names();

/// Those that a program uses, each with a place where it does.
[[nodiscard]] std::map<std::string_view, Span> constructs_in(const Program& program);

/// Empty if the op is none, or is one only by the type of its object.
[[nodiscard]] std::string_view construct_of(const Op& op);

}  // namespace interleave::lang
