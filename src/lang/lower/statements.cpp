#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/check/constants.hpp"
#include "lang/lower/hoist.hpp"
#include "lang/lower/lowering.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

using ast::Stmt;
using ast::StmtKind;

void Lowering::lower_contents(const Stmt& statement) {
    if (statement.kind != StmtKind::Block) return lower_statement(statement);
    out_.spend(statement.span);
    out_.begin_statement(statement.span);
    for (const Stmt& child : statement.children) lower_statement(child);
}

void Lowering::lower_scoped(const Stmt& statement) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, statement.span);
    const Surroundings outside = out_.around;
    const std::size_t open = blocks_.size();
    if (!statement.owned.empty()) out_.begin_statement(statement.span);
    make_owned_blocks(statement);
    lower_contents(statement);
    close_blocks(open, statement.close);
    out_.around = outside;
}

void Lowering::lower_statement(const Stmt& statement) {
    const bool was_extra = out_.around.is_extra;
    out_.around.is_extra = was_extra || statement.is_extra;
    lower_by_kind(statement);
    out_.around.is_extra = was_extra;
}

void Lowering::lower_by_kind(const Stmt& statement) {
    if (statement.kind == StmtKind::Block) return lower_scoped(statement);
    const NestingGuard guard(depth_, limits::kExpandedNesting, statement.span);
    out_.spend(statement.span);
    out_.begin_statement(statement.span, statement.kind == StmtKind::If);
    switch (statement.kind) {
        case StmtKind::Declare:
            for (const ast::Declaration& local : statement.declarations) lower_declaration(local);
            return;
        case StmtKind::Evaluate: return lower_effect(*statement.expr);
        case StmtKind::If: return lower_if(statement);
        case StmtKind::Loop: return lower_loop(statement);
        case StmtKind::Switch: return lower_switch(statement);
        case StmtKind::Case:
        case StmtKind::Label: return lower_label(statement);
        case StmtKind::Break:
        case StmtKind::Continue:
        case StmtKind::Return:
        case StmtKind::Goto: return lower_jump(statement);
        case StmtKind::Atomic: return lower_atomic(statement);
        case StmtKind::Transaction: return lower_transaction(statement);
        default: return lower_guarded(statement);
    }
}

void Lowering::lower_guarded(const Stmt& statement) {
    const Surroundings outside = out_.around;
    if (statement.kind == StmtKind::Locked) {
        Target lock = lower_place(*statement.expr);
        // The body may change what named it.
        if (lock.place.index.in_frame())
            lock.place.index = declare_hidden(lock.place.index, statement.span);
        out_.around.used_registers = outside.used_registers;
        emit_on(OpCode::Lock, place_of(lock), statement.span);
        blocks_.push_back({OpenBlock::Kind::Lock, out_.around, nullptr, 0, lock});
    } else if (statement.kind == StmtKind::Finally) {
        blocks_.push_back(
            {OpenBlock::Kind::Finally, out_.around, nullptr, 0, {}, &statement.children[1]});
    } else {
        enter_section(
            statement.kind == StmtKind::Critical ? OpCode::EnterCritical : OpCode::EnterReading,
            statement.section, statement.span);
    }
    const Stmt& body = *(blocks_.back().guard = &statement.children.front());
    lower_scoped(body);
    // Generated code has no brace of its own.
    const Span close = body.children.size() == 1 && body.span == statement.span
                           ? body.children[0].close
                           : statement.close;
    out_.begin_statement(close);
    close_blocks(blocks_.size() - 1, close);
    out_.around = outside;
}

void Lowering::lower_switch(const Stmt& statement) {
    const std::uint32_t free_from = out_.around.used_registers;
    const Operand value = lower_value(*statement.expr);
    loops_.push_back({out_.new_label(), std::nullopt, blocks_.size()});
    Label otherwise = loops_.back().exit;
    for (const Stmt* label : statement.targets) {
        function_.labels.erase(label);
        const Label next = out_.new_label();
        if (label->expr) {
            branch(Operator::Equal, value,
                   Operand::constant(label->expr->value, std::max(value.scalar, Scalar::Int)),
                   statement.expr->span, way_to(*label), next);
        } else {
            otherwise = way_to(*label);
        }
        out_.place(next);
    }
    out_.around.used_registers = free_from;
    out_.jump(otherwise);
    ++branches_;
    lower_scoped(statement.children.front());
    --branches_;
    out_.place(loops_.back().exit);
    loops_.pop_back();
}

void Lowering::lower_if(const Stmt& statement) {
    // What the library rules out says nothing to the user, and costs no ops.
    if (in_library() && statement.children.size() == 1 && constant_value(*statement.expr) == 0)
        return;
    const Label then = out_.new_label();
    const Label otherwise = out_.new_label();
    const Label end = out_.new_label();
    lower_condition(*statement.expr, then, otherwise);
    ++branches_;
    out_.place(then);
    lower_scoped(statement.children[0]);
    out_.jump(end);
    out_.place(otherwise);
    if (statement.children.size() > 1) lower_scoped(statement.children[1]);
    out_.place(end);
    --branches_;
}

void Lowering::lower_loop(const Stmt& loop) {
    const Surroundings outside = out_.around;
    std::vector<const ast::Expr*> hoisted;
    if (context_.optimise && !outside.glued && !retry_ && !in_property_ && !in_library()) {
        for (const ast::Expr* read : hoistable_reads(loop, context_.program, thread_index_)) {
            if (hoisted_.contains(read)) continue;
            const Operand value = lower_value(*read);
            out_.ops().back().hoisted = true;
            hoisted_[read] = value;
            hoisted.push_back(read);
        }
    }

    const bool endless = !loop.expr || constant_value(*loop.expr, thread_index_).value_or(0) != 0;
    const Label test = out_.new_label();
    const Label body = out_.new_label();
    loops_.push_back({out_.new_label(), out_.new_label(), blocks_.size()});
    if (!loop.tests_first) out_.jump(body);
    out_.place(test);
    if (!endless) lower_condition(*loop.expr, body, loops_.back().exit);
    out_.place(body);
    ++branches_;
    lower_scoped(loop.children.front());
    --branches_;
    out_.place(*loops_.back().again);
    if (loop.advance) {
        out_.begin_statement(loop.advance->span);
        lower_effect(*loop.advance);
        out_.around.statement = outside.statement;
    }
    if (endless) emit(OpCode::Repeat, loop.span).progress = !loops_.back().has_way_out;
    out_.jump(test);
    out_.place(loops_.back().exit);
    loops_.pop_back();

    for (const ast::Expr* read : hoisted) hoisted_.erase(read);
    out_.around = outside;
}

void Lowering::lower_atomic(const Stmt& statement) {
    const Surroundings outside = out_.around;
    if (!outside.glued || retry_) emit(OpCode::AtomicBegin, statement.span);
    if (!outside.glued) step_start_ = out_.here();
    out_.around.glued = true;
    lower_plainly(statement.children.front());
    out_.around = outside;
}

void Lowering::lower_plainly(const Stmt& body) {
    blocks_.push_back({OpenBlock::Kind::Plain, out_.around, &body});
    lower_scoped(body);
    blocks_.pop_back();
}

void Lowering::lower_transaction(const Stmt& statement) {
    // Inside another, or where nothing can interfere, it is an ordinary block.
    if (retry_ || out_.around.glued || in_final_) return lower_plainly(statement.children.front());
    const Surroundings outside = out_.around;
    const Label retry = out_.new_label();
    out_.place(retry);
    Op& begin = emit(OpCode::TransactionBegin, statement.span);
    Local copy;
    copy.is_hidden = true;
    copy.length = begin.extent = saved_count_ = outside.live_locals;
    begin.b = saved_locals_ = out_.new_local(copy, statement.span);
    retry_ = retry;
    blocks_.push_back({OpenBlock::Kind::Transaction, outside, &statement.children.front()});
    lower_statement(statement.children.front());
    out_.begin_statement(statement.close);
    close_blocks(blocks_.size() - 1, statement.close);
    out_.around = outside;
}

void Lowering::enter_section(OpCode code, std::string_view name, Span span) {
    std::vector<std::string>& names = context_.program.sections;
    const auto section =
        static_cast<std::uint32_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (section == limits::kSections) {
        throw SourceError(span,
                          fmt::format("there are more than {} section names", limits::kSections),
                          "use fewer");
    }
    if (section == names.size()) names.emplace_back(name);
    emit(code, span).extent = section;
    blocks_.push_back({OpenBlock::Kind::Section, out_.around, nullptr, section});
    (code == OpCode::EnterCritical ? out_.around.critical_sections
                                   : out_.around.reading_sections) |= 1U << section;
}

}  // namespace interleave::lang
