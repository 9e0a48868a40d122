#include "game/words/step_links.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <system_error>
#include <vector>

namespace interleave::game {
namespace {

struct Citation {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t step = 0;
    /// "Steps 3 to 8", which leads to the first, and blames none by itself.
    bool is_range = false;
};

std::vector<Citation> citations_in(std::string_view text) {
    std::vector<Citation> found;
    for (std::size_t at = 0; at < text.size();) {
        if (text[at] == '`') {
            // What the author wrote is in code spans, and cites nothing.
            const std::size_t inside = std::min(text.find_first_not_of('`', at), text.size());
            at = std::min(text.find(text.substr(at, inside - at), inside), text.size()) + inside -
                 at;
            continue;
        }
        const std::string_view rest = text.substr(at);
        const bool starts_word =
            at == 0 ||
            (std::isalnum(static_cast<unsigned char>(text[at - 1])) == 0 && text[at - 1] != '-');
        for (const std::string_view word : {"step ", "Step ", "steps ", "Steps "}) {
            if (!starts_word || !rest.starts_with(word)) continue;
            Citation citation{.begin = at, .is_range = word.ends_with("s ")};
            citation.end = static_cast<std::size_t>(
                std::from_chars(rest.data() + word.size(), rest.data() + rest.size(), citation.step)
                    .ptr -
                text.data());
            if (citation.is_range && text.substr(citation.end).starts_with(" to "))
                citation.end =
                    std::min(text.find_first_not_of("0123456789", citation.end + 4), text.size());
            if (citation.step > 0) found.push_back(citation);
        }
        ++at;
    }
    return found;
}

}  // namespace

std::string with_step_links(std::string_view text) {
    std::string linked;
    std::size_t at = 0;
    for (const Citation& each : citations_in(text)) {
        linked +=
            fmt::format("{}[{}]({}{})", text.substr(at, each.begin - at),
                        text.substr(each.begin, each.end - each.begin), kStepScheme, each.step);
        at = each.end;
    }
    return linked += text.substr(at);
}

std::string renumbered(std::string_view text,
                       const std::function<std::size_t(std::size_t)>& number_of) {
    std::string result;
    std::size_t at = 0;
    for (const Citation& each : citations_in(text)) {
        while (at < each.end) {
            std::size_t step = 0;
            const auto [end, error] =
                std::from_chars(text.data() + at, text.data() + each.end, step);
            if (at < each.begin || error != std::errc()) {
                result += text[at++];
            } else {
                result += std::to_string(number_of(step));
                at = static_cast<std::size_t>(end - text.data());
            }
        }
    }
    return result += text.substr(at);
}

std::set<std::size_t> cited_steps(std::span<const std::string> sentences) {
    std::set<std::size_t> steps;
    for (const std::string& sentence : sentences) {
        for (const Citation& each : citations_in(sentence)) {
            if (!each.is_range) steps.insert(each.step);
        }
    }
    return steps;
}

}  // namespace interleave::game
