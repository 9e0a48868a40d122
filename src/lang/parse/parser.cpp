#include "lang/parse/parser.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/expressions.hpp"
#include "lang/parse/slide_tokens.hpp"
#include "lang/parse/top_level.hpp"

namespace interleave::lang::parse {
namespace {

Input library_input(std::span<const Token> tokens, Span use, ast::Texts& texts) {
    std::vector<Token> placed(tokens.begin(), tokens.end());
    placed.emplace_back();
    for (Token& token : placed) token.span = use;
    return {std::move(placed), Mode::Library, texts};
}

/// A level may have been copied from a slide, so the error says what C makes of its line.
SourceError with_line_as_c(const SourceError& error, const Source& source, bool lacks_semicolon) {
    const Span line = source.line_span(source.line_of(error.span().begin));
    const std::string_view written = source.text(line);
    const std::size_t column = error.span().begin - line.begin;
    std::optional<std::string> in_c = pseudocode_as_c(written);
    if (!in_c && lacks_semicolon && column <= written.size() &&
        lex(written.substr(column)).size() == 1)
        in_c = single_line(written.substr(0, column)) + ";";
    return {error.span(), error.what(), in_c ? "in C, this line is: " + *in_c : error.suggestion()};
}

}  // namespace

ast::File parse_file(const Preprocessed& text, const Source& source, Dialect dialect,
                     ast::Texts& texts) {
    const bool is_level = dialect == Dialect::Level;
    try {
        Input in(text.tokens, is_level ? Mode::Level : Mode::C, texts);
        in.file.macro_names = text.macro_names;
        for (const auto& [span, message] : text.warnings)
            in.file.warnings.push_back({span, message});
        while (in.peek().kind != TokenKind::End) parse_file_item(in);
        return std::move(in.file);
    } catch (const MissingToken& error) {
        if (!is_level) throw;
        throw with_line_as_c(error, source, error.is_semicolon());
    } catch (const SourceError& error) {
        if (!is_level) throw;
        throw with_line_as_c(error, source, false);
    }
}

ast::Members parse_library_member(std::span<const Token> tokens, Span use, ast::Texts& texts) {
    Input in = library_input(tokens, use, texts);
    ast::Members members;
    parse_member(in, members);
    return members;
}

Expr parse_library_expression(std::span<const Token> tokens, Span use, ast::Texts& texts) {
    Input in = library_input(tokens, use, texts);
    return parse_expression(in);
}

}  // namespace interleave::lang::parse
