#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/ast.hpp"
#include "lang/parse/cursor.hpp"
#include "lang/parse/known_names.hpp"
#include "lang/parse/nodes.hpp"

namespace interleave::lang::parse {

using ast::Expr;
using ast::ExprKind;
using ast::Stmt;
using ast::StmtKind;

/// What has been seen of the function or thread that is being parsed.
struct OpenFunction {
    std::string_view name;
    bool returns_value = false;
    bool starts_va_list = false;
};

/// What is yet to be put in generated code; see `generate`.
struct Holes {
    std::span<Stmt> statements;
    std::span<Expr> values;
};

template <typename Node>
Node next_filling(std::span<Node>& waiting) {
    return std::move(std::exchange(waiting, waiting.subspan(1)).front());
}

/// The tokens, with what the parts of the parser have learnt from those before the cursor.
struct Input : Cursor {
    Input(std::vector<Token> tokens, Mode mode, ast::Texts& kept)
        : Cursor(std::move(tokens), mode), texts(kept) {}

    ast::Texts& texts;
    ast::File file;
    KnownNames names;
    OpenFunction function;
    bool in_class = false;
    /// Where each starts, since each of its objects is parsed from there.
    std::map<std::string_view, std::size_t> classes;
    /// Only in generated code.
    std::optional<Holes> holes;
};

}  // namespace interleave::lang::parse
