#pragma once

#include <vector>

#include "lang/checked/tree.hpp"
#include "lang/read/preprocess.hpp"

namespace interleave::lang {

/// The loops that have a condition, each with where its large bound comes from,
/// if that can be told.
[[nodiscard]] std::vector<CountedLoop> find_counted_loops(const checked::File& file,
                                                          const Preprocessed& text);

}  // namespace interleave::lang
