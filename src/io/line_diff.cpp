#include "io/line_diff.hpp"

#include <algorithm>

namespace interleave::io {
namespace {

using Lines = std::vector<std::string_view>;

Lines lines_of(std::string_view text) {
    Lines lines;
    while (!text.empty() && lines.size() < kMostDiffLines) {
        lines.push_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
    }
    return lines;
}

Lines without_margins(Lines lines) {
    for (std::string_view& line : lines) {
        line = line.substr(0, line.find_last_not_of(" \t\r") + 1);
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    }
    return lines;
}

}  // namespace

std::vector<DiffLine> diff_lines(std::string_view before, std::string_view after) {
    const Lines old_lines = lines_of(before);
    const Lines new_lines = lines_of(after);
    const Lines olds = without_margins(old_lines);
    const Lines news = without_margins(new_lines);
    // The length of the longest common subsequence of what follows each pair of places.
    std::vector common(olds.size() + 1, std::vector<std::uint16_t>(news.size() + 1));
    for (std::size_t i = olds.size(); i-- > 0;) {
        for (std::size_t j = news.size(); j-- > 0;)
            common[i][j] = olds[i] == news[j] ? static_cast<std::uint16_t>(common[i + 1][j + 1] + 1)
                                              : std::max(common[i + 1][j], common[i][j + 1]);
    }
    std::vector<DiffLine> lines;
    for (std::size_t i = 0, j = 0; i < olds.size() || j < news.size();) {
        const bool has_both = i < olds.size() && j < news.size();
        const bool is_kept = has_both && olds[i] == news[j];
        if (!is_kept && (has_both ? common[i + 1][j] >= common[i][j + 1] : i < olds.size())) {
            lines.push_back({DiffLine::Kind::Removed, 0, old_lines[i++]});
            continue;
        }
        if (is_kept) ++i;
        lines.push_back(
            {is_kept ? DiffLine::Kind::Kept : DiffLine::Kind::Added, j + 1, new_lines[j]});
        ++j;
    }
    return lines;
}

}  // namespace interleave::io
