#include "lang/lower/places.hpp"

#include <cstdint>
#include <string>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/locals.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/operands.hpp"

namespace interleave::lang::lower {
namespace {

/// The place that a parameter of the library stands for; null for any other pointer.
const Target* passed_by_name(const Draft& draft, const Expr& pointer) {
    const Declaration* parameter = local_of(pointer);
    return parameter != nullptr && parameter->is_place ? &draft.bound.places.at(parameter)
                                                       : nullptr;
}

Operand address_in(Draft& draft, const checked::Local& local, const Expr& place,
                   std::uint32_t bound) {
    const Operand start = draft.bound.locals.at(local.declaration);
    if (!local.index) return start;
    return advance(draft, start, lower_value(draft, *local.index),
                   size_in_bytes(draft, *place.type, place.span), bound, place.span);
}

/// What `target` is shown as.
std::string name_of_place(const Draft& draft, const Expr& place, const Target& target) {
    if (draft.in_library() || draft.out.is_whole_macro(place.span)) return target.name;
    const std::string text = single_line(draft.program.source.text(place.span));
    // A pointer that was passed where its object is meant.
    const auto* indirect = place.node.as<checked::Indirect>();
    const bool is_pointer =
        indirect != nullptr && indirect->pointer->span == place.span &&
        !indirect->pointer->node.is<checked::Constant, checked::OwnBlock, checked::Element>();
    return is_pointer ? "*" + text : text;
}

}  // namespace

Target lower_place(Draft& draft, const Expr& expr, bool is_at_risk) {
    Target target{Target::Kind::Shared, expr.type, expr.span};
    if (expr.type->qualifiers.is_atomic) target.order = Order::SequentiallyConsistent;
    const auto index_of_element = [&](const checked::Box<Expr>& index) {
        return index ? lower_kept(draft, *index, is_at_risk, expr.span) : Operand{};
    };
    Order asked = Order::Plain;
    if (const auto* indirect = expr.node.as<checked::Indirect>()) {
        const auto offset = static_cast<std::uint32_t>(indirect->offset);
        if (const Target* passed = passed_by_name(draft, *indirect->pointer)) {
            target = *passed;
            target.place.offset += offset;
            if (!target.type->is(Kind::Object) || !expr.type->is(Kind::Object))
                target.type = expr.type;
            return target;
        }
        target = target_at(draft, lower_kept(draft, *indirect->pointer, is_at_risk, expr.span),
                           offset, expr.type, expr.span);
        asked = indirect->order;
    } else if (const auto* shared = expr.node.as<checked::Shared>()) {
        target.place = {shared->variable, 0, index_of_element(shared->index)};
        asked = shared->order;
    } else {
        const auto& local = std::get<checked::Local>(expr.node);
        const std::uint32_t length = local.declaration->type->length.value_or(1);
        if (local.declaration->is_addressed) {
            target =
                target_at(draft, address_in(draft, local, expr, length), 0, expr.type, expr.span);
        } else {
            target.kind = local.index ? Target::Kind::Element : Target::Kind::Slot;
            target.place.index = index_of_element(local.index);
            target.local = draft.bound.locals.at(local.declaration);
            target.length = length;
        }
        asked = local.order;
    }
    if (asked != Order::Plain) target.order = asked;
    if (target.kind == Target::Kind::Indirect) target.name = name_of_place(draft, expr, target);
    return target;
}

Target lower_target(Draft& draft, const Expr& parent, const Expr& place) {
    return lower_place(draft, place, assigns_after(parent, place));
}

Operand lower_address(Draft& draft, const Expr& place) {
    const auto* local = place.node.as<checked::Local>();
    // With no bound, since one past the end may be pointed to.
    return local != nullptr && local->index ? address_in(draft, *local, place, 0)
                                            : address_of(draft, lower_place(draft, place));
}

Target place_behind(Draft& draft, const Expr& pointer, Operand value, const DataType& wanted) {
    if (const Target* passed = passed_by_name(draft, pointer)) return *passed;
    const bool is_object = pointer.type->is(Kind::Pointer) &&
                           pointer.type->inner->is(Kind::Object) && wanted.is(Kind::Object);
    Target target =
        target_at(draft, value, 0, is_object ? pointer.type->inner : &wanted, pointer.span);
    if (!draft.in_library() && !pointer.node.is<checked::Cast>() &&
        !draft.out.is_whole_macro(pointer.span)) {
        const std::string text = single_line(draft.program.source.text(pointer.span));
        target.name = pointer.node.is<checked::Element>() ? "*(" + text + ")" : "*" + text;
    }
    return target;
}

}  // namespace interleave::lang::lower
