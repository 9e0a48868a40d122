#include "lang/lower/emitter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

void Emitter::spend(Span span) {
    if (budget_ == 0) {
        throw SourceError(span,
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
    op.span = span;
    op.next = here();
    op.glued = around.glued;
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

void Emitter::begin_statement(Span span) {
    around.statement = id_at<StatementId>(routine_.statements.size());
    routine_.statements.push_back({span, around.call});
}

void Emitter::begin_call(std::string_view name, Span site, Span function) {
    spend(site);
    routine_.calls.push_back({std::string(name), site, function, around.call});
    around.call = id_at<CallId>(routine_.calls.size() - 1);
}

Operand Emitter::new_register(bool is_bool, Span span) {
    if (around.used_registers == limits::kRegisters) {
        throw SourceError(span,
                          fmt::format("this needs more than {} registers", limits::kRegisters),
                          "keep parts of it in local variables");
    }
    const auto number = static_cast<Word>(around.used_registers++);
    routine_.registers = std::max(routine_.registers, around.used_registers);
    return {Operand::Kind::Register, is_bool, number, kNoLocal};
}

Operand Emitter::new_local(Local local, Span span) {
    local.slot = around.live_locals;
    local.outer = around.innermost_local;
    around.live_locals += local.length;
    if (around.live_locals > limits::kLocalCells) {
        throw SourceError(span, fmt::format("the locals exceed {} cells", limits::kLocalCells),
                          "use smaller arrays");
    }
    routine_.local_slots = std::max(routine_.local_slots, around.live_locals);
    const auto id = id_at<LocalId>(routine_.locals.size());
    if (!local.name.empty()) around.innermost_local = id;
    const Operand operand{Operand::Kind::Local, local.is_bool, static_cast<Word>(local.slot), id};
    routine_.locals.push_back(std::move(local));
    return operand;
}

Op* Emitter::producer_of(const Operand& value) {
    if (value.kind != Operand::Kind::Register || last_label_ == here()) return nullptr;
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

}  // namespace interleave::lang
