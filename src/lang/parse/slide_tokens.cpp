#include "lang/parse/slide_tokens.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include <utility>

#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

bool is_one_of(const Token& token, std::string_view list) {
    return lists(list, token.text);
}

/// Only where no number could stand.
bool is_line_number(const Token& number, const Token& next, const Token* before) {
    if (number.kind != TokenKind::Number || !number.starts_line || number.from_macro) return false;
    if (before != nullptr && !is_one_of(*before, "; { } ) : else do")) return false;
    const bool follows_statement = before == nullptr || is_one_of(*before, "; }");
    return next.kind == TokenKind::Name || next.is("{") ||
           (next.is(":") && (before == nullptr || !before->is(":"))) ||
           (follows_statement && (next.is("}") || next.is(")") || next.starts_line));
}

/// Words that are written otherwise in C.
constexpr auto kWords = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"and", "&&"}, {"or", "||"}, {"not", "!"}, {"mod", "%"}, {"div", "/"}, {"skip", ";"}});

/// `is_test`: a lone '=' compares.
std::string expression_as_c(std::span<const Token> tokens, bool is_test, std::string_view line) {
    std::string text;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        if (i > 0 && line[token.span.begin - 1] == ' ' && !text.ends_with('!')) text += ' ';
        const std::string_view pair = line.substr(token.span.begin, 2);
        const auto* word = std::find_if(kWords.begin(), kWords.end(), [&](const auto& row) {
            return row.first == lower_case(std::string(token.text));
        });
        if (pair == ":=" || pair == "<>" || token.is("\u2190")) {
            text += pair == "<>" ? "!=" : "=";
            i += token.is("\u2190") ? 0 : 1;
        } else if (word != kWords.end()) {
            text += word->second;
        } else {
            text += is_test && token.is("=") ? "==" : token.text;
        }
    }
    return text;
}

}  // namespace

void drop_slide_marks(std::vector<Token>& tokens) {
    std::vector<Token> kept;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& next = tokens[std::min(i + 1, tokens.size() - 1)];
        if (is_line_number(tokens[i], next, kept.empty() ? nullptr : &kept.back())) {
            i += next.is(":") || next.is(")") ? 1 : 0;
        } else {
            kept.push_back(tokens[i]);
        }
    }
    tokens = std::move(kept);
}

std::set<std::string_view> keywords_used_as_names(std::span<const Token> tokens) {
    std::set<std::string_view> found;
    int brackets = 0;
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
        const Token& before = tokens[i - 1];
        const Token& after = tokens[i + 1];
        brackets += tokens[i].is("(") ? 1 : (tokens[i].is(")") ? -1 : 0);
        if (tokens[i].kind != TokenKind::Name || !is_c_keyword(tokens[i].text) ||
            is_reserved(tokens[i].text) || type_named(tokens[i].text))
            continue;
        const bool follows_type = type_named(before.text) || is_one_of(before, "thread monitor");
        const bool is_listed = brackets == 0 && is_one_of(before, ", {");
        if ((follows_type && is_one_of(after, "; = , ( ) [ {")) ||
            (is_listed && is_one_of(after, "; = , }")))
            found.insert(tokens[i].text);
    }
    return found;
}

std::optional<std::string> pseudocode_as_c(std::string_view line) {
    std::vector<Token> all = lex(line);
    std::erase_if(all, [](const Token& token) {
        return token.kind == TokenKind::Comment || token.kind == TokenKind::End;
    });
    if (!all.empty() && all.back().is(";")) all.pop_back();
    if (all.empty()) return std::nullopt;
    const std::span<const Token> tokens = all;
    const auto find = [&](std::string_view word) {
        return static_cast<std::size_t>(
            std::find_if(all.begin(), all.end(),
                         [&](const Token& t) { return lower_case(std::string(t.text)) == word; }) -
            all.begin());
    };
    const auto part = [&](std::size_t from, std::size_t to, bool is_test) {
        return expression_as_c(tokens.subspan(from, to - std::min(from, to)), is_test, line);
    };
    const auto body_after = [&](std::size_t word) {
        const std::string rest = word + 1 < all.size() ? part(word + 1, all.size(), false) : "";
        return rest.empty() || rest == "begin" ? " {" : (rest == ";" ? rest : " " + rest + ";");
    };
    const std::size_t end = all.size();
    if (find("repeat") == 0) {
        if (find("until") == end) return "do" + body_after(0);
        const std::string body = part(1, find("until"), false);
        return "do { " + body + (body.empty() || body.ends_with(';') ? "" : ";") + " } while (!(" +
               part(find("until") + 1, end, true) + "));";
    }
    if (find("repeat") < end && find("repeat") < find("until") && find("until") < end) {
        const std::size_t start = all[find("repeat")].span.begin;
        const std::size_t stop =
            std::min(line.find_first_of(";}", all[find("until")].span.begin), line.size());
        const std::size_t rest = stop + (line.substr(stop).starts_with(';') ? 1 : 0);
        return std::string(line.substr(0, start)) +
               pseudocode_as_c(line.substr(start, stop - start)).value_or("") +
               std::string(line.substr(rest));
    }
    if (find("until") == 0) return "} while (!(" + part(1, end, true) + "));";
    if (find("begin") == 0 && end == 1) return "{";
    if (lower_case(std::string(all[0].text)).starts_with("end") && end <= 2 && find("(") == end)
        return "}";
    if (find("while") == 0 && find("do") < end)
        return "while (" + part(1, find("do"), true) + ")" + body_after(find("do"));
    if (find("if") == 0 && find("then") < end)
        return "if (" + part(1, find("then"), true) + ")" + body_after(find("then"));
    if (find("for") == 0 && find("to") < find("do") && find("do") < end && end > 2) {
        const std::string counter(all[1].text);
        return "for (int " + part(1, find("to"), false) + "; " + counter +
               " <= " + part(find("to") + 1, find("do"), false) + "; " + counter + "++)" +
               body_after(find("do"));
    }
    if (line.find(":=") == std::string_view::npos && find("\u2190") == end) return std::nullopt;
    return part(0, end, false) + (is_one_of(all.back(), "{ }") ? "" : ";");
}

}  // namespace interleave::lang
