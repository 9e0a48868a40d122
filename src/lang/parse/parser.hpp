#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/ast.hpp"
#include "lang/read/lexer.hpp"

namespace interleave::lang {

/// Tokens to a syntax tree. Throws SourceError at the first mistake.
class Parser {
public:
    explicit Parser(std::vector<Token> tokens) : tokens_(std::move(tokens)) {}

    [[nodiscard]] ast::File parse_file();

private:
    // parser.cpp: the token cursor.
    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
    [[nodiscard]] Span previous_span() const;
    const Token& take();
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling, std::string_view where);
    ast::Name expect_name(std::string_view what);
    /// Takes the '}' that matches `open`, if it is next.
    bool closes(Span open);
    [[noreturn]] void fail_expected(std::string_view what, std::string suggestion) const;

    // declarations.cpp
    void parse_file_item(ast::File& file);
    void parse_member(ast::Members& members);
    ast::Monitor parse_monitor();
    ast::Thread parse_thread();
    ast::Property parse_property();
    ast::Function parse_function(Type result, Span start);
    void parse_enum(std::vector<ast::Declaration>& into);
    [[nodiscard]] bool at_declaration() const;
    ast::Declaration parse_type();
    void parse_declarators(const ast::Declaration& type, std::vector<ast::Declaration>& into);
    void parse_initializer(ast::Declaration& declaration);
    void reject_pointer() const;

    // statements.cpp
    ast::Stmt parse_statement();
    ast::Stmt parse_block();
    ast::Stmt parse_simple_statement();
    ast::Stmt parse_if();
    ast::Stmt parse_while();
    ast::Stmt parse_do();
    ast::Stmt parse_for();
    ast::Stmt parse_jump(ast::StmtKind kind);
    ast::Stmt parse_marked_block(ast::StmtKind kind);
    void parse_condition(ast::Stmt& statement);
    [[nodiscard]] bool at_section() const;

    // expressions.cpp
    ast::Expr parse_expression();
    ast::Expr parse_assignment();
    ast::Expr parse_binary(int lowest_precedence);
    ast::Expr parse_unary();
    ast::Expr parse_postfix();
    ast::Expr parse_primary();
    void parse_arguments(std::vector<ast::Expr>& into);

    std::vector<Token> tokens_;
    std::size_t position_ = 0;
    int depth_ = 0;
};

}  // namespace interleave::lang
