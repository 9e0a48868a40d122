#include <fmt/format.h>

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/limits.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

using ast::Stmt;
using ast::StmtKind;

namespace {

Stmt make_statement(StmtKind kind, Span span) {
    Stmt statement;
    statement.kind = kind;
    statement.span = span;
    return statement;
}

/// A statement that starts with a name and lacks its ';' often starts with a misspelt keyword.
std::string keyword_meant(std::string_view word) {
    std::vector<std::string_view> words = type_names();
    words.insert(words.end(), {"while", "if", "else", "for", "return", "critical", "reading",
                               "atomic", "transaction"});
    return did_you_mean(word, words);
}

}  // namespace

Stmt Parser::parse_statement() {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    const Token& first = peek();
    if (first.is("{")) return parse_block();
    if (first.is("if")) return parse_if();
    if (first.is("while")) return parse_while();
    if (first.is("do")) return parse_do();
    if (first.is("for")) return parse_for();
    if (first.is("break")) return parse_jump(StmtKind::Break);
    if (first.is("continue")) return parse_jump(StmtKind::Continue);
    if (first.is("return")) return parse_jump(StmtKind::Return);
    if (first.is("critical") && at_section()) return parse_marked_block(StmtKind::Critical);
    if (first.is("reading") && at_section()) return parse_marked_block(StmtKind::Reading);
    if (first.is("atomic") && peek(1).is("{")) return parse_marked_block(StmtKind::Atomic);
    if (first.is("transaction") && peek(1).is("{"))
        return parse_marked_block(StmtKind::Transaction);
    if (first.is("else")) {
        throw SourceError(first.span, "this 'else' has no 'if'",
                          "look for a stray ';' or missing braces above it");
    }
    if ((first.is("switch") && peek(1).is("(")) || first.is("goto")) {
        throw SourceError(first.span, fmt::format("the language has no '{}'", first.text),
                          "use if, else and while");
    }
    return parse_simple_statement();
}

bool Parser::at_section() const {
    return peek(1).is("{") || (peek(1).is("(") && peek(3).is(")") && peek(4).is("{"));
}

Stmt Parser::parse_block() {
    Stmt block = make_statement(StmtKind::Block, peek().span);
    expect("{", "to open the body");
    while (!closes(block.span)) block.children.push_back(parse_statement());
    block.close = previous_span();
    return block;
}

Stmt Parser::parse_simple_statement() {
    const Token& first = peek();
    Stmt statement = make_statement(StmtKind::Block, first.span);
    if (accept(";")) return statement;
    if (at_declaration()) {
        statement.kind = StmtKind::Declare;
        parse_declarators(parse_type(), statement.declarations);
    } else {
        if (first.kind == TokenKind::Name && peek(1).kind == TokenKind::Name &&
            !peek(1).starts_line) {
            if (first.is("thread") || first.is("monitor")) {
                throw SourceError(first.span,
                                  fmt::format("a {} cannot be declared inside a block", first.text),
                                  "look for a missing '}' above it");
            }
            const std::string meant = keyword_meant(first.text);
            throw SourceError(first.span, fmt::format("unknown type '{}'", first.text),
                              meant.empty() ? "a local is an int or a bool" : meant);
        }
        statement.kind = StmtKind::Evaluate;
        statement.expr = parse_expression();
        if (const std::string meant = peek().is("{") ? keyword_meant(first.text) : "";
            !meant.empty()) {
            throw SourceError(first.span, fmt::format("unknown statement '{}'", first.text), meant);
        }
        expect(";", "after the statement");
    }
    statement.span = first.span.through(previous_span());
    return statement;
}

void Parser::parse_condition(Stmt& statement) {
    const Span keyword = previous_span();
    expect("(", "before the condition");
    statement.expr = parse_expression();
    expect(")", "after the condition");
    statement.span = keyword.through(previous_span());
}

Stmt Parser::parse_if() {
    Stmt statement = make_statement(StmtKind::If, take().span);
    parse_condition(statement);
    statement.children.push_back(parse_statement());
    if (accept("else")) statement.children.push_back(parse_statement());
    return statement;
}

Stmt Parser::parse_while() {
    Stmt loop = make_statement(StmtKind::Loop, take().span);
    parse_condition(loop);
    loop.children.push_back(parse_statement());
    return loop;
}

Stmt Parser::parse_do() {
    Stmt loop = make_statement(StmtKind::Loop, take().span);
    loop.tests_first = false;
    loop.children.push_back(parse_statement());
    expect("while", "after the body of 'do'");
    parse_condition(loop);
    expect(";", "after 'do ... while (...)'");
    return loop;
}

Stmt Parser::parse_for() {
    Stmt scope = make_statement(StmtKind::Block, take().span);
    expect("(", "after 'for'");
    scope.children.push_back(parse_simple_statement());
    Stmt loop = make_statement(StmtKind::Loop, scope.span);
    if (!peek().is(";")) {
        loop.expr = parse_expression();
        loop.span = loop.expr->span;
    }
    expect(";", "after the condition");
    if (!peek().is(")")) loop.advance = parse_expression();
    expect(")", "to close the head of 'for'");
    loop.children.push_back(parse_statement());
    scope.children.push_back(std::move(loop));
    return scope;
}

Stmt Parser::parse_jump(StmtKind kind) {
    Stmt statement = make_statement(kind, take().span);
    if (kind == StmtKind::Return && !peek().is(";") && !peek().is("}")) {
        statement.expr = parse_expression();
    }
    expect(";", "after the statement");
    statement.span = statement.span.through(previous_span());
    return statement;
}

Stmt Parser::parse_marked_block(StmtKind kind) {
    Stmt statement = make_statement(kind, take().span);
    if (accept("(")) {
        statement.section = expect_name("the section's name").text;
        expect(")", "after the section's name");
    }
    statement.span = statement.span.through(previous_span());
    statement.children.push_back(parse_block());
    statement.close = previous_span();
    return statement;
}

}  // namespace interleave::lang
