#include "lang/read/spliced_text.hpp"

#include <algorithm>

namespace interleave::lang {

SplicedText::SplicedText(std::string_view written) {
    std::size_t copied = 0;
    for (std::size_t at = written.find('\\'); at != std::string_view::npos;
         at = written.find('\\', at + 1)) {
        // GCC forgives blanks after the backslash, which nobody can see.
        const std::size_t newline = written.find_first_not_of(" \t\r", at + 1);
        if (newline == std::string_view::npos || written[newline] != '\n') continue;
        joined_ += written.substr(copied, at - copied);
        copied = newline + 1;
        splices_.push_back({joined_.size(), copied - joined_.size()});
    }
    joined_ += written.substr(copied);
}

Span SplicedText::as_written(std::size_t begin, std::size_t end) const {
    return {written_offset(begin), written_offset(end - 1) + 1};
}

std::optional<std::size_t> SplicedText::next_splice(std::size_t offset) const {
    const auto next = std::ranges::lower_bound(splices_, offset, {}, &Splice::offset);
    if (next == splices_.end()) return std::nullopt;
    return next->offset;
}

std::uint32_t SplicedText::written_offset(std::size_t offset) const {
    const auto after = std::ranges::upper_bound(splices_, offset, {}, &Splice::offset);
    return static_cast<std::uint32_t>(
        after == splices_.begin() ? offset : offset + (after - 1)->bytes_removed);
}

}  // namespace interleave::lang
