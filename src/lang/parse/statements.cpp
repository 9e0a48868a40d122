#include "lang/parse/statements.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/declarations.hpp"
#include "lang/parse/expressions.hpp"
#include "lang/parse/generated.hpp"
#include "lang/parse/openmp.hpp"
#include "lang/parse/primaries.hpp"
#include "lang/parse/specifiers.hpp"
#include "lang/parse/textbook.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

using ast::make_statement;

/// A statement that starts with a name and lacks its ';' often starts with a misspelt keyword.
std::string keyword_meant(std::string_view word, bool is_level) {
    if (!is_level) return did_you_mistype(word, c_keywords(), "");
    std::vector<std::string_view> words = type_names();
    words.insert(words.end(), {"while", "if", "else", "for", "return", "critical", "reading",
                               "atomic", "transaction"});
    return did_you_mean(word, words);
}

std::optional<Stmt> parse_label(Input& in) {
    Stmt label = make_statement(StmtKind::Case, in.peek().span);
    if (in.accept("case")) {
        label.expr = parse_assignment(in);
        if (in.peek().is("...")) refuse(in.peek().span, "ranges of cases are", "list each one");
    } else if (in.at_name() && in.peek(1).is(":") && !in.peek(2).is("=") && !in.peek(2).is(":")) {
        label.kind = StmtKind::Label;
        label.section = in.take().text;
    } else if (!in.accept("default")) {
        return std::nullopt;
    }
    in.expect(":", "after the label");
    label.span = label.span.through(in.previous_span());
    return label;
}

bool at_section(const Input& in) {
    return in.peek(1).is("{") || (in.peek(1).is("(") && in.peek(3).is(")") && in.peek(4).is("{"));
}

void parse_condition(Input& in, Stmt& statement) {
    const Span keyword = in.previous_span();
    in.expect("(", "before the condition");
    statement.expr = parse_expression(in);
    in.expect(")", "after the condition");
    statement.span = keyword.through(in.previous_span());
}

Stmt parse_if(Input& in) {
    Stmt statement = parse_headed(in, StmtKind::If);
    if (in.accept("else")) statement.children.push_back(parse_statement(in));
    return statement;
}

Stmt parse_do(Input& in) {
    Stmt loop = make_statement(StmtKind::Loop, in.take().span);
    loop.tests_first = false;
    loop.children.push_back(parse_statement(in));
    in.expect("while", "after the body of 'do'");
    parse_condition(in, loop);
    in.expect(";", "after 'do ... while (...)'");
    return loop;
}

Stmt parse_for(Input& in) {
    Stmt scope = make_statement(StmtKind::Block, in.take().span);
    in.expect("(", "after 'for'");
    if (in.at_name(1) && in.peek(2).is(":"))
        refuse(in.peek(2).span, "a 'for' over each element is",
               "count: for (int i = 0; i < n; i++)");
    in.names.open_scope();
    scope.children.push_back(parse_simple_statement(in));
    Stmt loop = make_statement(StmtKind::Loop, scope.span);
    if (!in.peek().is(";")) {
        loop.expr = parse_expression(in);
        loop.span = loop.expr->span;
    }
    in.expect(";", "after the condition");
    if (!in.peek().is(")")) loop.advance = parse_expression(in);
    in.expect(")", "to close the head of 'for'");
    loop.children.push_back(parse_statement(in));
    in.names.close_scope();
    scope.children.push_back(std::move(loop));
    scope.close = in.previous_span();
    return scope;
}

Stmt parse_jump(Input& in, StmtKind kind) {
    Stmt statement = make_statement(kind, in.take().span);
    if (kind == StmtKind::Goto) {
        if (in.peek().is("*")) refuse(in.peek().span, "a computed 'goto' is", "use switch");
        statement.section = in.expect_name("a label").text;
    }
    if (kind == StmtKind::Return && !in.peek().is(";") && !in.peek().is("}")) {
        statement.expr = parse_expression(in);
        in.function.returns_value = true;
    }
    in.expect(";", "after the statement");
    statement.span = statement.span.through(in.previous_span());
    return statement;
}

Stmt parse_marked_block(Input& in, StmtKind kind) {
    Stmt statement = make_statement(kind, in.take().span);
    if (in.accept("(")) {
        statement.section = in.expect_name("the section's name").text;
        in.expect(")", "after the section's name");
    }
    statement.span = statement.span.through(in.previous_span());
    statement.children.push_back(parse_block(in));
    statement.close = in.previous_span();
    return statement;
}

/// Barriers and pauses are understood. Any other stops the run that reaches it.
Stmt parse_assembly(Input& in) {
    const Span start = in.take().span;
    while (lists("volatile __volatile__ inline goto", in.word())) in.take();
    const std::size_t end = in.position + in.past_brackets(0);
    in.expect("(", "after 'asm'");
    const std::string instruction = single_line(parse_strings(in).name.text);
    bool has_operands = false;
    while (in.position < end) has_operands = in.take().is("(") || has_operands;
    in.expect(";", "after the statement");
    std::string code = "__refuse(\"inline assembly is not supported\");";
    if (!has_operands && (instruction.empty() || lists("pause nop", instruction))) code = ";";
    if (!has_operands && instruction == "mfence") code = "__sync_synchronize();";
    return generate(in, code, start.through(in.previous_span()), {});
}

}  // namespace

Stmt parse_statement(Input& in) {
    const NestingGuard guard = in.nest();
    const std::string_view first = in.word();
    if (in.holes && in.accept("$s")) return next_filling(in.holes->statements);
    if (in.in_library() && in.accept("__extra")) {
        Stmt extra = parse_statement(in);
        extra.is_extra = true;
        return extra;
    }
    if (in.peek().kind == TokenKind::Pragma) return parse_pragma(in);
    if (std::optional<Stmt> label = parse_label(in)) {
        Stmt pair = make_statement(StmtKind::Block, label->span);
        pair.children.push_back(std::move(*label));
        pair.children.push_back(parse_statement(in));
        return pair;
    }
    if (first == "{") return parse_block(in);
    if (first == "if") return parse_if(in);
    if (first == "while") return parse_headed(in, StmtKind::Loop);
    if (first == "switch") return parse_headed(in, StmtKind::Switch);
    if (first == "do") return parse_do(in);
    if (first == "for") return parse_for(in);
    if (first == "break") return parse_jump(in, StmtKind::Break);
    if (first == "continue") return parse_jump(in, StmtKind::Continue);
    if (first == "return") return parse_jump(in, StmtKind::Return);
    if (first == "goto") return parse_jump(in, StmtKind::Goto);
    if (first == "else") {
        throw SourceError(in.peek().span, "this 'else' has no 'if'",
                          "look for a stray ';' or missing braces above it");
    }
    if (lists("__asm__ __asm", first) || (first == "asm" && !in.is_level()))
        return parse_assembly(in);
    if (in.holes && first == "synchronized") return parse_headed(in, StmtKind::Locked);
    if (!in.is_level()) return parse_simple_statement(in);
    if (first == "critical" && at_section(in)) return parse_marked_block(in, StmtKind::Critical);
    if (first == "reading" && at_section(in)) return parse_marked_block(in, StmtKind::Reading);
    if (first == "atomic" && in.peek(1).is("{")) return parse_marked_block(in, StmtKind::Atomic);
    if (first == "transaction" && in.peek(1).is("{"))
        return parse_marked_block(in, StmtKind::Transaction);
    if (std::optional<Stmt> statement = parse_textbook_statement(in)) return std::move(*statement);
    return parse_simple_statement(in);
}

Stmt parse_block(Input& in) {
    Stmt block = make_statement(StmtKind::Block, in.peek().span);
    in.expect("{", "to open the body");
    in.names.open_scope();
    while (!in.closes(block.span)) {
        std::optional<Stmt> label = parse_label(in);
        block.children.push_back(label ? std::move(*label) : parse_statement(in));
    }
    in.names.close_scope();
    block.close = in.previous_span();
    return block;
}

Stmt parse_simple_statement(Input& in) {
    skip_attributes(in);
    const Token& first = in.peek();
    Stmt statement = make_statement(StmtKind::Block, first.span);
    if (in.accept(";")) {
        statement.is_lone_semicolon = !first.from_macro && !in.in_library();
        return statement;
    }
    if (at_declaration(in)) {
        statement.kind = StmtKind::Declare;
        parse_declaration(in, statement.declarations);
    } else {
        if (in.at_name() && in.peek(1).kind == TokenKind::Name && !in.peek(1).starts_line) {
            if (in.is_level() && (first.is("thread") || first.is("monitor"))) {
                throw SourceError(first.span,
                                  fmt::format("a {} cannot be declared inside a block", first.text),
                                  "look for a missing '}' above it");
            }
            const std::string meant = keyword_meant(first.text, in.is_level());
            throw SourceError(
                first.span, fmt::format("unknown type '{}'", first.text),
                meant.empty() ? "use a type such as int, or declare this one above" : meant);
        }
        statement.kind = StmtKind::Evaluate;
        statement.expr = parse_expression(in);
        if (const std::string meant =
                in.peek().is("{") ? keyword_meant(first.text, in.is_level()) : "";
            !meant.empty()) {
            throw SourceError(first.span, fmt::format("unknown statement '{}'", first.text), meant);
        }
        in.expect(";", "after the statement");
    }
    statement.span = first.span.through(in.previous_span());
    return statement;
}

Stmt parse_headed(Input& in, StmtKind kind) {
    Stmt statement = make_statement(kind, in.take().span);
    parse_condition(in, statement);
    statement.children.push_back(parse_statement(in));
    statement.close = in.previous_span();
    return statement;
}

}  // namespace interleave::lang::parse
