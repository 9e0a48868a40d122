#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

using ast::make_statement;
using ast::Stmt;
using ast::StmtKind;

namespace {

/// A statement that starts with a name and lacks its ';' often starts with a misspelt keyword.
std::string keyword_meant(std::string_view word, bool is_level) {
    if (!is_level) return did_you_mistype(word, c_keywords(), "");
    std::vector<std::string_view> words = type_names();
    words.insert(words.end(), {"while", "if", "else", "for", "return", "critical", "reading",
                               "atomic", "transaction"});
    return did_you_mean(word, words);
}

}  // namespace

Stmt Parser::parse_statement() {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    const std::string_view first = word();
    if (is_generating_ && accept("$s")) {
        Stmt hole = std::move(statement_holes_.back());
        statement_holes_.pop_back();
        return hole;
    }
    if (mode_ == Mode::Library && accept("__extra")) {
        Stmt extra = parse_statement();
        extra.is_extra = true;
        return extra;
    }
    if (peek().kind == TokenKind::Pragma) return parse_pragma();
    if (std::optional<Stmt> label = parse_label()) {
        Stmt pair = make_statement(StmtKind::Block, label->span);
        pair.children.push_back(std::move(*label));
        pair.children.push_back(parse_statement());
        return pair;
    }
    if (first == "{") return parse_block();
    if (first == "if") return parse_if();
    if (first == "while") return parse_headed(StmtKind::Loop);
    if (first == "switch") return parse_headed(StmtKind::Switch);
    if (first == "do") return parse_do();
    if (first == "for") return parse_for();
    if (first == "break") return parse_jump(StmtKind::Break);
    if (first == "continue") return parse_jump(StmtKind::Continue);
    if (first == "return") return parse_jump(StmtKind::Return);
    if (first == "goto") return parse_jump(StmtKind::Goto);
    if (first == "else") {
        throw SourceError(peek().span, "this 'else' has no 'if'",
                          "look for a stray ';' or missing braces above it");
    }
    if (lists("__asm__ __asm", first) || (first == "asm" && !is_level())) return parse_assembly();
    if (is_generating_ && first == "synchronized") return parse_headed(StmtKind::Locked);
    if (!is_level()) return parse_simple_statement();
    if (first == "critical" && at_section()) return parse_marked_block(StmtKind::Critical);
    if (first == "reading" && at_section()) return parse_marked_block(StmtKind::Reading);
    if (first == "atomic" && peek(1).is("{")) return parse_marked_block(StmtKind::Atomic);
    if (first == "transaction" && peek(1).is("{")) return parse_marked_block(StmtKind::Transaction);
    if (std::optional<Stmt> statement = parse_textbook_statement()) return std::move(*statement);
    return parse_simple_statement();
}

std::optional<Stmt> Parser::parse_label() {
    Stmt label = make_statement(StmtKind::Case, peek().span);
    if (accept("case")) {
        label.expr = parse_assignment();
        if (peek().is("...")) refuse(peek().span, "ranges of cases are", "list each one");
    } else if (at_name() && peek(1).is(":") && !peek(2).is("=") && !peek(2).is(":")) {
        label.kind = StmtKind::Label;
        label.section = take().text;
    } else if (!accept("default")) {
        return std::nullopt;
    }
    expect(":", "after the label");
    label.span = label.span.through(previous_span());
    return label;
}

bool Parser::at_section() const {
    return peek(1).is("{") || (peek(1).is("(") && peek(3).is(")") && peek(4).is("{"));
}

Stmt Parser::parse_block() {
    Stmt block = make_statement(StmtKind::Block, peek().span);
    expect("{", "to open the body");
    names_.emplace_back();
    while (!closes(block.span)) {
        std::optional<Stmt> label = parse_label();
        block.children.push_back(label ? std::move(*label) : parse_statement());
    }
    names_.pop_back();
    block.close = previous_span();
    return block;
}

Stmt Parser::parse_simple_statement() {
    skip_attributes();
    const Token& first = peek();
    Stmt statement = make_statement(StmtKind::Block, first.span);
    if (accept(";")) return statement;
    if (at_declaration()) {
        statement.kind = StmtKind::Declare;
        parse_declaration(statement.declarations);
    } else {
        if (at_name() && peek(1).kind == TokenKind::Name && !peek(1).starts_line) {
            if (is_level() && (first.is("thread") || first.is("monitor"))) {
                throw SourceError(first.span,
                                  fmt::format("a {} cannot be declared inside a block", first.text),
                                  "look for a missing '}' above it");
            }
            const std::string meant = keyword_meant(first.text, is_level());
            throw SourceError(
                first.span, fmt::format("unknown type '{}'", first.text),
                meant.empty() ? "use a type such as int, or declare this one above" : meant);
        }
        statement.kind = StmtKind::Evaluate;
        statement.expr = parse_expression();
        if (const std::string meant = peek().is("{") ? keyword_meant(first.text, is_level()) : "";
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
    Stmt statement = parse_headed(StmtKind::If);
    if (accept("else")) statement.children.push_back(parse_statement());
    return statement;
}

Stmt Parser::parse_headed(StmtKind kind) {
    Stmt statement = make_statement(kind, take().span);
    parse_condition(statement);
    statement.children.push_back(parse_statement());
    statement.close = previous_span();
    return statement;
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
    if (at_name(1) && peek(2).is(":"))
        refuse(peek(2).span, "a 'for' over each element is", "count: for (int i = 0; i < n; i++)");
    names_.emplace_back();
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
    names_.pop_back();
    scope.children.push_back(std::move(loop));
    scope.close = previous_span();
    return scope;
}

Stmt Parser::parse_jump(StmtKind kind) {
    Stmt statement = make_statement(kind, take().span);
    if (kind == StmtKind::Goto) {
        if (peek().is("*")) refuse(peek().span, "a computed 'goto' is", "use switch");
        statement.section = expect_name("a label").text;
    }
    if (kind == StmtKind::Return && !peek().is(";") && !peek().is("}")) {
        statement.expr = parse_expression();
        returns_value_ = true;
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

/// Barriers and pauses are understood. Any other stops the run that reaches it.
Stmt Parser::parse_assembly() {
    const Span start = take().span;
    while (lists("volatile __volatile__ inline goto", word())) take();
    const std::size_t end = position_ + past_brackets(0);
    expect("(", "after 'asm'");
    const std::string instruction = single_line(parse_strings().name.text);
    bool has_operands = false;
    while (position_ < end) has_operands = take().is("(") || has_operands;
    expect(";", "after the statement");
    std::string code = "__refuse(\"inline assembly is not supported\");";
    if (!has_operands && (instruction.empty() || lists("pause nop", instruction))) code = ";";
    if (!has_operands && instruction == "mfence") code = "__sync_synchronize();";
    return generate(code, start.through(previous_span()), {});
}

}  // namespace interleave::lang
