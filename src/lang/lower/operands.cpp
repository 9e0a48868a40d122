#include "lang/lower/operands.hpp"

#include <algorithm>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"

namespace interleave::lang::lower {
namespace {

bool may_change(const Draft& draft, const Operand& value) {
    return value.kind == Operand::Kind::Local && !draft.out.local(value).is_addressed;
}

bool may_assign(const Expr& expr) {
    return any_part(expr, [](const Expr& part) {
        return part.node.is<checked::Assign, checked::Update, checked::ByName, checked::Statements,
                            checked::AtomicCall>();
    });
}

}  // namespace

bool assigns_after(const Expr& parent, const Expr& operand) {
    const std::vector<const Expr*> all = operands_of(parent);
    return std::any_of(std::ranges::find(all, &operand) + 1, all.end(),
                       [](const Expr* later) { return may_assign(*later); });
}

Operand lower_kept(Draft& draft, const Expr& part, bool is_at_risk, Span span) {
    const Operand value = lower_value(draft, part);
    return is_at_risk && may_change(draft, value) ? copy_to_register(draft, value, span) : value;
}

Operand lower_operand(Draft& draft, const Expr& parent, const Expr& operand) {
    const Operand value = lower_value(draft, operand);
    return may_change(draft, value) && assigns_after(parent, operand)
               ? copy_to_register(draft, value, operand.span)
               : value;
}

Operand lower_argument(Draft& draft, const Expr& call, std::span<const Expr> arguments,
                       std::size_t i) {
    return i < arguments.size() ? lower_operand(draft, call, arguments[i]) : Operand{};
}

std::vector<Operand> lower_operands(Draft& draft, const Expr& parent) {
    std::vector<Operand> values;
    for (const Expr* operand : operands_of(parent))
        values.push_back(lower_operand(draft, parent, *operand));
    return values;
}

}  // namespace interleave::lang::lower
