#include "lang/lower/lowering.hpp"

#include "lang/lower/link.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

bool may_block(OpCode code, const Variable* target) {
    // A Hoare signaller gives the monitor up, and waits to get it back.
    return may_wait(code) || (has(code, Trait::WakesOne) && target != nullptr &&
                              target->discipline == Discipline::Hoare);
}

}  // namespace

Routine Lowering::lower_thread(const ast::Stmt& body, Span span) {
    out_.begin_statement(span);
    function_.exit = out_.new_label();
    lower_statement(body);
    out_.place(function_.exit);
    return finish(span);
}

Routine Lowering::lower_final(const ast::Stmt& body, Span span) {
    in_final_ = true;
    return lower_thread(body, span);
}

Routine Lowering::lower_property(const ast::Property& property) {
    in_property_ = true;
    out_.begin_statement(property.span);
    const Operand holds = lower_value(property.condition);
    emit(OpCode::Check, property.span).a = holds;
    return finish(property.span);
}

Routine Lowering::lower_alone(const ast::Function& function) {
    ast::Expr call;
    call.kind = ast::ExprKind::FunctionCall;
    call.span = function.name.span;
    call.function = &function;
    call.operands.resize(function.parameters.size());
    out_.begin_statement(call.span);
    lower_call(call);
    return finish(function.span);
}

Routine Lowering::finish(Span span) {
    if (marks_progress_) {
        for (Op& op : out_.ops()) {
            if (op.code == OpCode::Repeat) op.progress = false;
        }
    }
    Routine routine = out_.finish(span);
    link(routine);
    check_hansen_signals(routine);
    return routine;
}

Op& Lowering::emit(OpCode code, Span span) {
    Op& op = out_.emit(code, span);
    op.drains = uses_object(code) || has(code, Trait::Drains);
    op.progress = code == OpCode::Progress || enters_section(code);
    marks_progress_ = marks_progress_ || op.progress;
    if (!has_target(code)) check_allowed(op, nullptr);
    return op;
}

Op& Lowering::emit_on(OpCode code, const Place& target, Span span) {
    Op& op = emit(code, span);
    op.target = target;
    check_allowed(op, &variable(target.variable));
    return op;
}

void Lowering::check_allowed(const Op& op, const Variable* target) const {
    if (in_property_ && !only_observes(op.code)) {
        throw SourceError(op.span, "an invariant or 'possible' may only read",
                          "read variables directly; a monitor's are Name.variable");
    }
    if (op.glued && may_block(op.code, target)) {
        throw SourceError(op.span, "this may block, but 'atomic' and 'assert' run as one step",
                          "move it out, keeping its value in a local if you need it");
    }
    if (retry_ && !has(op.code, Trait::RollsBack)) {
        throw SourceError(op.span, "this cannot be rolled back, so it cannot be in a transaction",
                          "a transaction may only read, write and assert");
    }
}

void Lowering::check_hansen_signals(const Routine& routine) const {
    const auto is_return_value = [&](const Op& op) {
        return op.code == OpCode::Compute && op.result.kind == Operand::Kind::Register;
    };
    for (const Op& op : routine.ops) {
        if (op.code != OpCode::ConditionSignal ||
            variable(op.target.variable).discipline != Discipline::Hansen) {
            continue;
        }
        const Op* after = &routine.ops[op.next];
        while (is_return_value(*after) || after->code == OpCode::LeaveSection) {
            if (&routine.ops[after->next] <= after) break;
            after = &routine.ops[after->next];
        }
        if (after->code == OpCode::MonitorLeave) continue;
        throw SourceError(op.span, "in a Hansen monitor, signal must be the last thing a call does",
                          "move it to the end, or use a hoare or mesa monitor");
    }
}

}  // namespace interleave::lang
