#include "io/line_diff.hpp"

#include <algorithm>
#include <dtl.hpp>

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
    dtl::Diff<std::string_view> diff(without_margins(old_lines), without_margins(new_lines), true);
    diff.compose();
    std::vector<DiffLine> lines;
    std::size_t old_count = 0;
    std::size_t new_count = 0;
    for (const auto& edit : diff.getSes().getSequence()) {
        if (edit.second.type == dtl::SES_DELETE) {
            lines.push_back({DiffLine::Kind::Removed, 0, old_lines.at(old_count++)});
            continue;
        }
        const bool is_kept = edit.second.type == dtl::SES_COMMON;
        if (is_kept) ++old_count;
        const std::string_view text = new_lines.at(new_count++);
        lines.push_back({is_kept ? DiffLine::Kind::Kept : DiffLine::Kind::Added, new_count, text});
    }
    return lines;
}

}  // namespace interleave::io
