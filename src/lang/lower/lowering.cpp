#include "lang/lower/lowering.hpp"

#include <algorithm>

#include "lang/lower/flow.hpp"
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
    function_.exit = end_;
    make_owned_blocks(body);
    function_.body_blocks = blocks_.size();
    lower_contents(body);
    close_blocks(0, body.close);
    return finish(span);
}

void Lowering::lower_outermost(const ast::Function& function, std::span<const Operand> arguments,
                               OpCode ending) {
    context_.called.insert(&function);
    expanding_.push_back(&function);
    function_.result_type = function.type->inner;
    function_.monitor = function.monitor;
    function_.ending = ending;
    function_.declared = &function;
    bind_parameters(function, arguments);
    lower_contents(*function.body);
    out_.begin_statement(function.body->close);
    emit_last(ending, function.body->close).a = unset_result(function);
}

Routine Lowering::lower_main(const ast::Function& main) {
    out_.begin_statement(main.name.span);
    std::vector<Operand> arguments;
    for (const ast::Expr& value : context_.file.main_arguments)
        arguments.push_back(pass(main, arguments.size(), lower_value(value), main.name.span));
    // Passed for a real call, they would have no slots to be assigned in.
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (arguments[i].is_constant() && !main.parameters()[i].is_addressed)
            arguments[i] = declare_with(main.parameters()[i], arguments[i], main.name.span);
    }
    for (Op& op : out_.ops()) op.only_prepares = true;
    lower_outermost(main, arguments, OpCode::Exit);
    Routine routine = finish(main.span);
    if (is_users_c()) mark_winding_down(routine);
    mark_held_permits(context_.program, routine, OpCode::SemaphoreWait);
    return routine;
}

Routine Lowering::lower_start(const ThreadStart& start) {
    const Span span = start.function != nullptr ? start.function->span : start.task->block->extent;
    out_.begin_statement(start.function != nullptr ? start.function->name.span : span);
    std::uint32_t parameters = 0;
    if (start.function != nullptr) {
        std::vector<Operand> slots;
        for (const ast::Declaration& parameter : start.function->parameters())
            slots.push_back(receive(&parameter, span));
        parameters = std::min(out_.around.live_locals, 1U);
        // It is passed a pointer, whatever it takes.
        if (!slots.empty() && lang::size_of(slots[0].scalar) < 8) {
            Operand whole = slots[0];
            whole.scalar = Scalar::Long;
            move(slots[0], convert(whole, slots[0].scalar, start.function->name.span),
                 start.function->name.span);
            out_.around.used_registers = 0;
        }
        lower_outermost(*start.function, slots, OpCode::Finish);
    } else {
        const ast::Stmt& body = *start.task->block;
        locals_[start.task->local] = receive(start.task->local, span);
        for (const ast::Declaration* local : body.captured) {
            locals_[local] = borrow(*local);
            for (const ast::VariableLength& length : local->lengths)
                lengths_[length.id] = receive(nullptr, span);
        }
        parameters = out_.around.live_locals;
        make_owned_blocks(body);
        function_.body_blocks = blocks_.size();
        lower_contents(body);
        emit_last(OpCode::Finish, span).a = Operand::constant(0);
    }
    Routine routine = finish(span);
    routine.parameters = parameters;
    mark_held_permits(context_.program, routine, OpCode::SemaphoreSignal);
    return routine;
}

Routine Lowering::lower_final(const ast::Stmt& body, Span span) {
    in_final_ = runs_alone_ = true;
    return lower_thread(body, span);
}

Routine Lowering::lower_set_up(std::span<const ast::Stmt> statements) {
    runs_alone_ = true;
    for (const ast::Stmt& statement : statements) lower_scoped(statement);
    const ast::Function* last = statements.back().expr ? statements.back().expr->function : nullptr;
    return finish(last != nullptr && !last->in_library ? last->span : statements.back().span);
}

Routine Lowering::lower_property(const ast::Property& property) {
    in_property_ = true;
    out_.begin_statement(property.span);
    const Operand holds = lower_value(property.condition);
    emit(OpCode::Check, property.span).a = holds;
    return finish(property.span);
}

void Lowering::try_out(const ast::Function& function) {
    is_trial_ = true;
    out_.begin_statement(function.name.span);
    const DataType& type = *function.type->inner;
    const Operand result =
        type.is_scalar() ? out_.new_register(type.scalar, function.name.span) : Operand{};
    std::vector<Operand> arguments;
    for (const ast::Declaration& parameter : function.parameters())
        arguments.push_back(receive(&parameter, function.name.span));
    invoke(function, arguments, result, function.name.span);
    (void)finish(function.span);
}

Routine Lowering::finish(Span span) {
    out_.place(end_);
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

Operand Lowering::unset(Origin origin, Scalar scalar) {
    return Operand::constant(is_users_c() ? context_.program.add_origin(std::move(origin)) : 0,
                             scalar);
}

Operand Lowering::unset(const ast::Declaration& local, Scalar scalar) {
    if (!local.result_of.empty())
        return unset({Origin::Kind::Result, std::string(local.result_of), local.name.span}, scalar);
    if (local.initializer || local.name.text.starts_with("__")) return Operand::constant(0, scalar);
    return unset({Origin::Kind::Local, std::string(local.name.text), local.name.span}, scalar);
}

Operand Lowering::unset_result(const ast::Function& function) {
    const Scalar scalar = function.type->inner->scalar;
    if (function.in_library || &function == context_.file.main) return Operand::constant(0, scalar);
    return unset({Origin::Kind::Result, std::string(function.name.text), function.name.span},
                 scalar);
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
    op.scalar = variable(target.variable).scalar;
    check_allowed(op, &variable(target.variable));
    return op;
}

Op& Lowering::emit_last(OpCode code, Span span) {
    Op& op = emit(code, span);
    out_.set_next(end_);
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
    if (op.glued && op.code == OpCode::Pick) {
        throw SourceError(
            op.span, "this is the scheduler's choice, but 'atomic' and 'assert' run as one step",
            "move it out, keeping its value in a local");
    }
    if (runs_alone_ && (has(op.code, Trait::ManagesThreads) || op.code == OpCode::Self ||
                        op.code == OpCode::Pick)) {
        throw SourceError(op.span, "this needs a thread, and set-up code and 'final' run alone",
                          "move it into a thread");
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
