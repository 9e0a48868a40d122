#include "lang/lower/emitter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang::lower {

void Emitter::spend(Span span) {
    if (budget_ == 0) {
        throw LimitError(span,
                         fmt::format("with its calls expanded, the program is over {} micro-ops",
                                     limits::kMicroOps),
                         "use loops in place of repeated calls, or fewer threads");
    }
    --budget_;
}

Op& Emitter::emit(OpCode code, Span span) {
    spend(span);
    Op& op = routine_.ops.emplace_back();
    op.code = code;
    op.span = around.library_call.value_or(span);
    op.in_library = around.library_call.has_value();
    op.next = here();
    op.glued = around.glued;
    op.is_extra = around.is_extra;
    op.statement = around.statement;
    op.live_locals = around.live_locals;
    op.innermost_local = around.innermost_local;
    op.critical_sections = around.critical_sections;
    op.reading_sections = around.reading_sections;
    return op;
}

Label Emitter::new_label() {
    labels_.push_back(0);
    return id_at<Label>(labels_.size() - 1);
}

void Emitter::place(Label label) {
    labels_[index_of(label)] = last_label_ = here();
}

void Emitter::place_for_extras(Label label, const Operand& value) {
    const bool made_it = last_label_ != here() && value.in_frame() &&
                         routine_.ops.back().result.kind == value.kind &&
                         routine_.ops.back().result.value == value.value &&
                         !routine_.ops.back().is_extra;
    if (made_it) extra_copy_at_ = here();
    place(label);
}

Op& Emitter::emit_copy(const Operand& value, Span span) {
    const bool is_extra = extra_copy_at_ == here() && value.kind == Operand::Kind::Register;
    Op& op = emit(OpCode::Compute, span);
    op.is_extra = op.is_extra || is_extra;
    op.a = value;
    return op;
}

void Emitter::jump(Label target) {
    emit(OpCode::Jump, routine_.statements[index_of(around.statement)].span);
    set_next(target);
}

void Emitter::set_next(Label target) {
    references_.push_back({here() - 1, target, false});
}

void Emitter::set_alternative(Label target) {
    references_.push_back({here() - 1, target, true});
}

std::optional<Span> Emitter::macro_at(std::uint32_t offset) const {
    const auto after = std::ranges::upper_bound(macros_, offset, {}, &Span::begin);
    if (after == macros_.begin() || !(after - 1)->contains(offset)) return std::nullopt;
    return *(after - 1);
}

void Emitter::begin_statement(Span span, bool is_if) {
    if (around.library_call) return;
    if (const std::optional<Span> macro = macro_at(span.begin);
        macro && !routine_.statements.empty()) {
        const Statement& current = routine_.statements[index_of(around.statement)];
        if (current.call == around.call && macro->contains(current.span.begin)) return;
    }
    around.statement = id_at<StatementId>(routine_.statements.size());
    routine_.statements.push_back({span, around.call, is_if});
}

void Emitter::begin_call(Call call) {
    routine_.calls.push_back(std::move(call));
    around.call = id_at<CallId>(routine_.calls.size() - 1);
}

Operand Emitter::new_register(Scalar scalar, Span span) {
    if (around.used_registers == limits::kRegisters) {
        throw LimitError(span, fmt::format("this needs more than {} registers", limits::kRegisters),
                         "keep parts of it in local variables");
    }
    const auto number = static_cast<Word>(around.used_registers++);
    routine_.registers = std::max(routine_.registers, around.used_registers);
    return {Operand::Kind::Register, scalar, kNoLocal, number};
}

Operand Emitter::new_local(Local local, Span span) {
    local.slot = around.live_locals;
    local.outer = around.innermost_local;
    around.live_locals += local.length;
    if (around.live_locals > limits::kLocalCells) {
        throw LimitError(span, fmt::format("the locals exceed {} cells", limits::kLocalCells),
                         "use smaller arrays");
    }
    routine_.local_slots = std::max(routine_.local_slots, around.live_locals);
    const auto id = id_at<LocalId>(routine_.locals.size());
    if (!local.is_hidden) around.innermost_local = id;
    const Operand operand{Operand::Kind::Local, local.scalar, id, local.slot};
    routine_.locals.push_back(std::move(local));
    return operand;
}

Op* Emitter::producer_of(const Operand& value) {
    if (value.kind != Operand::Kind::Register || last_label_ == here()) return nullptr;
    // The library's parameters stay in their registers, to be read again.
    if (value.value < static_cast<Word>(around.pinned_registers)) return nullptr;
    Op& last = routine_.ops.back();
    const bool made_it = last.result.kind == value.kind && last.result.value == value.value;
    return made_it && !last.hoisted ? &last : nullptr;
}

Routine Emitter::finish(Span span) {
    const StatementId statement = around.statement;
    around = {};
    around.statement = statement;
    emit(OpCode::End, span);
    routine_.ops.back().next = routine_.end();
    for (const Reference& reference : references_) {
        Op& op = routine_.ops[reference.from];
        (reference.is_alternative ? op.alternative : op.next) = labels_[index_of(reference.target)];
    }
    routine_.span = span;
    return std::move(routine_);
}

}  // namespace interleave::lang::lower
