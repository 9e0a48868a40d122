#include "level/blanks.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace interleave::level {

std::vector<lang::Span> find_blanks(std::string_view code) {
    std::vector<lang::Span> blanks;
    std::size_t begin = 0;
    for (std::size_t start = 0, end = 0; start < code.size(); start = end + 1) {
        end = std::min(code.find('\n', start), code.size());
        const std::string_view line =
            code.substr(std::min(code.find_first_not_of(" \t", start), end));
        if (line.starts_with(kBlankBegins) && begin == 0) begin = end + 1;
        if (!line.starts_with(kBlankEnds) || begin == 0) continue;
        if (begin < start)
            blanks.push_back(
                {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(start - 1)});
        begin = 0;
    }
    return blanks;
}

std::string frame_of(std::string_view code) {
    std::string frame;
    std::size_t at = 0;
    for (const lang::Span blank : find_blanks(code)) {
        frame += code.substr(at, blank.begin - at);
        at = blank.end;
    }
    return frame.append(code.substr(at));
}

}  // namespace interleave::level
