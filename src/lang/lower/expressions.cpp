#include "lang/lower/expressions.hpp"

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/builtins.hpp"
#include "lang/lower/calls.hpp"
#include "lang/lower/locals.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/operands.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/places.hpp"
#include "lang/lower/statements.hpp"
#include "lang/lower/updates.hpp"

namespace interleave::lang::lower {
namespace {

Operand register_for(Draft& draft, const Expr& expr) {
    return expr.type->is(Kind::Void) ? Operand{}
                                     : draft.out.new_register(scalar_of(*expr.type), expr.span);
}

/// A Conditional, or the value of a test.
Operand lower_choice(Draft& draft, const Expr& expr) {
    const auto* choice = expr.node.as<checked::Conditional>();
    const Operand result = register_for(draft, expr);
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Label then = draft.out.new_label();
    const Label otherwise = draft.out.new_label();
    const Label end = draft.out.new_label();
    lower_condition(draft, choice != nullptr ? *choice->test : expr, then, otherwise);
    for (const bool holds : {true, false}) {
        draft.out.place(holds ? then : otherwise);
        if (choice == nullptr) {
            move(draft, result, Operand::constant(Word{holds}, Scalar::Bool), expr.span);
        } else if (const Expr& chosen = holds ? *choice->then : *choice->otherwise;
                   result.present()) {
            move(draft, result, lower_value(draft, chosen), expr.span);
        } else {
            lower_effect(draft, chosen);
        }
        draft.out.jump(end);
        draft.out.around.used_registers = free_from;
    }
    draft.out.place(end);
    return result;
}

Operand lower_statements(Draft& draft, const Expr& expr) {
    const Operand result = register_for(draft, expr);
    const Surroundings outside = draft.out.around;
    draft.blocks.push_back({OpenBlock::Kind::Plain, outside});
    const std::vector<Stmt>& statements = contents_of(*statements_in(expr));
    for (const Stmt& statement : statements) {
        if (&statement != &statements.back() || !result.present()) {
            lower_statement(draft, statement);
        } else {
            move(draft, result,
                 lower_value(draft, std::get<checked::Evaluate>(statement.node).expr),
                 statement.span);
        }
    }
    draft.blocks.pop_back();
    draft.out.around = outside;
    return result;
}

Operand lower_read(Draft& draft, const Expr& place) {
    if (const auto found = draft.hoisted.find(&place); found != draft.hoisted.end())
        return found->second;
    if (const auto* indirect = place.node.as<checked::Indirect>();
        indirect != nullptr && place.type->is(Kind::Void))
        return lower_value(draft, *indirect->pointer);
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Target target = lower_place(draft, place);
    if (!place.type->is_scalar())
        return target.kind == Target::Kind::Indirect ? address_of(draft, target) : Operand{};
    draft.out.around.used_registers = free_from;
    return load(draft, target);
}

/// `right` is null for a unary operator.
Operand lower_operator(Draft& draft, const Expr& expr, const Expr& left, const Expr* right) {
    if (short_circuits(expr)) return lower_choice(draft, expr);
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Operand a = lower_operand(draft, expr, left);
    const Operand b = right != nullptr ? lower_value(draft, *right) : Operand{};
    Operand result = calculate(draft, operator_of(expr), a, b, free_from, expr.span);
    result.scalar = expr.type->scalar;
    return result;
}

/// Each value is read once, from left to right; then the first pair that differs decides.
void lower_ordering(Draft& draft, const Expr& expr, Label if_true, Label if_false) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    const std::vector<Operand> values = lower_operands(draft, expr);
    const std::size_t length = values.size() / 2;
    for (std::size_t i = 0; i < length; ++i) {
        const Label decides = draft.out.new_label();
        const Label ties = draft.out.new_label();
        if (i + 1 < length)
            branch(draft, Operator::NotEqual, values[i], values[length + i], expr.span, decides,
                   ties);
        draft.out.place(decides);
        branch(draft, operator_of(expr), values[i], values[length + i], expr.span, if_true,
               if_false);
        draft.out.place(ties);
    }
    draft.out.around.used_registers = free_from;
}

}  // namespace

Operand lower_value(Draft& draft, const Expr& expr) {
    const Span span = expr.span;
    const NestingGuard guard = draft.nest(span);
    if (const auto value = constant_value(expr, draft.thread_index))
        return Operand::constant(*value, scalar_of(*expr.type));
    if (is_place(expr)) return lower_read(draft, expr);
    return std::visit(
        checked::Cases{
            [&](const checked::AddressOf& address) { return lower_address(draft, *address.place); },
            [&](const checked::Element& element) {
                const Operand start = lower_operand(draft, expr, *element.start);
                const Operand count = lower_operand(draft, expr, *element.index);
                return advance(draft, start, count, lower_value(draft, *element.size),
                               element.bound, span);
            },
            [&](const checked::OwnBlock& own) {
                const Operand pointer = draft.out.new_register(Scalar::Pointer, span);
                Op& op = emit(draft, OpCode::OwnBlock, span);
                op.extent = static_cast<std::uint32_t>(own.site);
                return op.result = pointer;
            },
            [&](const checked::Literal& literal) {
                fill_block(draft, *literal.temporary);
                return draft.bound.locals.at(literal.temporary);
            },
            [&](const checked::SizeOf& size) {
                return convert(draft, size_in_bytes(draft, *size.measured, span), expr.type->scalar,
                               span);
            },
            [&](const checked::Cast& cast) {
                if (!expr.type->is(Kind::Void))
                    return convert(draft, lower_value_for(draft, *cast.operand, {expr.type, {}}),
                                   expr.type->scalar, span);
                lower_effect(draft, *cast.operand);
                return Operand{};
            },
            [&](const checked::Unary& unary) {
                return lower_operator(draft, expr, *unary.operand, nullptr);
            },
            [&](const checked::Binary& binary) {
                return lower_operator(draft, expr, *binary.left, &*binary.right);
            },
            [&](const checked::Ordering&) { return lower_choice(draft, expr); },
            [&](const checked::Conditional&) { return lower_choice(draft, expr); },
            [&](const checked::Comma& comma) {
                lower_effect(draft, *comma.effect);
                return lower_value(draft, *comma.value);
            },
            [&](const checked::Assign& assign) {
                return lower_assignment(draft, expr, assign, true);
            },
            [&](const checked::Update& update) { return lower_update(draft, expr, update, true); },
            [&](const checked::Statements&) { return lower_statements(draft, expr); },
            [&](const checked::Task& task) { return lower_task(draft, task, span); },
            [&](const checked::IsAsked&) {
                return Operand::constant(Word{draft.function.result.present()}, Scalar::Bool);
            },
            [&](const checked::FunctionCall& call) { return lower_call(draft, expr, call, true); },
            [&](const checked::PointerCall& call) { return lower_pointer_call(draft, expr, call); },
            [&](const checked::BuiltinCall& call) {
                return lower_builtin(draft, expr, call, true);
            },
            [&](const checked::AtomicCall& call) { return lower_atomic_call(draft, expr, call); },
            [&](const checked::Note& note) {
                lower_note(draft, note, span);
                return Operand::constant(0);
            },
            // The other kinds are constants, or arguments that their calls take apart.
            [&](const auto& /*thread_index*/) -> Operand {
                throw SourceError(span, "'id' has a value only in a thread", "use a number here");
            }},
        expr.node);
}

Operand lower_value_for(Draft& draft, const Expr& expr, Purpose pointer) {
    const auto* cast = expr.node.as<checked::Cast>();
    const Expr& source = cast != nullptr ? *cast->operand : expr;
    const auto* call = source.node.as<checked::FunctionCall>();
    if (call == nullptr || !source.type->is(Kind::Pointer) || !pointer.type->is(Kind::Pointer))
        return lower_value(draft, expr);
    const Purpose outer = draft.purpose;
    const DataType* held =
        pointer.type->inner->is_complete() ? pointer.type->inner : expr.type->inner;
    // A function that gives a typed pointer says for itself what it allocates.
    if (!source.type->inner->is(Kind::Void) && !call->function->in_library) {
        draft.purpose = {};
    } else if (held != nullptr && held->is_complete()) {
        draft.purpose = {held,
                         pointer.name.empty() || draft.in_library() ? outer.name : pointer.name};
    }
    const Operand value = lower_value(draft, source);
    draft.purpose = outer;
    return convert(draft, value, scalar_of(*expr.type), expr.span);
}

void lower_effect(Draft& draft, const Expr& expr) {
    const NestingGuard guard = draft.nest(expr.span);
    const ScopedValue registers(draft.out.around.used_registers, draft.out.around.used_registers);
    std::visit(
        checked::Cases{
            [&](const checked::Assign& assign) { lower_assignment(draft, expr, assign, false); },
            [&](const checked::Update& update) { lower_update(draft, expr, update, false); },
            [&](const checked::Comma& comma) {
                lower_effect(draft, *comma.effect);
                lower_effect(draft, *comma.value);
            },
            [&](const checked::FunctionCall& call) {
                const ScopedValue extra(draft.out.around.is_extra,
                                        draft.out.around.is_extra || call.is_extra);
                lower_call(draft, expr, call, false);
            },
            [&](const checked::BuiltinCall& call) { lower_builtin(draft, expr, call, false); },
            [&](const checked::Cast& cast) { lower_effect(draft, *cast.operand); },
            [&](const checked::Conditional& choice) {
                const bool only_gives_a_code = draft.in_library() && constant_value(*choice.then) &&
                                               constant_value(*choice.otherwise);
                if (only_gives_a_code) return lower_effect(draft, *choice.test);
                lower_value(draft, expr);
            },
            [&](const auto& /*other*/) { lower_value(draft, expr); }},
        expr.node);
}

void lower_condition(Draft& draft, const Expr& expr, Label if_true, Label if_false) {
    const NestingGuard guard = draft.nest(expr.span);
    // As in `do { ... } while (0)`. A level has always taken a step for it.
    if (draft.program.dialect == Dialect::C) {
        if (const auto value = constant_value(expr))
            return draft.out.jump(*value != 0 ? if_true : if_false);
    }
    const Operator operation = operator_of(expr);
    if (operation == Operator::Not)
        return lower_condition(draft, *std::get<checked::Unary>(expr.node).operand, if_false,
                               if_true);
    if (expr.node.is<checked::Ordering>()) return lower_ordering(draft, expr, if_true, if_false);
    const auto* binary = expr.node.as<checked::Binary>();
    if (binary != nullptr && short_circuits(expr)) {
        const Label second = draft.out.new_label();
        const bool is_and = operation == Operator::And;
        lower_condition(draft, *binary->left, is_and ? second : if_true,
                        is_and ? if_false : second);
        draft.out.place(second);
        return lower_condition(draft, *binary->right, if_true, if_false);
    }
    const std::uint32_t free_from = draft.out.around.used_registers;
    const bool compares = binary != nullptr && is_comparison(operation);
    const Operand a =
        compares ? lower_operand(draft, expr, *binary->left) : lower_value(draft, expr);
    const Operand b = compares ? lower_value(draft, *binary->right) : Operand{};
    branch(draft, compares ? operation : Operator::None, a, b, expr.span, if_true, if_false);
    draft.out.around.used_registers = free_from;
}

}  // namespace interleave::lang::lower
