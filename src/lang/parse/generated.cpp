#include "lang/parse/generated.hpp"

#include <utility>

#include "lang/parse/statements.hpp"

namespace interleave::lang::parse {

Stmt generate(Input& in, std::string code, Span span, std::vector<Stmt> statements,
              std::vector<Expr> values) {
    std::vector<Token> tokens = lex(in.texts.emplace_back(std::move(code)));
    for (Token& token : tokens) token.span = span;
    Input inner(std::move(tokens), Mode::Library, in.texts);
    inner.depth = in.depth;
    inner.holes = {statements, values};
    return parse_statement(inner);
}

}  // namespace interleave::lang::parse
