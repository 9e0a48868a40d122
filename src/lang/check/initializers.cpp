#include "lang/check/initializers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "lang/check/declarations.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/initial_values.hpp"
#include "lang/check/members.hpp"
#include "lang/check/types.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

/// The values inside one pair of braces, and how far they have been used.
class InitialList {
public:
    explicit InitialList(std::span<const ast::Expr> values) : rest_(values) {}

    /// The next value's designator goes on from one that has just been followed.
    bool is_following = false;

    [[nodiscard]] bool is_done() const { return rest_.empty(); }
    /// Without the designators that have been followed.
    [[nodiscard]] const ast::Expr& front() const {
        return followed_ != nullptr ? *followed_ : rest_.front();
    }
    void follow_designator() { followed_ = &front().operands[1]; }
    const ast::Expr& take() {
        const ast::Expr& value = front();
        followed_ = nullptr;
        rest_ = rest_.subspan(1);
        return value;
    }

private:
    std::span<const ast::Expr> rest_;
    const ast::Expr* followed_ = nullptr;
};

bool takes_string(const DataType& type, const ast::Expr& value) {
    return value.kind == ExprKind::String && type.is(Kind::Array) && type.inner->is_integer() &&
           type.inner->size() == size_of(value.scalar);
}

Word letter_at(const ast::Expr& string, std::size_t index) {
    const std::size_t width = size_of(string.scalar);
    Word bits = 0;
    for (std::size_t byte = width; byte-- > 0;)
        bits = bits << 8U | static_cast<unsigned char>(string.name.text[index * width + byte]);
    return bits;
}

std::size_t count_of_parts(const DataType& type) {
    if (type.is(Kind::Record)) return type.record->members.size();
    return type.length.value_or(limits::kBlockBytes / std::max(type.inner->size(), 1U));
}

/// `type`, with room in its flexible array member up to the byte `end`.
const DataType* stretched(DataTypes& types, const DataType& type, std::uint32_t end) {
    Record& record = types.new_record();
    record = *type.record;
    Member& flexible = record.members.back();
    const DataType* element = flexible.type->inner;
    const std::uint32_t each = std::max(element->size(), 1U);
    flexible.type = types.array_of(element, (end - flexible.offset + each - 1) / each);
    record.size = flexible.offset + flexible.type->size();
    DataType larger = type;
    larger.record = &record;
    return types.add(std::move(larger));
}

void require_at_most(std::size_t most, const ast::Expr& braces, const DataType& object) {
    if (braces.operands.size() <= most) return;
    throw SourceError(braces.span,
                      fmt::format("these are too many values for a {}", name_of(object.primitive)),
                      "remove the extra ones");
}

/// Follows one initialiser through the parts of a type.
class Flattener {
public:
    Flattener(Unit& unit, Declaration& declaration, bool may_stretch)
        : unit_(unit), declaration_(declaration), values_(declaration), may_stretch_(may_stretch) {}

    [[nodiscard]] std::uint32_t end() const { return values_.end(); }

    /// Gives how many elements it came to.
    std::uint32_t initialise(const DataType& type, std::uint32_t offset, const ast::Expr& given) {
        const ast::Expr& value = is_literal_of(type, given) ? given.operands[0] : given;
        const bool is_braced = value.kind == ExprKind::Braces;
        if (is_braced && value.operands.size() == 1 &&
            (takes_string(type, value.operands[0]) || type.is_scalar()))
            return initialise(type, offset, value.operands[0]);
        values_.make_way(type, offset);
        if (takes_string(type, value)) return initialise_letters(type, offset, value);
        if (type.is(Kind::Object)) {
            initialise_object(type, offset, value);
        } else if (is_braced) {
            return initialise_list(type, offset, value.operands);
        } else if (type.is(Kind::Array)) {
            if (!type.length) require_complete(type, declaration_.span);
            throw SourceError(value.span, "an array takes its values in braces", "write {1, 2}");
        } else {
            declaration_.initials.push_back({offset, &type, check_as(unit_, value, &type)});
        }
        return 0;
    }

private:
    bool is_literal_of(const DataType& type, const ast::Expr& value) {
        return value.kind == ExprKind::Literal && type.is_aggregate() &&
               compatible(*resolve(unit_, *value.written), type);
    }

    void initialise_object(const DataType& type, std::uint32_t offset, const ast::Expr& value) {
        const bool lists_contents = type.primitive == Type::Queue && &type == declaration_.type &&
                                    unit_.at.body == nullptr && value.kind == ExprKind::Braces;
        if (lists_contents) {
            require_at_most(limits::kQueueCapacity, value, type);
            for (const ast::Expr& part : value.operands) {
                Expr item = check_as(unit_, part, unit_.types.of(Scalar::Int));
                declaration_.initials.push_back({offset, item.type, std::move(item)});
            }
        } else if (std::optional<Expr> start = check_object_start(unit_, type, value)) {
            declaration_.initials.push_back({offset, &type, std::move(*start)});
        }
    }

    std::uint32_t initialise_letters(const DataType& array, std::uint32_t offset,
                                     const ast::Expr& string) {
        const std::uint32_t width = array.inner->size();
        const auto length = static_cast<std::uint32_t>(string.name.text.size() / width);
        if (!array.length) values_.reach(offset + (length + 1) * width);
        if (array.length && length > *array.length) {
            throw SourceError(
                string.span,
                fmt::format("this string does not fit in {} characters", *array.length),
                "make the array larger");
        }
        for (std::uint32_t i = 0; i < length; ++i) {
            const Word letter = from_bits(letter_at(string, i), array.inner->scalar);
            declaration_.initials.push_back(
                {offset + i * width, array.inner, make_constant(letter, string.span, array.inner)});
        }
        return length + 1;
    }

    std::uint32_t initialise_list(const DataType& type, std::uint32_t offset,
                                  std::span<const ast::Expr> values) {
        InitialList list(values);
        const std::uint32_t count =
            type.is_aggregate() ? initialise_parts(type, offset, list, true) : 0;
        if (list.is_done()) return count;
        const bool took_none = &list.front() == values.data();
        throw SourceError(
            (took_none && values.size() > 1 ? values[1] : list.front()).span,
            fmt::format("'{}' has room for {}, but is given {} values", declaration_.name,
                        type.is_aggregate() ? count_of_parts(type) : 1, values.size()),
            "remove the extra values, or make the array larger");
    }

    std::size_t designated_index(const DataType& array, const ast::Expr& written) {
        const Expr index = check_integer(unit_, written);
        const auto part = static_cast<std::uint64_t>(as_constant(index));
        if (part < count_of_parts(array)) return static_cast<std::size_t>(part);
        throw SourceError(index.span, "this index is out of range", "make the array larger");
    }

    /// Follows the next designator. Of a range, it also gives all but the last element their value.
    std::size_t designated_part(const DataType& type, std::uint32_t offset, InitialList& list) {
        const ast::Expr& designator = list.front().operands[0];
        if ((designator.kind == ExprKind::Index) != type.is(Kind::Array) || !type.is_aggregate()) {
            throw SourceError(designator.span, fmt::format("'{}' has no such part", type.text()),
                              "use [index] in an array, and .name in a struct");
        }
        if (type.is(Kind::Record)) {
            const std::size_t part = member_holding(type, designator.name);
            // An unnamed member is followed into with the same designator.
            if (!type.record->members[part].name.empty()) list.follow_designator();
            return part;
        }
        const std::size_t first = designated_index(type, designator.operands[0]);
        const std::size_t last = designator.operands.size() == 1
                                     ? first
                                     : designated_index(type, designator.operands[1]);
        if (last < first)
            throw SourceError(designator.span, "this range is empty", "put the lower index first");
        list.follow_designator();
        const DataType& element = *type.inner;
        for (std::size_t part = first; part < last; ++part) {
            const auto at = static_cast<std::uint32_t>(offset + part * element.size());
            values_.count_repeat(list.front());
            InitialList alone({&list.front(), 1});
            initialise_next(element, at, alone);
            values_.require_repeatable(at, element.size());
        }
        return last;
    }

    std::uint32_t initialise_parts(const DataType& type, std::uint32_t offset, InitialList& list,
                                   bool is_braced) {
        const NestingGuard guard = unit_.nest(declaration_.span);
        const std::size_t count = count_of_parts(type);
        const bool is_array = type.is(Kind::Array);
        const bool is_union = !is_array && type.record->is_union;
        std::size_t reached = 0;
        for (std::size_t part = 0; !list.is_done();) {
            if (list.front().kind == ExprKind::Designated) {
                if (!is_braced && !std::exchange(list.is_following, false)) break;
                part = designated_part(type, offset, list);
            }
            if (part >= count) break;
            if (is_union) values_.choose_member(*type.record, offset, part);
            const DataType& inner = is_array ? *type.inner : *type.record->members[part].type;
            const auto at = static_cast<std::uint32_t>(
                offset + (is_array ? part * inner.size() : type.record->members[part].offset));
            if (!inner.is_complete() && !(may_stretch_ && &type == declaration_.type)) {
                throw SourceError(list.front().span,
                                  "values for a flexible array member are supported only in a "
                                  "static or global struct",
                                  "give the array a size");
            }
            initialise_next(inner, at, list);
            reached = std::max(reached, ++part);
            if (is_union) part = count;
        }
        return static_cast<std::uint32_t>(reached);
    }

    /// Whether the value is for all of the type, and not just for its first part.
    bool is_whole(const DataType& type, const ast::Expr& value) {
        if (!type.is_aggregate() || value.kind == ExprKind::Braces) return true;
        if (value.kind == ExprKind::String) return takes_string(type, value);
        if (value.kind == ExprKind::Literal) return is_literal_of(type, value);
        return value.kind != ExprKind::Designated &&
               compatible(*look_ahead(unit_, value).type, type) && type.is(Kind::Record);
    }

    void initialise_next(const DataType& type, std::uint32_t offset, InitialList& list) {
        list.is_following = list.front().kind == ExprKind::Designated;
        if (list.is_following && !type.is_aggregate()) designated_part(type, offset, list);
        if (is_whole(type, list.front()) || (type.size() == 0 && type.is_complete())) {
            initialise(type, offset, list.take());
        } else {
            initialise_parts(type, offset, list, false);
        }
        values_.reach(offset + type.size());
    }

    Unit& unit_;
    Declaration& declaration_;
    InitialValues values_;
    bool may_stretch_;
};

}  // namespace

const DataType* check_initializer(Unit& unit, Declaration& declaration, const ast::Expr& value,
                                  bool may_stretch) {
    const DataType& type = *declaration.type;
    if (type.is_variable()) {
        throw SourceError(value.span, "an array of variable length takes no starting values",
                          "fill it in a loop");
    }
    if (!type.is(Kind::Array)) require_complete(type, declaration.span);
    declaration.has_initializer = true;
    declaration.fills = unit.is_level() && type.is(Kind::Array) && type.length &&
                        !type.element().is(Kind::Record) && value.kind != ExprKind::Braces &&
                        !takes_string(type, value);
    Flattener flattener(unit, declaration, may_stretch);
    const std::uint32_t count =
        flattener.initialise(declaration.fills ? type.element() : type, 0, value);
    if (type.is(Kind::Record) && flattener.end() > type.size())
        return stretched(unit.types, type, flattener.end());
    if (type.is(Kind::Array) && !type.length && count > 0)
        declaration.type = unit.types.array_of(type.inner, count);
    return declaration.type;
}

std::optional<Expr> check_object_start(Unit& unit, const DataType& type, const ast::Expr& value) {
    if (value.kind == ExprKind::Braces) {
        require_at_most(1, value, type);
        if (value.operands.empty()) return std::nullopt;
        return check_object_start(unit, type, value.operands[0]);
    }
    if (unit.is_level() && !row_of(type.primitive).start) {
        throw SourceError(value.span,
                          fmt::format("a {} takes no starting value", name_of(type.primitive)),
                          "remove the value");
    }
    Expr start = check_expression(unit, value);
    if (start.type->is(Kind::Object) && !unit.is_level()) {
        throw SourceError(start.span,
                          fmt::format("copying a {} is not supported", name_of(type.primitive)),
                          "a copy would be another object; keep a pointer to this one");
    }
    return as_integer(unit, std::move(start));
}

Expr check_literal(Unit& unit, const ast::Expr& literal) {
    const Span span = literal.span;
    const DataType* type = type_measured_by(unit, literal);
    const bool is_global = unit.at.body == nullptr;
    Declaration& made =
        is_global ? unit.new_declaration({"__value", span}, type) : new_temporary(unit, type, span);
    const DataType* block = check_initializer(unit, made, literal.operands[0], is_global);
    require_complete(*made.type, span);
    made.escapes = true;
    Expr pointer{checked::Literal{&made}, span, unit.types.of(Scalar::Pointer)};
    if (is_global) {
        Site site{Site::Kind::Global, "value", block, span};
        site.fills = fills_of(made);
        site.is_hidden = true;
        pointer.node =
            checked::Constant{pointer_to(block_at(unit.storage.add_site(std::move(site))))};
    }
    return {checked::Indirect{std::move(pointer)}, span, made.type};
}

}  // namespace interleave::lang::check
