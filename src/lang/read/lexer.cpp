#include "lang/read/lexer.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "lang/read/spliced_text.hpp"

namespace interleave::lang {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kUsualTokenBytes = 5;

// Longest first, so that the first match is the right one.
constexpr std::array kLongSymbols{"<<="sv, ">>="sv, "..."sv, "++"sv, "--"sv, "+="sv, "-="sv, "*="sv,
                                  "/="sv,  "%="sv,  "&="sv,  "|="sv, "^="sv, "<<"sv, ">>"sv, "<="sv,
                                  ">="sv,  "=="sv,  "!="sv,  "&&"sv, "||"sv, "->"sv, "##"sv};
constexpr std::string_view kShortSymbols = "(),;{}[]=+-*/%&|^~!<>?:.#";
constexpr std::array kDigraphs{std::pair{"%:%:"sv, "##"sv}, std::pair{"%:"sv, "#"sv},
                               std::pair{"<:"sv, "["sv},    std::pair{":>"sv, "]"sv},
                               std::pair{"<%"sv, "{"sv},    std::pair{"%>"sv, "}"sv}};
constexpr std::array kOpeningQuotes{"\""sv, "'"sv,   "L\""sv, "L'"sv,  "u\""sv,
                                    "u'"sv, "U\""sv, "U'"sv,  "u8\""sv};

constexpr std::array kWideBlanks{"\u00A0"sv, "\u202F"sv, "\u2009"sv,
                                 "\u200B"sv, "\uFEFF"sv, "\u3000"sv};

std::string_view match(std::string_view rest, std::span<const std::string_view> spellings) {
    const char first = rest.front();
    for (const std::string_view spelling : spellings) {
        if (spelling.front() == first && rest.starts_with(spelling)) return spelling;
    }
    return {};
}

std::size_t blank_length(std::string_view rest) {
    const auto c = static_cast<unsigned char>(rest.front());
    if (c >= 0x80) return match(rest, kWideBlanks).size();
    return c == ' ' || (c >= '\t' && c <= '\r') ? 1 : 0;
}

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/// Letters of any script may be in a name. U+0080 to U+00BF and U+2000 to U+2FFF are punctuation.
bool is_foreign_letter(std::string_view rest) {
    return rest.front() != '\xC2' && rest.front() != '\xE2' && !rest.starts_with("\u00D7") &&
           blank_length(rest) == 0;
}

inline bool continues_name(std::string_view rest) {
    const char c = rest.front();
    if (static_cast<unsigned char>(c) >= 0x80) return is_foreign_letter(rest);
    return is_digit(c) || c == '_' || c == '$' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// Where the quote that matches the one at `open` is; failing that, where the line ends.
std::size_t closing_quote(std::string_view text, std::size_t open) {
    std::size_t at = open + 1;
    while (at < text.size() && text[at] != text[open] && text[at] != '\n') {
        const bool escapes = text[at] == '\\' && at + 1 < text.size() && text[at + 1] != '\n';
        at += escapes ? 2 : 1;
    }
    return at;
}

std::size_t number_length(std::string_view rest, Dialect dialect) {
    // To C, 0xE+1 is one bad number. In a level it is a sum.
    const bool e_is_digit =
        dialect == Dialect::Level && (rest.starts_with("0x") || rest.starts_with("0X"));
    const std::string_view exponents = e_is_digit ? "pP" : "eEpP";
    std::size_t length = 1;
    for (; length < rest.size(); ++length) {
        const char c = rest[length];
        const bool signs_exponent =
            (c == '+' || c == '-') && exponents.find(rest[length - 1]) != std::string_view::npos;
        const bool separates_digits = c == '\'' && dialect == Dialect::C &&
                                      length + 1 < rest.size() &&
                                      continues_name(rest.substr(length + 1));
        if (!signs_exponent && !separates_digits && c != '.' &&
            !continues_name(rest.substr(length)))
            break;
    }
    return length;
}

struct Scanned {
    TokenKind kind;
    std::size_t length;
    std::string_view symbol = {};  ///< The usual spelling, in static storage.
};

Scanned scan_symbol(std::string_view rest) {
    for (const auto& [digraph, symbol] : kDigraphs) {
        if (rest.starts_with(digraph)) return {TokenKind::Symbol, digraph.size(), symbol};
    }
    if (const std::string_view symbol = match(rest, kLongSymbols); !symbol.empty())
        return {TokenKind::Symbol, symbol.size(), symbol};
    if (const std::size_t at = kShortSymbols.find(rest.front()); at != std::string_view::npos)
        return {TokenKind::Symbol, 1, kShortSymbols.substr(at, 1)};
    std::size_t length = 1;
    while (length < rest.size() && is_utf8_continuation(rest[length])) ++length;
    return {TokenKind::Stray, length};
}

Scanned scan(std::string_view rest, Dialect dialect) {
    if (rest.starts_with("//")) return {TokenKind::Comment, std::min(rest.find('\n'), rest.size())};
    if (rest.starts_with("/*")) {
        const std::size_t close = rest.find("*/", 2);
        if (close == std::string_view::npos) return {TokenKind::UnclosedComment, rest.size()};
        return {TokenKind::Comment, close + 2};
    }
    if (const std::string_view opening = match(rest, kOpeningQuotes); !opening.empty()) {
        const TokenKind kind = opening.back() == '"' ? TokenKind::String : TokenKind::Character;
        const std::size_t close = closing_quote(rest, opening.size() - 1);
        if (close < rest.size() && rest[close] != '\n') return {kind, close + 1};
        return {kind, rest[close - 1] == '\r' ? close - 1 : close};
    }
    if (is_digit(rest.front()) || (rest.size() > 1 && rest.front() == '.' && is_digit(rest[1])))
        return {TokenKind::Number, number_length(rest, dialect)};
    if (!continues_name(rest)) return scan_symbol(rest);
    std::size_t length = 1;
    while (length < rest.size() && continues_name(rest.substr(length))) ++length;
    return {TokenKind::Name, length};
}

/// Slides turn "-" and "--" alike into a long dash. Where a minus could not stand, it was "--".
void mend_typography(Token& token, std::span<const Token> before, std::string_view after) {
    if (token.is("\u2013") || token.is("\u2014") || token.is("\u2212") || token.is("\u2011")) {
        const std::size_t next = after.find_first_not_of(' ');
        const bool ends_operand =
            next != std::string_view::npos && ";)],"sv.find(after[next]) != std::string_view::npos;
        const bool starts_statement =
            !before.empty() &&
            (before.back().is(";") || before.back().is("{") || before.back().is("}"));
        token.kind = TokenKind::Symbol;
        token.text = ends_operand || starts_statement ? "--" : "-";
    }
    for (const auto& [sign, symbol] : {std::pair{"\u2264"sv, "<="sv},
                                       {"\u2265"sv, ">="sv},
                                       {"\u2260"sv, "!="sv},
                                       {"\u00D7"sv, "*"sv}}) {
        if (!token.is(sign)) continue;
        token.kind = TokenKind::Symbol;
        token.text = symbol;
    }
}

}  // namespace

bool Token::lacks_closing_quote() const {
    if (kind != TokenKind::Character && kind != TokenKind::String) return false;
    return closing_quote(text, text.find_first_of("\"'")) == text.size();
}

std::vector<Token> lex(std::string_view text, Dialect dialect) {
    const SplicedText spliced(text);
    const std::string_view joined = spliced.joined();
    std::vector<Token> tokens;
    tokens.reserve(text.size() / kUsualTokenBytes + 1);
    std::size_t offset = 0;
    bool starts_line = true;
    bool follows_space = false;
    while (offset < joined.size()) {
        std::string_view rest = joined.substr(offset);
        if (const std::size_t blank = blank_length(rest); blank > 0) {
            starts_line = starts_line || rest.front() == '\n';
            follows_space = true;
            offset += blank;
            continue;
        }
        const bool stops_at_splice = dialect == Dialect::Level && rest.starts_with("//");
        constexpr std::size_t kNone = std::string_view::npos;
        const std::size_t splice =
            stops_at_splice ? spliced.next_splice(offset + 2).value_or(kNone) : kNone;
        if (splice != kNone) rest = rest.substr(0, splice - offset);

        const auto [kind, length, symbol] = scan(rest, dialect);
        Span span = spliced.as_written(offset, offset + length);
        offset += length;
        const bool ends_line = splice == offset;
        if (ends_line) ++span.end;  // The backslash is then part of the comment.
        Token token{kind, symbol.empty() ? text.substr(span.begin, span.end - span.begin) : symbol,
                    span, starts_line};
        token.follows_space = follows_space;
        if (kind == TokenKind::Stray) mend_typography(token, tokens, rest.substr(length));
        tokens.push_back(token);
        follows_space = kind == TokenKind::Comment;
        starts_line = ends_line || (starts_line && kind == TokenKind::Comment);
    }
    const auto size = static_cast<std::uint32_t>(text.size());
    tokens.push_back({TokenKind::End, {}, {size, size}, true});
    return tokens;
}

std::string spelling_of(std::span<const Token> tokens) {
    std::string text;
    for (const Token& token : tokens) {
        if (token.follows_space && !text.empty()) text += ' ';
        text += token.text;
    }
    return text;
}

}  // namespace interleave::lang
