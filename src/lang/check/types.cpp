#include "lang/check/types.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <ranges>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/declarations.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/names.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang::check {
namespace {

using ast::Derivation;
using ast::Specifier;

/// What is declared, where that changes how its last derivation is taken.
struct Role {
    /// An array is then a pointer, and its size is ignored.
    bool is_parameter = false;
    /// Takes the parameters of a function.
    std::vector<Declaration*>* parameters = nullptr;
};

const DataType* resolve_as(Unit& unit, const ast::TypeName& written, Role role);

void require_size(std::uint64_t bytes, Span span) {
    if (bytes <= limits::kBlockBytes) return;
    throw SourceError(span, fmt::format("this takes more than {} MiB", limits::kBlockBytes >> 20U),
                      "make it smaller");
}

void require_height(int height, Span span) {
    const NestingGuard guard(height, limits::kNesting, span);
}

std::uint32_t rounded_up(std::uint32_t offset, std::uint32_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

const DataType* spelled(DataTypes& types, Scalar scalar, std::string_view spelling) {
    if (spelling.empty()) return types.of(scalar);
    DataType type = *types.of(scalar);
    type.spelling = spelling;
    return types.add(std::move(type));
}

void lay_out(Unit& unit, Record& record, const std::vector<ast::Declaration>& members) {
    const ScopedValue fixed(unit.at.lengths, nullptr);
    std::vector<Member> laid;
    std::set<std::string_view> names;
    std::uint32_t size = 0;
    for (const ast::Declaration& member : members) {
        if (member.kind == ast::Declaration::Kind::StaticAssert) {
            check_declaration(unit, member, false);
            continue;
        }
        const DataType* type = resolve(unit, member.written);
        if (member.kind == ast::Declaration::Kind::Tag &&
            (!type->is(Kind::Record) || !type->record->tag.empty()))
            continue;
        if (member.initializer) {
            throw SourceError(member.initializer->span, "a member takes no starting value here",
                              "give it where the variable is declared: = {1, 2}");
        }
        if (!member.name.text.empty() && !names.insert(member.name.text).second)
            fail_redeclared(member.name);
        if (&member != &members.back() || !type->is(Kind::Array))
            require_complete(*type, member.name.span);
        const std::uint32_t offset = record.is_union ? 0 : rounded_up(size, type->alignment());
        size = std::max(size, offset + type->size());
        require_size(size, member.name.span);
        record.alignment = std::max(record.alignment, type->alignment());
        record.holds_objects = record.holds_objects || type->holds_objects();
        const DataType& held = type->element();
        record.height = std::max(record.height,
                                 type->height + (held.is(Kind::Record) ? held.record->height : 0));
        laid.push_back({std::string(member.name.text), type, offset});
    }
    require_height(++record.height, members.empty() ? Span{} : members[0].name.span);
    record.members = std::move(laid);
    record.size = rounded_up(size, record.alignment);
    record.is_complete = true;
}

const DataType* resolve_record(Unit& unit, const Specifier& base) {
    const std::string_view name = base.name.text;
    const bool is_in_body = unit.at.body != nullptr;
    Scope* innermost = unit.at.scopes.back();
    const bool hides_outer = base.body || (base.stands_alone && is_in_body);
    const Tag* tag =
        hides_outer && !innermost->tags.contains(name) ? nullptr : find_tag(unit, name, base.span);
    Tag made{};
    if (tag == nullptr) {
        DataType type;
        type.kind = Kind::Record;
        type.record = made.record = &unit.types.new_record();
        made.record->tag = name;
        made.record->is_union = base.kind == Specifier::Kind::Union;
        made.type = unit.types.add(std::move(type));
        // One that is first named among parameters is the one that the file defines later.
        Scope* home = base.body || is_in_body ? innermost : unit.at.scopes.front();
        if (!name.empty()) home->tags.emplace(name, made);
        tag = &made;
    }
    if (tag->record == nullptr || (base.body && tag->record->is_complete))
        fail_redeclared(base.name);
    if (base.body) lay_out(unit, *tag->record, *base.body);
    return tag->type;
}

const DataType* resolve_enum(Unit& unit, const Specifier& base) {
    if (!base.body) {
        for (const Scope* scope : std::views::reverse(unit.at.scopes)) {
            const auto found = scope->tags.find(base.name.text);
            if (found != scope->tags.end() && found->second.record == nullptr)
                return found->second.type;
        }
        return unit.types.of(Scalar::Int);
    }
    Record& enumerators = unit.types.new_record();
    const auto tagged = [&](Scalar scalar) {
        DataType type = *unit.types.of(scalar);
        type.record = &enumerators;
        return unit.types.add(std::move(type));
    };
    const DataType* const as_int = tagged(Scalar::Int);
    const DataType* const as_unsigned = tagged(Scalar::Unsigned);
    Word next = 0;
    bool is_signed = unit.is_level();
    for (const ast::Declaration& constant : *base.body) {
        if (constant.initializer) next = as_constant(check_integer(unit, *constant.initializer));
        if (next < INT32_MIN || next > UINT32_MAX) {
            throw SourceError(constant.name.span, "an enum of more than 32 bits is not supported",
                              "use #define");
        }
        is_signed = is_signed || next < 0;
        const DataType* own = next > INT32_MAX && !unit.is_level() ? as_unsigned : as_int;
        enumerators.members.push_back(
            {std::string(constant.name.text), own, static_cast<std::uint32_t>(next)});
        declare(unit, constant.name, NamedConstant{from_bits(next++, own->scalar), own});
    }
    const DataType* type = is_signed ? as_int : as_unsigned;
    if (!base.name.text.empty()) unit.at.scopes.back()->tags[base.name.text] = {type, nullptr};
    return type;
}

const DataType* resolve_unqualified(Unit& unit, const Specifier& base) {
    switch (base.kind) {
        case Specifier::Kind::Void: break;
        case Specifier::Kind::Number: return spelled(unit.types, base.scalar, base.spelling);
        case Specifier::Kind::Object: return unit.types.of(base.object);
        case Specifier::Kind::Named:
            if (const auto* named = std::get_if<const DataType*>(find_value(unit, base.name, true)))
                return *named;
            throw SourceError(base.name.span, fmt::format("unknown type '{}'", base.name.text),
                              "declare it above this");
        case Specifier::Kind::Struct:
        case Specifier::Kind::Union: return resolve_record(unit, base);
        case Specifier::Kind::Enum: return resolve_enum(unit, base);
        case Specifier::Kind::TypeOf: return type_measured_by(unit, *base.example);
    }
    return unit.types.nothing();
}

const DataType* resolve_specifier(Unit& unit, const std::shared_ptr<Specifier>& base) {
    if (const auto known = unit.specified.find(base); known != unit.specified.end())
        return known->second;
    const NestingGuard guard = unit.nest(base->span);
    const DataType* type = resolve_unqualified(unit, *base);
    if (base->qualifiers.is_atomic && type->is_aggregate()) {
        throw SourceError(base->span, "an atomic struct or array is not supported",
                          "use an atomic integer or pointer");
    }
    return unit.specified[base] = unit.types.qualified(type, base->qualifiers);
}

const DataType* derive_array(Unit& unit, const DataType* element, const Derivation& array,
                             Role role) {
    require_complete(*element, array.span);
    if (!array.size || role.is_parameter) return unit.types.array_of(element, std::nullopt);
    Expr size = check_integer(unit, *array.size);
    if (constant_value(size) || unit.at.lengths == nullptr) {
        const Word length = as_constant(size);
        if (length < (unit.is_level() ? 1 : 0)) {
            throw SourceError(size.span, fmt::format("the size of an array cannot be {}", length),
                              "use 1 or more");
        }
        require_size(static_cast<std::uint64_t>(length), size.span);
        require_size(static_cast<std::uint64_t>(length) * element->size(), size.span);
        return unit.types.array_of(element, static_cast<std::uint32_t>(length));
    }
    DataType type = *unit.types.array_of(element, std::nullopt);
    type.variable_length = id_at<LengthId>(unit.variable_lengths++);
    unit.at.lengths->push_back(
        {*type.variable_length, cast(std::move(size), unit.types.of(Scalar::Long))});
    return unit.types.add(std::move(type));
}

Declaration& declare_parameter(Unit& unit, const ast::Declaration& written) {
    Declaration& parameter = unit.new_declaration(written.name);
    const ScopedValue lengths(unit.at.lengths, &parameter.lengths);
    const DataType* type = resolve_as(unit, written.written, {.is_parameter = true});
    if (type->is(Kind::Array)) type = unit.types.pointer_to(type->inner);
    // Slides pass a semaphore by its name, and mean that very one.
    if (type->is(Kind::Function) || (type->is(Kind::Object) && unit.is_level()))
        type = unit.types.pointer_to(type);
    if (type->is(Kind::Void)) require_complete(*type, parameter.span);
    parameter.type = type;
    parameter.is_local = true;
    parameter.is_place = written.is_place;
    parameter.is_addressed = !type->is_scalar();
    if (!parameter.name.empty()) declare(unit, written.name, &parameter);
    return parameter;
}

const DataType* derive_function(Unit& unit, const DataType* result, const Derivation& signature,
                                Role role) {
    if (result->is(Kind::Object) || result->is(Kind::Array) || result->is(Kind::Function)) {
        throw SourceError(signature.span, "a function returns a value, or void",
                          result->is(Kind::Object) ? "to give an object a value, write '= 1'"
                                                   : "return a pointer");
    }
    DataType function;
    function.kind = Kind::Function;
    function.inner = result;
    function.is_variadic = signature.is_variadic;
    function.has_prototype = signature.has_prototype;
    // The length of one parameter may be another.
    const InnerScope earlier(unit);
    for (const ast::Declaration& written : signature.parameters) {
        Declaration& parameter = declare_parameter(unit, written);
        if (role.parameters != nullptr) role.parameters->push_back(&parameter);
        if (parameter.name != "__arguments") function.parameters.push_back(parameter.type);
    }
    return unit.types.add(std::move(function));
}

const DataType* resolve_as(Unit& unit, const ast::TypeName& written, Role role) {
    const DataType* type = resolve_specifier(unit, written.base);
    for (const Derivation& derivation : written.derivations) {
        const Role own = &derivation == &written.derivations.back() ? role : Role{};
        if (derivation.kind == Derivation::Kind::Pointer) {
            type = unit.types.qualified(unit.types.pointer_to(type), derivation.qualifiers);
        } else if (derivation.kind == Derivation::Kind::Array) {
            type = derive_array(unit, type, derivation, own);
        } else {
            type = derive_function(unit, type, derivation, own);
        }
        require_height(type->height, derivation.span);
    }
    return type;
}

}  // namespace

void require_complete(const DataType& type, Span span) {
    if (type.is_complete()) return;
    if (type.is(Kind::Record)) {
        if (const std::optional<std::string> reason = why_unsupported(type.record->tag))
            throw SourceError(span, *reason, "leave that part out");
        throw SourceError(span, fmt::format("'{}' has not been defined", type.text()),
                          "give its members above this");
    }
    if (type.is(Kind::Array))
        throw SourceError(span, "this array needs a size", "write it in the brackets: [2]");
    throw SourceError(
        span, fmt::format("a variable cannot be {}", type.is(Kind::Void) ? "void" : "a function"),
        "use a type such as int; functions are declared at file scope");
}

const DataType* long_long(DataTypes& types, Scalar scalar) {
    return spelled(types, scalar, is_signed(scalar) ? "long long" : "unsigned long long");
}

const DataType* resolve(Unit& unit, const ast::TypeName& written) {
    return resolve_as(unit, written, {});
}

const DataType* type_of(Unit& unit, Callee& callee) {
    checked::Function& function = callee.function;
    if (function.type == nullptr) {
        std::vector<Declaration*> parameters;
        function.type = resolve_as(unit, callee.written.written, {.parameters = &parameters});
        function.parameters = std::move(parameters);
    }
    return function.type;
}

const DataType* type_measured_by(Unit& unit, const ast::Expr& measure) {
    if (measure.written) {
        std::vector<checked::VariableLength> lengths;
        const ScopedValue taken(unit.at.lengths, &lengths);
        const DataType* type = resolve(unit, *measure.written);
        if (lengths.empty()) return type;
        throw SourceError(measure.span, "a variable length is supported only in a declaration",
                          "give the type a name with typedef, or multiply: n * sizeof(int)");
    }
    const ScopedValue unevaluated(unit.at.is_unevaluated, true);
    const Expr operand = check_expression(unit, measure.operands.front());
    // Truth values are shown as such, but in C they are ints.
    const bool is_truth =
        gives_bool(operator_of(operand)) || operand.node.is<checked::Conditional>();
    return is_truth && operand.type->primitive == Type::Bool ? unit.types.of(Scalar::Int)
                                                             : operand.type;
}

}  // namespace interleave::lang::check
