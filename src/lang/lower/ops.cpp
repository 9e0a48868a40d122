#include "lang/lower/ops.hpp"

namespace interleave::lang::lower {
namespace {

bool may_block(OpCode code, const Variable* target) {
    // A Hoare signaller gives the monitor up, and waits to get it back.
    return may_wait(code) || (has(code, Trait::WakesOne) && target != nullptr &&
                              target->discipline == Discipline::Hoare);
}

void check_allowed(const Draft& draft, const Op& op, const Variable* target) {
    if (draft.role == Role::Property && !only_observes(op.code)) {
        throw SourceError(op.span, "an invariant or 'possible' may only read",
                          "read variables directly; a monitor's are Name.variable");
    }
    if (op.glued && may_block(op.code, target)) {
        throw SourceError(op.span, "this may block, but 'atomic' and 'assert' run as one step",
                          "move it out, keeping its value in a local if you need it");
    }
    if (op.glued && op.code == OpCode::Pick) {
        throw SourceError(
            op.span, "this is the scheduler's choice, but 'atomic' and 'assert' run as one step",
            "move it out, keeping its value in a local");
    }
    if ((draft.role == Role::SetUp || draft.role == Role::Final) &&
        (has(op.code, Trait::ManagesThreads) || op.code == OpCode::Self ||
         op.code == OpCode::Pick)) {
        throw SourceError(op.span, "this needs a thread, and set-up code and 'final' run alone",
                          "move it into a thread");
    }
    if (draft.transaction && !has(op.code, Trait::RollsBack)) {
        throw SourceError(op.span, "this cannot be rolled back, so it cannot be in a transaction",
                          "a transaction may only read, write and assert");
    }
}

}  // namespace

Op& emit(Draft& draft, OpCode code, Span span) {
    Op& op = draft.out.emit(code, span);
    op.drains = uses_object(code) || has(code, Trait::Drains);
    op.progress = code == OpCode::Progress || enters_section(code);
    draft.marks_progress = draft.marks_progress || op.progress;
    if (!has_target(code)) check_allowed(draft, op, nullptr);
    return op;
}

Op& emit_on(Draft& draft, OpCode code, const Place& target, Span span) {
    Op& op = emit(draft, code, span);
    op.target = target;
    op.scalar = draft.program.variable(target.variable).scalar;
    check_allowed(draft, op, &draft.program.variable(target.variable));
    return op;
}

Op& emit_last(Draft& draft, OpCode code, Span span) {
    Op& op = emit(draft, code, span);
    draft.out.set_next(draft.end);
    return op;
}

void allow_retry(Draft& draft, Op& op) {
    op.b = draft.transaction->saved_locals;
    op.extent = draft.transaction->saved_count;
    draft.out.set_alternative(draft.transaction->retry);
}

}  // namespace interleave::lang::lower
