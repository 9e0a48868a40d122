// Leaving: break, continue, return and goto, and the steps that the blocks around them take.

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "lang/lower/lowering.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

using ast::Stmt;
using ast::StmtKind;

Lowering::KnownLabel& Lowering::label_for(const Stmt& label) {
    if (in_cleanup_ && label.kind == StmtKind::Label)
        throw SourceError(label.span, "'goto' in a 'finally' is not supported", "use if or while");
    const auto known = function_.labels.find(&label);
    return known != function_.labels.end()
               ? known->second
               : function_.labels.emplace(&label, KnownLabel{out_.new_label()}).first->second;
}

Label Lowering::way_to(const Stmt& label) {
    KnownLabel& known = label_for(label);
    if (known.placed_at || !is_users_c()) return known.label;

    return known.ways.emplace_back(out_.new_label(), out_.around.live_locals).first;
}

// A jump can pass the declarations of locals that are in scope at its label. Those are unwritten.
void Lowering::lower_label(const Stmt& label) {
    KnownLabel& known = label_for(label);
    known.placed_at = {jumps_, branches_};
    const Surroundings at_label = out_.around;
    for (const auto& [way, slots] : std::exchange(known.ways, {})) {
        out_.jump(known.label);
        out_.place(way);
        out_.around.is_extra = true;
        for (LocalId id = at_label.innermost_local; id != kNoLocal;) {
            const Operand slot{Operand::Kind::Local, Scalar::Int, id, 0};
            const Local local = out_.local(slot);
            if (local.slot < slots) break;
            id = local.outer;
            if (local.is_addressed) continue;
            Op& fill = emit(OpCode::LocalFill, label.span);
            fill.a = {Operand::Kind::Local, local.scalar, slot.local, local.slot};
            fill.b = unset({Origin::Kind::Local, local.name, local.span}, local.scalar);
            fill.extent = local.length;
        }
        out_.around = at_label;
    }
    out_.place(known.label);
}

void Lowering::lower_jump(const Stmt& statement) {
    const Surroundings inside = out_.around;
    const std::optional<Label> retry = retry_;
    ++jumps_;
    if (statement.kind == StmtKind::Return) {
        lower_return(statement);
    } else if (statement.kind == StmtKind::Goto) {
        lower_goto(statement);
    } else {
        const bool leaves = statement.kind == StmtKind::Break;
        std::size_t loop = loops_.size() - 1;
        while (!leaves && !loops_[loop].again) --loop;
        loops_[loop].has_way_out = loops_[loop].has_way_out || leaves;
        leave_blocks(loops_[loop].open_blocks, statement.span);
        out_.jump(leaves ? loops_[loop].exit : *loops_[loop].again);
    }
    retry_ = retry;
    out_.around = inside;
}

void Lowering::lower_return(const Stmt& statement) {
    const DataType* type = function_.result_type;
    const bool gives_none =
        function_.declared != nullptr && (!statement.expr || type->is(DataType::Kind::Void));
    Operand value = gives_none && (function_.result.present() || function_.ending)
                        ? unset_result(*function_.declared)
                        : Operand::constant(0);
    const bool is_taken = function_.result.present() || function_.ending;
    if (statement.expr && (!is_taken || type->is(DataType::Kind::Void))) {
        lower_effect(*statement.expr);
    } else if (statement.expr) {
        value = lower_value_for(*statement.expr, {type, {}});
    }
    if (type != nullptr && type->is(DataType::Kind::Record)) {
        const Target from = target_at(value, 0, type, statement.span);
        if (statement.expr && function_.result.present())
            copy(target_at(function_.result, 0, type, statement.span), &from, statement.span);
    } else if (type != nullptr && function_.result.present()) {
        move(function_.result, convert(value, type->scalar, statement.span), statement.span);
    }
    for (std::size_t i = function_.open_loops; i < loops_.size(); ++i) loops_[i].has_way_out = true;
    leave_blocks(function_.open_blocks, statement.span, !function_.ending);
    if (!function_.ending) return out_.jump(function_.exit);
    emit_last(*function_.ending, statement.span).a = value;
}

void Lowering::lower_goto(const Stmt& statement) {
    const Stmt& label = *statement.targets.front();
    std::size_t kept = function_.body_blocks;
    for (std::size_t i = kept; label.guard != nullptr && i < blocks_.size(); ++i) {
        if (blocks_[i].guard == label.guard) kept = i + 1;
    }
    leave_blocks(kept, statement.span);
    for (std::size_t i = function_.open_loops; i < loops_.size(); ++i) loops_[i].has_way_out = true;
    const KnownLabel& target = label_for(label);
    // Back, with no condition and no other jump since the label, it is a loop with no way out.
    if (target.placed_at)
        emit(OpCode::Repeat, statement.span).progress =
            target.placed_at == std::pair{jumps_ - 1, branches_};
    out_.jump(way_to(label));
}

void Lowering::leave_blocks(std::size_t kept, Span span, bool frees_memory) {
    for (std::size_t i = blocks_.size(); i > kept; --i) {
        if (frees_memory || blocks_[i - 1].kind != OpenBlock::Kind::Memory)
            leave_block(i - 1, span);
    }
}

void Lowering::close_blocks(std::size_t kept, Span span) {
    leave_blocks(kept, span);
    blocks_.resize(kept);
}

void Lowering::leave_block(std::size_t number, Span span) {
    const OpenBlock block = blocks_[number];
    // A jump out of `atomic` ends that step before it leaves the blocks around it.
    out_.around.glued = block.outside.glued;
    switch (block.kind) {
        case OpenBlock::Kind::Section:
            emit(OpCode::LeaveSection, span).extent = block.section;
            break;
        case OpenBlock::Kind::Transaction: {
            Op& commit = emit(OpCode::TransactionCommit, span);
            commit.b = saved_locals_;
            commit.extent = saved_count_;
            out_.set_alternative(*retry_);
            retry_.reset();
            break;
        }
        case OpenBlock::Kind::Memory: emit(OpCode::Release, span).a = block.target.local; break;
        case OpenBlock::Kind::Lock: emit_on(OpCode::Unlock, place_of(block.target), span); break;
        case OpenBlock::Kind::Finally: {
            const std::vector<OpenBlock> inner = blocks_;
            blocks_.resize(number);
            const bool was_in_cleanup = std::exchange(in_cleanup_, true);
            lower_scoped(*block.cleanup);
            in_cleanup_ = was_in_cleanup;
            blocks_ = inner;
            break;
        }
        case OpenBlock::Kind::Plain: break;
    }
    out_.around.critical_sections = block.outside.critical_sections;
    out_.around.reading_sections = block.outside.reading_sections;
}

}  // namespace interleave::lang
