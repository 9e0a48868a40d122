// From types as they are written to DataTypes.

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/library/library.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {

using ast::Derivation;
using ast::Specifier;
using Kind = DataType::Kind;

namespace {

void require_size(std::uint64_t bytes, Span span) {
    if (bytes <= limits::kBlockBytes) return;
    throw SourceError(span, fmt::format("this takes more than {} MiB", limits::kBlockBytes >> 20U),
                      "make it smaller");
}

std::uint32_t rounded_up(std::uint32_t offset, std::uint32_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

}  // namespace

void Checker::require_complete(const DataType& type, Span span) const {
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

const DataType* Checker::resolve(ast::TypeName& written) {
    const DataType* type = resolve(*written.base);
    for (Derivation& derivation : written.derivations) {
        type = derive(type, derivation);
        int height = type->height;
        const NestingGuard guard(height, limits::kNesting, derivation.span);
    }
    return type;
}

const DataType* Checker::resolve(Specifier& base) {
    if (base.resolved != nullptr) return base.resolved;
    const NestingGuard guard(depth_, limits::kExpandedNesting, base.span);
    const DataType* type = types_.nothing();
    switch (base.kind) {
        case Specifier::Kind::Void: break;
        case Specifier::Kind::Number:
            type = types_.of(base.scalar);
            if (!base.spelling.empty()) {
                DataType spelled = *type;
                spelled.spelling = base.spelling;
                type = types_.add(std::move(spelled));
            }
            break;
        case Specifier::Kind::Object: type = types_.of(base.object); break;
        case Specifier::Kind::Named: {
            const auto* named = std::get_if<const DataType*>(find_value(base.name, true));
            if (named == nullptr) {
                throw SourceError(base.name.span, fmt::format("unknown type '{}'", base.name.text),
                                  "declare it above this");
            }
            type = *named;
            break;
        }
        case Specifier::Kind::Struct:
        case Specifier::Kind::Union: type = resolve_record(base); break;
        case Specifier::Kind::Enum: type = resolve_enum(base); break;
        case Specifier::Kind::TypeOf: type = type_measured_by(*base.example); break;
    }
    if (base.qualifiers.is_atomic && type->is_aggregate()) {
        throw SourceError(base.span, "an atomic struct or array is not supported",
                          "use an atomic integer or pointer");
    }
    return base.resolved = types_.qualified(type, base.qualifiers);
}

const DataType* Checker::derive_array(const DataType* element, Derivation& array) {
    require_complete(*element, array.span);
    if (!array.size) return types_.array_of(element, std::nullopt);
    ast::Expr& size = *array.size;
    check_integer(size);
    if (const std::optional<Word> length = constant_value(size)) {
        if (*length < (is_level() ? 1 : 0)) {
            throw SourceError(size.span, fmt::format("the size of an array cannot be {}", *length),
                              "use 1 or more");
        }
        require_size(static_cast<std::uint64_t>(*length), size.span);
        require_size(static_cast<std::uint64_t>(*length) * element->size(), size.span);
        return types_.array_of(element, static_cast<std::uint32_t>(*length));
    }
    if (at_.lengths == nullptr) (void)check_constant(size);
    DataType type = *types_.array_of(element, std::nullopt);
    type.variable_length = id_at<LengthId>(variable_lengths_++);
    cast(size, types_.of(Scalar::Long));
    at_.lengths->push_back({*type.variable_length, size});
    return types_.add(std::move(type));
}

const DataType* Checker::derive(const DataType* type, Derivation& derivation) {
    if (derivation.kind == Derivation::Kind::Pointer)
        return types_.qualified(types_.pointer_to(type), derivation.qualifiers);
    if (derivation.kind == Derivation::Kind::Array) return derive_array(type, derivation);
    if (type->is(Kind::Object) || type->is(Kind::Array) || type->is(Kind::Function)) {
        throw SourceError(
            derivation.span, "a function returns a value, or void",
            type->is(Kind::Object) ? "to give an object a value, write '= 1'" : "return a pointer");
    }
    DataType function;
    function.kind = Kind::Function;
    function.inner = type;
    function.is_variadic = derivation.is_variadic;
    function.has_prototype = derivation.has_prototype;
    // The length of one parameter may be another.
    Scope earlier;
    at_.scopes.push_back(&earlier);
    std::vector<ast::VariableLength>* const outer = at_.lengths;
    for (ast::Declaration& parameter : derivation.parameters) {
        at_.lengths = &parameter.lengths;
        std::vector<Derivation>& own = parameter.written.derivations;
        if (!own.empty() && own.back().kind == Derivation::Kind::Array) own.back().size.reset();
        const DataType* declared = resolve(parameter.written);
        if (declared->is(Kind::Array)) declared = types_.pointer_to(declared->inner);
        if (declared->is(Kind::Function)) declared = types_.pointer_to(declared);
        // Slides pass a semaphore by its name, and mean that very one.
        if (declared->is(Kind::Object) && is_level()) declared = types_.pointer_to(declared);
        if (declared->is(Kind::Void)) require_complete(*declared, parameter.name.span);
        parameter.type = declared;
        parameter.is_local = true;
        parameter.is_addressed = !declared->is_scalar();
        if (!parameter.name.text.empty()) declare(parameter.name, &parameter);
        if (parameter.name.text != "__arguments") function.parameters.push_back(declared);
    }
    at_.lengths = outer;
    at_.scopes.pop_back();
    return types_.add(std::move(function));
}

const DataType* Checker::type_of(ast::Function& function) {
    if (function.type == nullptr) function.type = resolve(function.written);
    return function.type;
}

const DataType* Checker::resolve_record(Specifier& base) {
    const std::string_view name = base.name.text;
    const auto find_in = [&](Scope& scope) {
        const auto found = scope.tags.find(name);
        return found == scope.tags.end() ? nullptr : &found->second;
    };
    const Tag* tag = find_in(*at_.scopes.back());
    if (!base.body && !(base.stands_alone && at_.body != nullptr)) {
        for (auto scope = at_.scopes.rbegin(); tag == nullptr && scope != at_.scopes.rend();
             ++scope)
            tag = find_in(**scope);
        if (tag == nullptr && !library_scope_.tags.contains(name))
            take_in(library::definition_of_tag(name), base.span);
        if (tag == nullptr) tag = find_in(library_scope_);
    }
    Tag made{};
    if (tag == nullptr) {
        DataType type;
        type.kind = Kind::Record;
        type.record = made.record = &types_.new_record();
        made.record->tag = name;
        made.record->is_union = base.kind == Specifier::Kind::Union;
        made.type = types_.add(std::move(type));
        // One that is first named among parameters is the one that the file defines later.
        Scope* home = base.body || at_.body != nullptr ? at_.scopes.back() : at_.scopes.front();
        if (!name.empty()) home->tags.emplace(name, made);
        tag = &made;
    }
    if (tag->record == nullptr || (base.body && tag->record->is_complete)) {
        throw SourceError(base.name.span, fmt::format("'{}' is already declared", name),
                          "give one of them another name");
    }
    if (base.body) lay_out(*tag->record, *base.body);
    return tag->type;
}

void Checker::lay_out(Record& record, std::vector<ast::Declaration>& members) {
    std::vector<ast::VariableLength>* const outer = std::exchange(at_.lengths, nullptr);
    std::vector<Member> laid;
    std::set<std::string_view> names;
    std::uint32_t size = 0;
    for (ast::Declaration& member : members) {
        if (member.kind == ast::Declaration::Kind::StaticAssert) {
            check_declaration(member, false);
            continue;
        }
        const DataType* type = resolve(member.written);
        if (member.kind == ast::Declaration::Kind::Tag &&
            (!type->is(Kind::Record) || !type->record->tag.empty()))
            continue;
        if (member.initializer) {
            throw SourceError(member.initializer->span, "a member takes no starting value here",
                              "give it where the variable is declared: = {1, 2}");
        }
        if (!member.name.text.empty() && !names.insert(member.name.text).second) {
            throw SourceError(member.name.span,
                              fmt::format("'{}' is already declared", member.name.text),
                              "give one of them another name");
        }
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
    int height = ++record.height;
    const NestingGuard guard(height, limits::kNesting,
                             members.empty() ? Span{} : members[0].name.span);
    record.members = std::move(laid);
    record.size = rounded_up(size, record.alignment);
    record.is_complete = true;
    at_.lengths = outer;
}

const DataType* Checker::resolve_enum(Specifier& base) {
    if (!base.body) {
        for (auto scope = at_.scopes.rbegin(); scope != at_.scopes.rend(); ++scope) {
            const auto found = (*scope)->tags.find(base.name.text);
            if (found != (*scope)->tags.end() && found->second.record == nullptr)
                return found->second.type;
        }
        return types_.of(Scalar::Int);
    }
    Word next = 0;
    bool is_signed = is_level();
    for (ast::Declaration& constant : *base.body) {
        if (constant.initializer) {
            check_integer(*constant.initializer);
            next = check_constant(*constant.initializer);
        }
        if (next < INT32_MIN || next > UINT32_MAX) {
            throw SourceError(constant.name.span, "an enum of more than 32 bits is not supported",
                              "use #define");
        }
        is_signed = is_signed || next < 0;
        const Scalar scalar = next > INT32_MAX && !is_level() ? Scalar::Unsigned : Scalar::Int;
        declare(constant.name, Constant{from_bits(next++, scalar), types_.of(scalar)});
    }
    const DataType* type = types_.of(is_signed ? Scalar::Int : Scalar::Unsigned);
    if (!base.name.text.empty()) at_.scopes.back()->tags[base.name.text] = {type, nullptr};
    return type;
}

const DataType* Checker::type_measured_by(ast::Expr& measure) {
    if (measure.written) {
        std::vector<ast::VariableLength> lengths;
        std::vector<ast::VariableLength>* const outer = std::exchange(at_.lengths, &lengths);
        const DataType* type = resolve(*measure.written);
        at_.lengths = outer;
        if (lengths.empty()) return type;
        throw SourceError(measure.span, "a variable length is supported only in a declaration",
                          "give the type a name with typedef, or multiply: n * sizeof(int)");
    }
    ast::Expr& operand = measure.operands.front();
    const bool was_unevaluated = std::exchange(at_.is_unevaluated, true);
    check_expression(operand);
    at_.is_unevaluated = was_unevaluated;
    // Truth values are shown as such, but in C they are ints.
    const bool is_truth =
        gives_bool(operand.operation) || operand.kind == ast::ExprKind::Conditional;
    return is_truth && operand.type->primitive == Type::Bool ? types_.of(Scalar::Int)
                                                             : operand.type;
}

}  // namespace interleave::lang
