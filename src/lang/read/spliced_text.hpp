#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/text/source.hpp"

namespace interleave::lang {

/// A text without its splices (a backslash and the line ending after it), and the way back.
class SplicedText {
public:
    explicit SplicedText(std::string_view written);

    [[nodiscard]] std::string_view joined() const { return joined_; }
    /// Where a range of the joined text was, leaving out splices at its edges.
    [[nodiscard]] Span as_written(std::size_t begin, std::size_t end) const;
    /// The first place in the joined text, from `offset` on, where a splice was taken out.
    [[nodiscard]] std::optional<std::size_t> next_splice(std::size_t offset) const;

private:
    struct Splice {
        std::size_t offset;
        std::size_t bytes_removed;  ///< By this one and all before it.
    };

    [[nodiscard]] std::uint32_t written_offset(std::size_t offset) const;

    std::string joined_;
    std::vector<Splice> splices_;
};

}  // namespace interleave::lang
