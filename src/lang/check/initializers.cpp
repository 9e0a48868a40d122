// Starting values: braces and designators, flattened to one value for each offset.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/members.hpp"
#include "lang/parse/nodes.hpp"

namespace interleave::lang {

using ast::Declaration;
using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

/// The values inside one pair of braces, and how far they have been used.
struct Checker::InitialList {
    std::vector<Expr>& values;
    std::size_t next = 0;
    /// The next value's designator goes on from one that has just been followed.
    bool is_following = false;

    [[nodiscard]] bool is_done() const { return next == values.size(); }
    [[nodiscard]] Expr& front() const { return values[next]; }
};

namespace {

bool takes_string(const DataType& type, const Expr& value) {
    return value.kind == ExprKind::String && type.is(Kind::Array) && type.inner->is_integer() &&
           type.inner->size() == size_of(value.letter);
}

Word letter_at(const Expr& string, std::size_t index) {
    const std::size_t width = size_of(string.letter);
    Word bits = 0;
    for (std::size_t byte = width; byte-- > 0;)
        bits = bits << 8U | static_cast<unsigned char>(string.name.text[index * width + byte]);
    return bits;
}

bool is_range(const Expr& designated) {
    return designated.operands[0].operands.size() == 2;
}

std::size_t count_of_parts(const DataType& type) {
    if (type.is(Kind::Record)) return type.record->members.size();
    return type.length.value_or(limits::kBlockBytes / std::max(type.inner->size(), 1U));
}

}  // namespace

void Checker::check_initializer(Declaration& declaration) {
    const DataType& type = *declaration.type;
    if (!declaration.initializer) {
        if (!is_level() || !type.element().qualifiers.is_const) return;
        throw SourceError(declaration.name.span, "a constant needs a value",
                          fmt::format("write {} = 1", declaration.name.text));
    }
    Expr& value = *declaration.initializer;
    if (type.is_variable()) {
        throw SourceError(value.span, "an array of variable length takes no starting values",
                          "fill it in a loop");
    }
    if (!type.is(Kind::Array)) require_complete(type, declaration.name.span);
    declaration.fills = is_level() && type.is(Kind::Array) && type.length &&
                        !type.element().is(Kind::Record) && value.kind != ExprKind::Braces &&
                        !takes_string(type, value);
    InitialValues values(declaration);
    const std::uint32_t count =
        initialise(values, declaration.fills ? type.element() : type, 0, value);
    if (type.is(Kind::Record) && values.end() > type.size())
        declaration.stretched = stretched(type, values.end());
    if (type.is(Kind::Array) && !type.length && count > 0)
        declaration.type = types_.array_of(type.inner, count);
}

const DataType* Checker::stretched(const DataType& type, std::uint32_t end) {
    Record& record = types_.new_record();
    record = *type.record;
    Member& flexible = record.members.back();
    const DataType* element = flexible.type->inner;
    const std::uint32_t each = std::max(element->size(), 1U);
    flexible.type = types_.array_of(element, (end - flexible.offset + each - 1) / each);
    record.size = flexible.offset + flexible.type->size();
    DataType larger = type;
    larger.record = &record;
    return types_.add(std::move(larger));
}

void Checker::initialise_object(Declaration& into, const DataType& type, std::uint32_t offset,
                                Expr& value) {
    if (value.kind == ExprKind::Braces) {
        const bool lists =
            type.primitive == Type::Queue && &type == into.type && at_.body == nullptr;
        if (value.operands.size() > (lists ? limits::kQueueCapacity : 1)) {
            throw SourceError(
                value.span,
                fmt::format("these are too many values for a {}", name_of(type.primitive)),
                "remove the extra ones");
        }
        for (Expr& part : value.operands) {
            if (!lists) return initialise_object(into, type, offset, part);
            convert(part, types_.of(Scalar::Int));
            into.initials.push_back({offset, part.type, std::move(part)});
        }
        return;
    }
    if (is_level() && !row_of(type.primitive).start) {
        throw SourceError(value.span,
                          fmt::format("a {} takes no starting value", name_of(type.primitive)),
                          "remove the value");
    }
    check_expression(value);
    if (value.type->is(Kind::Object) && !is_level()) {
        throw SourceError(value.span,
                          fmt::format("copying a {} is not supported", name_of(type.primitive)),
                          "a copy would be another object; keep a pointer to this one");
    }
    check_integer(value);
    into.initials.push_back({offset, &type, std::move(value)});
}

std::uint32_t Checker::initialise(InitialValues& into, const DataType& type, std::uint32_t offset,
                                  Expr& value) {
    Declaration& declaration = into.declaration;
    if (value.kind == ExprKind::Literal && value.type == nullptr && type.is_aggregate() &&
        compatible(*resolve(*value.written), type))
        ast::lift(value);
    if (value.kind == ExprKind::Braces && value.operands.size() == 1 &&
        (takes_string(type, value.operands[0]) || type.is_scalar())) {
        return initialise(into, type, offset, value.operands[0]);
    }
    into.make_way(type, offset);
    if (type.is(Kind::Object)) {
        initialise_object(declaration, type, offset, value);
    } else if (takes_string(type, value)) {
        const std::uint32_t width = type.inner->size();
        const auto length = static_cast<std::uint32_t>(value.name.text.size() / width);
        if (!type.length) into.reach(offset + (length + 1) * width);
        if (type.length && length > *type.length) {
            throw SourceError(
                value.span, fmt::format("this string does not fit in {} characters", *type.length),
                "make the array larger");
        }
        for (std::uint32_t i = 0; i < length; ++i) {
            const Word letter = from_bits(letter_at(value, i), type.inner->scalar);
            declaration.initials.push_back({offset + i * width, type.inner,
                                            ast::make_constant(letter, value.span, type.inner)});
        }
        return length + 1;
    } else if (value.kind == ExprKind::Braces) {
        InitialList list{value.operands};
        const std::uint32_t count =
            type.is_aggregate() ? initialise_parts(into, type, offset, list, true) : 0;
        if (list.is_done()) return count;
        const std::size_t room = type.is_aggregate() ? count_of_parts(type) : 1;
        throw SourceError(list.values[std::max<std::size_t>(list.next, 1)].span,
                          fmt::format("'{}' has room for {}, but is given {} values",
                                      declaration.name.text, room, list.values.size()),
                          "remove the extra values, or make the array larger");
    } else if (type.is(Kind::Array)) {
        if (!type.length) require_complete(type, declaration.name.span);
        throw SourceError(value.span, "an array takes its values in braces", "write {1, 2}");
    } else {
        convert(value, &type);
        declaration.initials.push_back({offset, &type, std::move(value)});
    }
    return 0;
}

std::size_t Checker::designated_index(const DataType& array, Expr& index) {
    check_integer(index);
    const auto part = static_cast<std::uint64_t>(check_constant(index));
    if (part < count_of_parts(array)) return static_cast<std::size_t>(part);
    throw SourceError(index.span, "this index is out of range", "make the array larger");
}

std::size_t Checker::designated_part(const DataType& type, Expr& designated) {
    Expr& designator = designated.operands[0];
    if ((designator.kind == ExprKind::Index) != type.is(Kind::Array) || !type.is_aggregate()) {
        throw SourceError(designator.span, fmt::format("'{}' has no such part", type.text()),
                          "use [index] in an array, and .name in a struct");
    }
    std::size_t part = 0;
    if (type.is(Kind::Array)) {
        part = designated_index(type, designator.operands[0]);
    } else {
        part = member_holding(type, designator.name);
        // An unnamed member is followed into with the same designator.
        if (type.record->members[part].name.empty()) return part;
    }
    ast::lift(designated, 1);
    return part;
}

std::size_t Checker::initialise_range(InitialValues& into, const DataType& array,
                                      std::uint32_t offset, Expr& designated) {
    Expr& range = designated.operands[0];
    const std::size_t first = designated_index(array, range.operands[0]);
    const std::size_t last = designated_index(array, range.operands[1]);
    if (last < first)
        throw SourceError(range.span, "this range is empty", "put the lower index first");
    ast::lift(designated, 1);
    const DataType& element = *array.inner;
    for (std::size_t part = first; part < last; ++part) {
        const auto at = static_cast<std::uint32_t>(offset + part * element.size());
        std::vector<Expr> copy{into.copy_for_range(designated)};
        InitialList list{copy};
        initialise_next(into, element, at, list);
        into.require_repeatable(at, element.size());
    }
    return last;
}

std::uint32_t Checker::initialise_parts(InitialValues& into, const DataType& type,
                                        std::uint32_t offset, InitialList& list, bool is_braced) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, into.declaration.name.span);
    const std::size_t count = count_of_parts(type);
    std::size_t reached = 0;
    for (std::size_t part = 0; !list.is_done();) {
        const bool is_designated = list.front().kind == ExprKind::Designated;
        if (is_designated && !is_braced && !std::exchange(list.is_following, false)) break;
        const bool is_array = type.is(Kind::Array);
        if (is_designated) {
            part = is_array && is_range(list.front())
                       ? initialise_range(into, type, offset, list.front())
                       : designated_part(type, list.front());
        }
        if (part >= count) break;
        if (!is_array && type.record->is_union) into.choose_member(*type.record, offset, part);
        const DataType& inner = is_array ? *type.inner : *type.record->members[part].type;
        const auto at = static_cast<std::uint32_t>(
            offset + (is_array ? part * inner.size() : type.record->members[part].offset));
        const bool can_stretch = &type == into.declaration.type && at_.body == nullptr &&
                                 into.declaration.storage != Declaration::Storage::ThreadLocal;
        if (!inner.is_complete() && !can_stretch) {
            throw SourceError(list.front().span,
                              "values for a flexible array member are supported only in a static "
                              "or global struct",
                              "give the array a size");
        }
        initialise_next(into, inner, at, list);
        reached = std::max(reached, ++part);
        if (!is_array && type.record->is_union) part = count;
    }
    return static_cast<std::uint32_t>(reached);
}

void Checker::initialise_next(InitialValues& into, const DataType& type, std::uint32_t offset,
                              InitialList& list) {
    Expr& value = list.front();
    list.is_following = value.kind == ExprKind::Designated;
    if (list.is_following && !type.is_aggregate()) designated_part(type, value);
    bool is_whole =
        !type.is_aggregate() || value.kind == ExprKind::Braces || takes_string(type, value);
    if (!is_whole && value.kind == ExprKind::Literal && value.type == nullptr) {
        is_whole = compatible(*resolve(*value.written), type);
    } else if (!is_whole && value.kind != ExprKind::String && value.kind != ExprKind::Designated) {
        check_expression(value);
        is_whole = type.is(Kind::Record) && compatible(*value.type, type);
    }
    if (is_whole || (type.size() == 0 && type.is_complete())) {
        initialise(into, type, offset, list.values[list.next++]);
    } else {
        initialise_parts(into, type, offset, list, false);
    }
    into.reach(offset + type.size());
}

void Checker::check_literal(Expr& literal) {
    const DataType* type = type_measured_by(literal);
    Declaration& made =
        at_.body != nullptr ? new_temporary(type, literal.span) : file_.temporaries.emplace_back();
    made.name = {"__value", literal.span};
    made.type = type;
    made.initializer = std::move(literal.operands[0]);
    literal.operands.clear();
    check_initializer(made);
    require_complete(*made.type, literal.span);
    Expr pointer = ast::make_node(ExprKind::Literal, literal.span);
    pointer.local = &made;
    pointer.type = types_.of(Scalar::Pointer);
    made.escapes = true;
    if (at_.body == nullptr) {
        Site site{Site::Kind::Global, "value",
                  made.stretched != nullptr ? made.stretched : made.type, literal.span};
        site.fills = fills_of(made);
        site.is_hidden = true;
        pointer = ast::make_constant(pointer_to(block_at(add_site(std::move(site)))), literal.span,
                                     pointer.type);
    }
    literal = ast::make_node(ExprKind::Indirect, literal.span, std::move(pointer));
    literal.type = made.type;
}

}  // namespace interleave::lang
