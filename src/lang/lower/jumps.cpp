#include "lang/lower/jumps.hpp"

#include <utility>
#include <vector>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/locals.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/statements.hpp"

namespace interleave::lang::lower {
namespace {

KnownLabel& label_for(Draft& draft, const checked::Destination& label) {
    if (draft.in_cleanup && !label.is_case)
        throw SourceError(label.span, "'goto' in a 'finally' is not supported", "use if or while");
    const auto known = draft.function.labels.find(&label);
    return known != draft.function.labels.end()
               ? known->second
               : draft.function.labels.emplace(&label, KnownLabel{draft.out.new_label()})
                     .first->second;
}

void leave_block(Draft& draft, std::size_t number, Span span) {
    const OpenBlock block = draft.blocks[number];
    // A jump out of `atomic` ends that step before it leaves the blocks around it.
    draft.out.around.glued = block.outside.glued;
    switch (block.kind) {
        case OpenBlock::Kind::Section:
            emit(draft, OpCode::LeaveSection, span).extent = block.section;
            break;
        case OpenBlock::Kind::Transaction:
            allow_retry(draft, emit(draft, OpCode::TransactionCommit, span));
            draft.transaction.reset();
            break;
        case OpenBlock::Kind::Memory:
            emit(draft, OpCode::Release, span).a = block.target.local;
            break;
        case OpenBlock::Kind::Lock:
            emit_on(draft, OpCode::Unlock, place_of(draft, block.target), span);
            break;
        case OpenBlock::Kind::Finally: {
            const std::vector<OpenBlock> inner = draft.blocks;
            draft.blocks.resize(number);
            const ScopedValue cleaning(draft.in_cleanup, true);
            lower_scoped(draft, *block.cleanup);
            draft.blocks = inner;
            break;
        }
        case OpenBlock::Kind::Plain: break;
    }
    draft.out.around.critical_sections = block.outside.critical_sections;
    draft.out.around.reading_sections = block.outside.reading_sections;
}

/// Emits the ways out of all blocks but the first `kept`, which stay open for other paths.
void leave_blocks(Draft& draft, std::size_t kept, Span span, bool frees_memory = true) {
    for (std::size_t i = draft.blocks.size(); i > kept; --i) {
        if (frees_memory || draft.blocks[i - 1].kind != OpenBlock::Kind::Memory)
            leave_block(draft, i - 1, span);
    }
}

void lower_return(Draft& draft, const checked::Box<Expr>& given, Span span) {
    const DataType* type = draft.function.result_type;
    const bool is_taken = draft.function.result.present() || draft.function.ending;
    const bool gives_none = draft.function.declared != nullptr && (!given || type->is(Kind::Void));
    Operand value = gives_none && is_taken ? unset_result(draft, *draft.function.declared)
                                           : Operand::constant(0);
    if (given && (!is_taken || type->is(Kind::Void))) {
        lower_effect(draft, *given);
    } else if (given) {
        value = lower_value_for(draft, *given, {type, {}});
    }
    if (type != nullptr && type->is(Kind::Record)) {
        const Target from = target_at(draft, value, 0, type, span);
        if (given && draft.function.result.present())
            copy(draft, target_at(draft, draft.function.result, 0, type, span), &from, span);
    } else if (type != nullptr && draft.function.result.present()) {
        move(draft, draft.function.result, convert(draft, value, type->scalar, span), span);
    }
    for (std::size_t i = draft.function.open_loops; i < draft.loops.size(); ++i)
        draft.loops[i].has_way_out = true;
    leave_blocks(draft, draft.function.open_blocks, span, !draft.function.ending);
    if (!draft.function.ending) return draft.out.jump(draft.function.exit);
    emit_last(draft, *draft.function.ending, span).a = value;
}

void lower_goto(Draft& draft, const checked::Destination& label, Span span) {
    std::size_t kept = draft.function.body_blocks;
    for (std::size_t guards = 0; guards < label.guards && kept < draft.blocks.size(); ++kept) {
        if (draft.blocks[kept].kind != OpenBlock::Kind::Memory) ++guards;
    }
    leave_blocks(draft, kept, span);
    for (std::size_t i = draft.function.open_loops; i < draft.loops.size(); ++i)
        draft.loops[i].has_way_out = true;
    const KnownLabel& target = label_for(draft, label);
    // Back, with no condition and no other jump since the label, it is a loop with no way out.
    if (target.placed_at)
        emit(draft, OpCode::Repeat, span).progress =
            target.placed_at == std::pair{draft.jumps - 1, draft.branches};
    draft.out.jump(way_to(draft, label));
}

}  // namespace

Label way_to(Draft& draft, const checked::Destination& label) {
    KnownLabel& known = label_for(draft, label);
    if (known.placed_at || !draft.is_users_c()) return known.label;
    return known.ways.emplace_back(draft.out.new_label(), draft.out.around.live_locals).first;
}

// A jump can pass the declarations of locals that are in scope at its label. Those are unwritten.
void lower_label(Draft& draft, const checked::Destination& label) {
    KnownLabel& known = label_for(draft, label);
    known.placed_at = {draft.jumps, draft.branches};
    const Surroundings at_label = draft.out.around;
    for (const auto& [way, slots] : std::exchange(known.ways, {})) {
        draft.out.jump(known.label);
        draft.out.place(way);
        draft.out.around.is_extra = true;
        for (LocalId id = at_label.innermost_local; id != kNoLocal;) {
            const Operand slot{Operand::Kind::Local, Scalar::Int, id, 0};
            const Local local = draft.out.local(slot);
            if (local.slot < slots) break;
            id = local.outer;
            if (local.is_addressed) continue;
            Op& fill = emit(draft, OpCode::LocalFill, label.span);
            fill.a = {Operand::Kind::Local, local.scalar, slot.local, local.slot};
            fill.b = unset(draft, {Origin::Kind::Local, local.name, local.span}, local.scalar);
            fill.extent = local.length;
        }
        draft.out.around = at_label;
    }
    draft.out.place(known.label);
}

void lower_jump(Draft& draft, const Stmt& statement) {
    const ScopedValue inside(draft.out.around, draft.out.around);
    const ScopedValue transaction(draft.transaction, draft.transaction);
    ++draft.jumps;
    if (const auto* leave = statement.node.as<checked::Return>())
        return lower_return(draft, leave->value, statement.span);
    if (const auto* jump = statement.node.as<checked::Goto>())
        return lower_goto(draft, *jump->destination, statement.span);
    const bool leaves = statement.node.is<checked::Break>();
    std::size_t loop = draft.loops.size() - 1;
    while (!leaves && !draft.loops[loop].again) --loop;
    draft.loops[loop].has_way_out = draft.loops[loop].has_way_out || leaves;
    leave_blocks(draft, draft.loops[loop].open_blocks, statement.span);
    draft.out.jump(leaves ? draft.loops[loop].exit : *draft.loops[loop].again);
}

void close_blocks(Draft& draft, std::size_t kept, Span span) {
    leave_blocks(draft, kept, span);
    draft.blocks.resize(kept);
}

}  // namespace interleave::lang::lower
