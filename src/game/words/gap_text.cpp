#include "game/words/gap_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "game/words/names.hpp"

namespace interleave::game {
namespace {

/// By GapQuestion::Use.
struct UseWords {
    std::string_view prompt;
    std::string_view blame;
    std::string_view closed;
};
constexpr auto kUseWords = std::to_array<UseWords>({
    {"One thread was caught half way through its job, and another got in. Where was it standing?",
     "Another thread can get in there, and the failure needs it to.",
     "If no other thread could step there"},
    {"A thread got one thing, and kept it while it waited for another. Where was it standing?",
     "A thread can stop there with something that another needs.",
     "If it could not stop there with anything in hand"},
    {"A thread went on while its store was still in the buffer, unseen by the others. Where?",
     "A thread can go past there before its earlier store has reached memory.",
     "If the buffer had to empty there, with no other thread stepping in"},
});

/// Without its comment, or the punctuation at its end.
std::string code_on_line(const lang::Program& program, int line) {
    const std::string_view text = program.source.text(program.source.line_span(line));
    std::string code =
        lang::single_line(text.substr(0, std::min(text.find("//"), text.find("/*"))));
    code.erase(code.find_last_not_of(" ;{") + 1);
    return code;
}

/// "just before `lamp = true` on line 5"
std::string place_phrase(const lang::Program& program, CodePlace place) {
    const std::string code = code_on_line(program, place.line);
    const std::string line = program.line_text(program.source.line_span(place.line));
    if (code == "}" && place.kind == CodePlace::Kind::Before) return "at the brace on " + line;
    const char* where = place.kind == CodePlace::Kind::Within ? "in the middle of" : "just before";
    return fmt::format("{} {} on {}", where, code_span(code), line);
}

}  // namespace

std::string gap_prompt(const GapQuestion& question) {
    return std::string(kUseWords[index_of(question.use)].prompt);
}

std::string gap_verdict(const lang::Program& program, const GapQuestion& question,
                        CodePlace place) {
    const UseWords& words = kUseWords[index_of(question.use)];
    const std::string where = place_phrase(program, place);
    std::string right = fmt::format("Yes: {}. {}", where, words.blame);
    switch (question.answers.at(place).kind) {
        case GapAnswer::Kind::TheCure:
            return fmt::format("{} {}, **no schedule** would fail in this way.", right,
                               words.closed);
        case GapAnswer::Kind::OneOfSeveral:
            return right + " There is more than one such gap, and a cure must close them all.";
        case GapAnswer::Kind::ToBlame: return right;
        case GapAnswer::Kind::Harmless:
            return fmt::format(
                "Close the gap {}, and **it still fails**. Here is a run that has no need of it.",
                where);
        case GapAnswer::Kind::Unused:
            return fmt::format(
                "Close the gap {}, and **it still fails**. Here is your own run, which has no need "
                "of it.",
                where);
        case GapAnswer::Kind::Idle: break;
    }
    return fmt::format(
        "A thread {} is only starting, resting or finishing, so there is no gap to close. Watch "
        "your run again.",
        where);
}

std::string gap_disclosure(const lang::Program& program, const GapQuestion& question) {
    const auto best = std::ranges::min_element(question.answers, {},
                                               [](const auto& entry) { return entry.second.kind; });
    return fmt::format("**The gap:** {}.", place_phrase(program, best->first));
}

}  // namespace interleave::game
