#include "lang/parse/declarations.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "lang/parse/expressions.hpp"
#include "lang/parse/primaries.hpp"
#include "lang/parse/specifiers.hpp"
#include "lang/parse/textbook.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

using ast::Declaration;
using ast::Derivation;

Derivation parse_parameters(Input& in) {
    Derivation signature{Derivation::Kind::Function, in.take().span};
    signature.has_prototype = in.is_level() || !in.peek().is(")");
    if (in.peek().is("void") && in.peek(1).is(")")) in.take();
    in.names.open_scope();
    while (!in.accept(")")) {
        if (!signature.parameters.empty() && !in.accept(","))
            in.expect(")", "after the parameters");
        if (in.accept("...")) {
            signature.is_variadic = true;
            in.expect(")", "after '...'");
            break;
        }
        const Prefix prefix = parse_prefix(in);
        if (prefix.is_untyped) refuse_java(in);
        if (prefix.is_untyped && (!in.at_name() || in.at_name(1) || in.peek(1).is("*"))) {
            if (!in.at_name()) in.fail_expected("a parameter", "write its type and its name");
            throw SourceError(in.peek().span, fmt::format("unknown type '{}'", in.peek().text),
                              "declare the type above this");
        }
        Declaration parameter = parse_declarator(in, prefix, Naming::Optional);
        if (parameter.name.text.empty()) parameter.name.span = in.previous_span();
        in.names.note(parameter.name.text, NameKind::Variable);
        signature.parameters.push_back(std::move(parameter));
    }
    in.names.close_scope();
    return signature;
}

std::vector<Derivation> parse_derivations(Input& in, ast::Name& name, Naming naming) {
    const NestingGuard guard = in.nest();
    std::vector<Derivation> derivations;
    skip_attributes(in);
    while (in.peek().is("*")) {
        Derivation& pointer =
            derivations.emplace_back(Derivation{Derivation::Kind::Pointer, in.take().span});
        for (Prefix ignored; parse_modifier(in, ignored, pointer.qualifiers);) {
        }
    }
    std::vector<Derivation> inner;
    const bool is_bracketed =
        in.peek().is("(") && !in.peek(1).is(")") &&
        (naming == Naming::Required || (!at_declaration(in, 1) && !object_named(in, in.word(1))) ||
         in.word(1) == "__attribute__");
    if (is_bracketed) {
        in.take();
        inner = parse_derivations(in, name, naming);
        in.expect(")", "to close the '('");
    } else if (naming == Naming::Required || (naming == Naming::Optional && in.at_name())) {
        name = in.expect_name("a name");
    }
    // `a[2][3]` is two of three, so the last is applied first.
    const auto first_suffix = static_cast<std::ptrdiff_t>(derivations.size());
    while (in.peek().is("[") || in.peek().is("(")) {
        Derivation suffix{Derivation::Kind::Array, in.peek().span};
        if (in.accept("[")) {
            for (Prefix ignored;
                 !in.is_level() && parse_modifier(in, ignored, suffix.qualifiers);) {
            }
            if (in.peek().is("*") && in.peek(1).is("]")) in.take();
            if (!in.peek().is("]")) suffix.size = parse_assignment(in);
            in.expect("]", "after the array's size");
        } else {
            suffix = parse_parameters(in);
        }
        derivations.insert(derivations.begin() + first_suffix, std::move(suffix));
        int count = static_cast<int>(derivations.size());
        const NestingGuard length(count, limits::kNesting, in.previous_span());
    }
    std::move(inner.begin(), inner.end(), std::back_inserter(derivations));
    skip_attributes(in);
    return derivations;
}

}  // namespace

Declaration parse_declarator(Input& in, const Prefix& prefix, Naming naming) {
    Declaration declared = prefix.declaration;
    std::vector<Derivation> own = parse_derivations(in, declared.name, naming);
    std::move(own.begin(), own.end(), std::back_inserter(declared.written.derivations));
    return declared;
}

std::shared_ptr<ast::TypeName> parse_type_name(Input& in) {
    const Prefix prefix = parse_prefix(in);
    if (prefix.is_untyped) in.fail_expected("a type", "write a type such as int");
    return std::make_shared<ast::TypeName>(parse_declarator(in, prefix, Naming::None).written);
}

void parse_declarators(Input& in, const Prefix& prefix, Declaration first,
                       std::vector<Declaration>& into) {
    if (first.name.text.empty()) {
        // `struct node { ... };`
        first = prefix.declaration;
        first.kind = Declaration::Kind::Tag;
        first.name.span = first.written.base->span;
        first.written.base->stands_alone = true;
    }
    for (Declaration declared = std::move(first);;
         declared = parse_declarator(in, prefix, Naming::Required)) {
        in.names.note(declared.name.text, declared.kind == Declaration::Kind::Typedef
                                              ? NameKind::Typedef
                                              : NameKind::Variable);
        if (in.peek().is(":")) {
            refuse(in.peek().span, "bit-fields are", "use a whole int, or a bool for one bit");
        }
        if (in.peek().is("{") && !declared.written.derivations.empty() &&
            declared.written.derivations.back().kind == Derivation::Kind::Function) {
            refuse(declared.name.span, "a function inside another is",
                   "move it out, or look for a missing '}' above it");
        }
        if (lists("asm __asm__", in.word()) && !in.is_level())
            refuse(in.peek().span, "inline assembly is", "remove it");
        if (in.accept("=")) {
            if (in.is_level()) parse_constructed_value(in, declared);
            if (!in.peek().is(";") && !in.peek().is(",")) {
                declared.initializer = parse_initializer(in);
            } else if (in.taken().back().is("=")) {
                in.fail_expected("a value", "write a number, a name or a call here");
            }
        }
        into.push_back(std::move(declared));
        if (!in.accept(",")) break;
    }
    in.expect(";", "after the declaration");
}

void parse_declaration(Input& in, std::vector<Declaration>& into) {
    if (in.word() == "_Static_assert") return into.push_back(parse_static_assert(in));
    const Prefix prefix = parse_prefix(in);
    if (prefix.is_untyped) refuse_java(in);
    if (prefix.is_untyped && (in.is_level() || in.at_name(1))) {
        throw SourceError(in.peek().span, fmt::format("unknown type '{}'", in.peek().text),
                          "write a type such as int, or declare this one above");
    }
    const bool has_name = !in.peek().is(";") && !in.peek().is(":");
    parse_declarators(in, prefix,
                      has_name ? parse_declarator(in, prefix, Naming::Required) : Declaration{},
                      into);
}

Declaration parse_static_assert(Input& in) {
    Declaration assertion;
    assertion.kind = Declaration::Kind::StaticAssert;
    in.take();
    in.expect("(", "after '_Static_assert'");
    assertion.initializer = parse_assignment(in);
    if (in.accept(",")) assertion.name = parse_strings(in).name;
    in.expect(")", "after the message");
    in.expect(";", "after the assertion");
    return assertion;
}

std::optional<Expr> parse_designator(Input& in) {
    if (in.accept(".")) return ast::make_named(ExprKind::Member, in.expect_name("a member's name"));
    if (!in.peek().is("[")) return std::nullopt;
    Expr index = ast::make_node(ExprKind::Index, in.take().span);
    index.operands.push_back(parse_assignment(in));
    if (in.accept("...")) index.operands.push_back(parse_assignment(in));
    in.expect("]", "after the index");
    index.span = index.span.through(in.previous_span());
    return index;
}

Expr parse_initializer(Input& in) {
    const NestingGuard guard = in.nest();
    if (std::optional<Expr> designator = parse_designator(in)) {
        if (!in.peek().is(".") && !in.peek().is("[")) in.expect("=", "after the designator");
        const Span span = designator->span;
        return ast::make_node(ExprKind::Designated, span, std::move(*designator),
                              parse_initializer(in));
    }
    // GCC's old way to write `.name = value`.
    if (!in.is_level() && in.at_name() && in.peek(1).is(":")) {
        const ast::Name member = in.expect_name("a member's name");
        in.take();
        return ast::make_node(ExprKind::Designated, member.span,
                              ast::make_named(ExprKind::Member, member), parse_initializer(in));
    }
    if (in.is_level() && is_object_initializer(in.peek().text))
        return ast::make_node(ExprKind::Braces, in.take().span);
    if (!in.peek().is("{")) return parse_assignment(in);
    Expr list = ast::make_node(ExprKind::Braces, in.take().span);
    do {
        if (in.peek().is("}")) break;
        list.operands.push_back(parse_initializer(in));
    } while (in.accept(","));
    in.expect("}", "after the values");
    list.span = list.span.through(in.previous_span());
    return list;
}

}  // namespace interleave::lang::parse
