#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace interleave::io {

struct DiffLine {
    enum class Kind : std::uint8_t { Kept, Added, Removed };

    Kind kind = Kind::Kept;
    /// From 1, in the new text; 0 if it was removed.
    std::size_t number = 0;
    /// Points into one of the two texts.
    std::string_view text;
};

/// The time and memory that a diff takes grow as the square of this.
constexpr std::size_t kMostDiffLines = 2000;

/// Every line of both texts, up to kMostDiffLines of each. A change of indentation is no change.
[[nodiscard]] std::vector<DiffLine> diff_lines(std::string_view before, std::string_view after);

}  // namespace interleave::io
