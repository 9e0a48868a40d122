// Declarators and initialisers.

#include <fmt/format.h>

#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

using ast::Declaration;
using ast::Derivation;
using ast::Expr;
using ast::ExprKind;

std::vector<Derivation> Parser::parse_derivations(ast::Name& name, Naming naming) {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    std::vector<Derivation> derivations;
    skip_attributes();
    while (peek().is("*")) {
        Derivation& pointer =
            derivations.emplace_back(Derivation{Derivation::Kind::Pointer, take().span});
        for (Prefix ignored; parse_modifier(ignored, pointer.qualifiers);) {
        }
    }
    std::vector<Derivation> inner;
    const bool is_bracketed =
        peek().is("(") && !peek(1).is(")") &&
        (naming == Naming::Required || (!at_declaration(1) && !object_named(word(1))) ||
         word(1) == "__attribute__");
    if (is_bracketed) {
        take();
        inner = parse_derivations(name, naming);
        expect(")", "to close the '('");
    } else if (naming == Naming::Required || (naming == Naming::Optional && at_name())) {
        name = expect_name("a name");
    }
    // `a[2][3]` is two of three, so the last is applied first.
    const auto first_suffix = static_cast<std::ptrdiff_t>(derivations.size());
    while (peek().is("[") || peek().is("(")) {
        Derivation suffix{Derivation::Kind::Array, peek().span};
        if (accept("[")) {
            for (Prefix ignored; !is_level() && parse_modifier(ignored, suffix.qualifiers);) {
            }
            if (peek().is("*") && peek(1).is("]")) take();
            if (!peek().is("]")) suffix.size = parse_assignment();
            expect("]", "after the array's size");
        } else {
            suffix = parse_parameters();
        }
        derivations.insert(derivations.begin() + first_suffix, std::move(suffix));
        int count = static_cast<int>(derivations.size());
        const NestingGuard length(count, limits::kNesting, previous_span());
    }
    std::move(inner.begin(), inner.end(), std::back_inserter(derivations));
    skip_attributes();
    return derivations;
}

Derivation Parser::parse_parameters() {
    Derivation signature{Derivation::Kind::Function, take().span};
    signature.has_prototype = is_level() || !peek().is(")");
    if (peek().is("void") && peek(1).is(")")) take();
    names_.emplace_back();
    while (!accept(")")) {
        if (!signature.parameters.empty() && !accept(",")) expect(")", "after the parameters");
        if (accept("...")) {
            signature.is_variadic = true;
            expect(")", "after '...'");
            break;
        }
        const Prefix prefix = parse_prefix();
        if (prefix.is_untyped) refuse_java();
        if (prefix.is_untyped && (!at_name() || at_name(1) || peek(1).is("*"))) {
            if (!at_name()) fail_expected("a parameter", "write its type and its name");
            throw SourceError(peek().span, fmt::format("unknown type '{}'", peek().text),
                              "declare the type above this");
        }
        Declaration parameter = parse_declarator(prefix, Naming::Optional);
        if (parameter.name.text.empty()) parameter.name.span = previous_span();
        note_name(parameter.name.text, NameKind::Variable);
        signature.parameters.push_back(std::move(parameter));
    }
    names_.pop_back();
    return signature;
}

Declaration Parser::parse_declarator(const Prefix& prefix, Naming naming) {
    Declaration declared = prefix.declaration;
    std::vector<Derivation> own = parse_derivations(declared.name, naming);
    std::move(own.begin(), own.end(), std::back_inserter(declared.written.derivations));
    return declared;
}

std::shared_ptr<ast::TypeName> Parser::parse_type_name() {
    const Prefix prefix = parse_prefix();
    if (prefix.is_untyped) fail_expected("a type", "write a type such as int");
    return std::make_shared<ast::TypeName>(parse_declarator(prefix, Naming::None).written);
}

void Parser::parse_declarators(const Prefix& prefix, Declaration first,
                               std::vector<Declaration>& into) {
    if (first.name.text.empty()) {
        // `struct node { ... };`
        first = prefix.declaration;
        first.kind = Declaration::Kind::Tag;
        first.name.span = first.written.base->span;
        first.written.base->stands_alone = true;
    }
    for (Declaration declared = std::move(first);;
         declared = parse_declarator(prefix, Naming::Required)) {
        note_name(declared.name.text, declared.kind == Declaration::Kind::Typedef
                                          ? NameKind::Typedef
                                          : NameKind::Variable);
        if (peek().is(":")) {
            refuse(peek().span, "bit-fields are", "use a whole int, or a bool for one bit");
        }
        if (peek().is("{") && !declared.written.derivations.empty() &&
            declared.written.derivations.back().kind == Derivation::Kind::Function) {
            refuse(declared.name.span, "a function inside another is",
                   "move it out, or look for a missing '}' above it");
        }
        if (lists("asm __asm__", word()) && !is_level())
            refuse(peek().span, "inline assembly is", "remove it");
        if (accept("=")) {
            if (is_level()) parse_constructed_value(declared);
            if (!peek().is(";") && !peek().is(",")) {
                declared.initializer = parse_initializer();
            } else if (tokens_[position_ - 1].is("=")) {
                fail_expected("a value", "write a number, a name or a call here");
            }
        }
        into.push_back(std::move(declared));
        if (!accept(",")) break;
    }
    expect(";", "after the declaration");
}

void Parser::parse_declaration(std::vector<Declaration>& into) {
    if (word() == "_Static_assert") return into.push_back(parse_static_assert());
    const Prefix prefix = parse_prefix();
    if (prefix.is_untyped) refuse_java();
    if (prefix.is_untyped && (is_level() || at_name(1))) {
        throw SourceError(peek().span, fmt::format("unknown type '{}'", peek().text),
                          "write a type such as int, or declare this one above");
    }
    const bool has_name = !peek().is(";") && !peek().is(":");
    parse_declarators(prefix, has_name ? parse_declarator(prefix, Naming::Required) : Declaration{},
                      into);
}

Declaration Parser::parse_static_assert() {
    Declaration assertion;
    assertion.kind = Declaration::Kind::StaticAssert;
    take();
    expect("(", "after '_Static_assert'");
    assertion.initializer = parse_assignment();
    if (accept(",")) assertion.name = parse_strings().name;
    expect(")", "after the message");
    expect(";", "after the assertion");
    return assertion;
}

std::optional<Expr> Parser::parse_designator() {
    if (accept(".")) return ast::make_named(ExprKind::Member, expect_name("a member's name"));
    if (!peek().is("[")) return std::nullopt;
    Expr index = ast::make_node(ExprKind::Index, take().span);
    index.operands.push_back(parse_assignment());
    if (accept("...")) index.operands.push_back(parse_assignment());
    expect("]", "after the index");
    index.span = index.span.through(previous_span());
    return index;
}

Expr Parser::parse_initializer() {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    if (std::optional<Expr> designator = parse_designator()) {
        if (!peek().is(".") && !peek().is("[")) expect("=", "after the designator");
        const Span span = designator->span;
        return ast::make_node(ExprKind::Designated, span, std::move(*designator),
                              parse_initializer());
    }
    // GCC's old way to write `.name = value`.
    if (!is_level() && at_name() && peek(1).is(":")) {
        const ast::Name member = expect_name("a member's name");
        take();
        return ast::make_node(ExprKind::Designated, member.span,
                              ast::make_named(ExprKind::Member, member), parse_initializer());
    }
    if (is_level() && is_object_initializer(peek().text))
        return ast::make_node(ExprKind::Braces, take().span);
    if (!peek().is("{")) return parse_assignment();
    Expr list = ast::make_node(ExprKind::Braces, take().span);
    do {
        if (peek().is("}")) break;
        list.operands.push_back(parse_initializer());
    } while (accept(","));
    expect("}", "after the values");
    list.span = list.span.through(previous_span());
    return list;
}

}  // namespace interleave::lang
