#include "game/course/mutants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <set>
#include <string_view>
#include <utility>

#include "game/words/names.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using Words = std::vector<std::string_view>;

constexpr std::size_t kMostMutants = 100;
constexpr auto kWeakerWords = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"while", "if"},
     {"broadcast", "signal"},
     {"notifyAll", "notify"},
     {"cond_broadcast", "cond_signal"},
     {"pthread_cond_broadcast", "pthread_cond_signal"}});
/// Two of these in a row can come in either order.
constexpr std::string_view kReleases =
    "unlock release signal broadcast V up notify notifyAll sem_post pthread_mutex_unlock "
    "pthread_cond_signal pthread_cond_broadcast";

Words words_of(std::string_view code) {
    Words words;
    for (const lang::Token& token : lang::lex(code)) {
        if (token.kind != lang::TokenKind::Comment && token.kind != lang::TokenKind::End)
            words.push_back(token.text);
    }
    return words;
}

/// A whole statement, and no declaration.
bool is_statement(const Words& line) {
    const bool declares = line.size() > 1 &&
                          lang::lex(line[1]).front().kind == lang::TokenKind::Name &&
                          line[0] != "else";
    return !line.empty() && line.back() == ";" && !declares &&
           std::ranges::count(line, "{") == std::ranges::count(line, "}") &&
           std::ranges::count(line, "(") == std::ranges::count(line, ")");
}

}  // namespace

bool is_same_code(const std::string& a, const std::string& b) {
    return words_of(a) == words_of(b);
}

std::vector<Mutant> mutants_of(const std::string& solution, const std::string& original) {
    const lang::Source source(solution);
    const lang::Source before(original);
    std::vector<Mutant> mutants;
    const auto add = [&](std::string change, lang::Span span, std::string_view replacement) {
        std::string code =
            std::string(solution).replace(span.begin, span.end - span.begin, replacement);
        const auto is_known = [&](const Mutant& other) { return is_same_code(other.code, code); };
        if (mutants.size() < kMostMutants && !is_same_code(code, solution) &&
            std::ranges::none_of(mutants, is_known))
            mutants.push_back({std::move(change), std::move(code)});
    };
    for (const lang::Token& token : lang::lex(solution)) {
        for (const auto& [word, weaker] : kWeakerWords) {
            if (token.is(word))
                add(fmt::format("{} on line {} made {}", code_span(word),
                                source.line_of(token.span.begin), code_span(weaker)),
                    token.span, weaker);
        }
    }
    std::multiset<Words> old_lines;
    std::multiset<Words> new_lines;
    for (int line = 1; line <= before.line_count(); ++line)
        old_lines.insert(words_of(before.text(before.line_span(line))));
    const auto text_of = [&](int line) { return source.text(source.line_span(line)); };
    for (int line = 1; line <= source.line_count(); ++line)
        new_lines.insert(words_of(text_of(line)));
    const auto is_new = [&](const Words& line) {
        return new_lines.count(line) > old_lines.count(line);
    };
    for (int line = 1; line <= source.line_count(); ++line) {
        const Words own = words_of(text_of(line));
        const Words next = line < source.line_count() ? words_of(text_of(line + 1)) : Words();
        if (!is_statement(own)) continue;
        if (is_new(own)) add(fmt::format("line {} dropped", line), source.line_span(line), ";");
        if (is_statement(next) && (is_new(own) || is_new(next)) &&
            !(lang::lists(kReleases, own[0]) && lang::lists(kReleases, next[0])))
            add(fmt::format("lines {} and {} swapped", line, line + 1),
                {source.line_span(line).begin, source.line_span(line + 1).end},
                fmt::format("{}\n{}", text_of(line + 1), text_of(line)));
    }
    return mutants;
}

}  // namespace interleave::game
