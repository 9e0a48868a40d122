#pragma once

#include <vector>

#include "lang/parse/ast.hpp"
#include "lang/read/preprocess.hpp"

namespace interleave::lang {

/// The loops of a checked file that have a condition, each with where its large bound comes from,
/// if that can be told.
[[nodiscard]] std::vector<CountedLoop> find_counted_loops(const ast::File& file,
                                                          const Preprocessed& text);

}  // namespace interleave::lang
