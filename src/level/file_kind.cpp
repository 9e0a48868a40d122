#include "level/file_kind.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/diagnostic.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::level {
namespace {

using lang::Token;

/// Tokens in a row, separated by spaces. `*` is any name, and `a|b` either.
using Pattern = std::string_view;

// clang-format off
constexpr auto kLevelSigns = std::to_array<Pattern>({
    "thread|monitor|interrupt * {|priority|on|times", "thread * [ * ] {", "final|critical|atomic|transaction|parallel {",
    "parbegin|cobegin", "invariant|possible|synchronized (", "critical_section ( ) ;",
    ";|}|> semaphore|Semaphore|mutex|condition|boolean * ;|=|,|["});
constexpr auto kCppSigns = std::to_array<Pattern>({
    "using namespace *", "std : : *", "template < typename|class", "cout|cerr <<", "cin >>", "public|private|protected :",
    "include < iostream|thread|mutex|vector|string|atomic|condition_variable|queue|chrono|future|cstdio|cstdlib|cstring|"
    "ctime|cassert|cstdint|cmath|memory|algorithm|map|list|semaphore|shared_mutex|random|fstream|sstream >",
    "static_cast|reinterpret_cast <", "= new *", "class * {|:"});
constexpr auto kJavaSigns = std::to_array<Pattern>({
    "static void main ( String|final", "System . out|err .", "extends Thread", "implements Runnable"});
// clang-format on

bool fits(std::string_view choices, const Token& token) {
    if (choices == "*")
        return token.kind == lang::TokenKind::Name || token.kind == lang::TokenKind::Number;
    return ("|" + std::string(choices) + "|").find("|" + std::string(token.text) + "|") !=
           std::string::npos;
}

class Signs {
public:
    explicit Signs(const io::TextFile& code)
        : tokens_(lang::lex(code.source.text(), lang::Dialect::Level)) {
        std::erase_if(tokens_,
                      [](const Token& token) { return token.kind == lang::TokenKind::Comment; });
    }

    /// Where the first of them starts.
    [[nodiscard]] std::optional<lang::Span> find(std::span<const Pattern> patterns) const {
        for (std::size_t start = 0; start < tokens_.size(); ++start) {
            if (std::ranges::any_of(patterns, [&](Pattern each) { return is_at(start, each); }))
                return tokens_[start].span;
        }
        return std::nullopt;
    }
    [[nodiscard]] bool has(Pattern pattern) const { return find({&pattern, 1}).has_value(); }

private:
    [[nodiscard]] bool is_at(std::size_t at, Pattern pattern) const {
        while (!pattern.empty()) {
            if (at == tokens_.size() || !fits(lang::take_word(pattern), tokens_[at++]))
                return false;
        }
        return true;
    }

    std::vector<Token> tokens_;
};

}  // namespace

const char* ending_of(lang::Dialect dialect) {
    return dialect == lang::Dialect::C ? ".c" : ".ilv";
}

lang::Dialect dialect_of(const io::TextFile& code) {
    const std::string name = lang::lower_case(io::to_utf8(io::path_from(code.name).filename()));
    if (name.ends_with(".ilv")) return lang::Dialect::Level;
    if (name.ends_with(".c")) return lang::Dialect::C;
    const Signs signs(code);
    const bool is_named_so = name.find(".c.") != std::string::npos || name.ends_with(".cpp") ||
                             name.ends_with(".cc") || name.ends_with(".cxx");
    const bool is_c = !signs.find(kLevelSigns) &&
                      (is_named_so || (signs.has("# include") && signs.has("main (")));
    return is_c ? lang::Dialect::C : lang::Dialect::Level;
}

void refuse_other_languages(const io::TextFile& code, lang::Dialect dialect) {
    const Signs signs(code);
    // A level may hold Java's classes, and gets better advice on what it gets wrong.
    if (dialect == lang::Dialect::Level && (signs.has(kLevelSigns[0]) || signs.has(kLevelSigns[1])))
        return;
    if (const std::optional<lang::Span> sign = signs.find(kJavaSigns))
        throw io::InputError(
            code,
            {*sign, "this is a Java program, and Interleave reads only C and its own language"});
    if (const std::optional<lang::Span> sign =
            signs.has("main (") ? signs.find(kCppSigns) : std::nullopt)
        throw io::InputError(
            code,
            {*sign, "this is a C++ program, and Interleave reads only C and its own language"});
}

}  // namespace interleave::level
