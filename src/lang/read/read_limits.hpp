#pragma once

#include <cstddef>

/// The preprocessor's own limits. It also keeps to kCodeBytes, kTokens and kNesting.
namespace interleave::lang::limits {

constexpr std::size_t kIncludeDepth = 32;
/// Each one may read a file.
constexpr std::size_t kIncludeSearches = 500;
/// A long token counts as many, so that kTokens bounds bytes too.
constexpr std::size_t kBytesPerToken = 16;
/// Later ones are dropped.
constexpr std::size_t kPreprocessorWarnings = 100;

}  // namespace interleave::lang::limits
