#include "lang/read/lexer.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace interleave::lang {
namespace {

using namespace std::string_view_literals;

// Longest first, so that the first match is the right one.
constexpr std::array kSymbols{"<<="sv, ">>="sv, "++"sv, "--"sv, "+="sv, "-="sv, "*="sv, "/="sv,
                              "%="sv,  "&="sv,  "|="sv, "^="sv, "<<"sv, ">>"sv, "<="sv, ">="sv,
                              "=="sv,  "!="sv,  "&&"sv, "||"sv, "+"sv,  "-"sv,  "*"sv,  "/"sv,
                              "%"sv,   "&"sv,   "|"sv,  "^"sv,  "~"sv,  "!"sv,  "<"sv,  ">"sv,
                              "="sv,   "?"sv,   ":"sv,  ";"sv,  ","sv,  "."sv,  "("sv,  ")"sv,
                              "["sv,   "]"sv,   "{"sv,  "}"sv,  "#"sv};

constexpr std::array kBlanks{" "sv,      "\t"sv,     "\r"sv,     "\n"sv,
                             "\f"sv,     "\v"sv,     "\u00A0"sv, "\u202F"sv,
                             "\u2009"sv, "\u200B"sv, "\uFEFF"sv, "\u3000"sv};

std::string_view match(std::string_view rest, std::span<const std::string_view> spellings) {
    for (const std::string_view spelling : spellings) {
        if (rest.starts_with(spelling)) return spelling;
    }
    return {};
}

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/// Letters of any script may be in a name. U+0080 to U+00BF and U+2000 to U+2FFF are punctuation.
bool continues_name(std::string_view rest) {
    const char c = rest.front();
    if (static_cast<unsigned char>(c) >= 0x80) {
        return c != '\xC2' && c != '\xE2' && !rest.starts_with("\u00D7") &&
               match(rest, kBlanks).empty();
    }
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

struct Scanned {
    TokenKind kind;
    std::size_t length;
};

Scanned scan(std::string_view rest) {
    if (rest.starts_with("//")) return {TokenKind::Comment, std::min(rest.find('\n'), rest.size())};
    if (rest.starts_with("/*")) {
        const std::size_t close = rest.find("*/", 2);
        if (close == std::string_view::npos) return {TokenKind::UnclosedComment, rest.size()};
        return {TokenKind::Comment, close + 2};
    }
    std::size_t length = 1;
    if (rest.front() == '"' || rest.front() == '\'') {
        while (length < rest.size() && rest[length] != '\n') {
            if (rest[length++] == rest.front()) break;
        }
        return {TokenKind::Quoted, length};
    }
    if (continues_name(rest)) {
        while (length < rest.size() && continues_name(rest.substr(length))) ++length;
        return {is_digit(rest.front()) ? TokenKind::Number : TokenKind::Name, length};
    }
    if (const std::string_view symbol = match(rest, kSymbols); !symbol.empty()) {
        return {TokenKind::Symbol, symbol.size()};
    }
    while (length < rest.size() && is_utf8_continuation(rest[length])) ++length;
    return {TokenKind::Stray, length};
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
        if (token.is(sign)) token = {TokenKind::Symbol, symbol, token.span, token.starts_line};
    }
}

}  // namespace

std::vector<Token> lex(std::string_view text) {
    std::vector<Token> tokens;
    std::uint32_t offset = 0;
    bool starts_line = true;
    while (offset < text.size()) {
        const std::string_view rest = text.substr(offset);
        if (const std::string_view blank = match(rest, kBlanks); !blank.empty()) {
            starts_line = starts_line || blank == "\n";
            offset += static_cast<std::uint32_t>(blank.size());
            continue;
        }
        const auto [kind, length] = scan(rest);
        const std::uint32_t end = offset + static_cast<std::uint32_t>(length);
        Token token{kind, rest.substr(0, length), {offset, end}, starts_line};
        if (kind == TokenKind::Stray) mend_typography(token, tokens, rest.substr(length));
        tokens.push_back(token);
        starts_line = starts_line && kind == TokenKind::Comment;
        offset = end;
    }
    tokens.push_back({TokenKind::End, {}, {offset, offset}, true});
    return tokens;
}

}  // namespace interleave::lang
