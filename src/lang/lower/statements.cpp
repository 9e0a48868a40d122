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

namespace {

Local local_for(const ast::Declaration& declaration) {
    Local local;
    local.name = declaration.name.text;
    local.length = declaration.length;
    local.is_array = declaration.is_array;
    local.is_bool = declaration.type == Type::Bool;
    return local;
}

}  // namespace

void Lowering::lower_scoped(const Stmt& statement) {
    const Surroundings outside = out_.around;
    lower_statement(statement);
    out_.around = outside;
}

void Lowering::lower_statement(const Stmt& statement) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, statement.span);
    out_.spend(statement.span);
    out_.begin_statement(statement.span);
    switch (statement.kind) {
        case StmtKind::Block: {
            const Surroundings outside = out_.around;
            for (const Stmt& child : statement.children) lower_statement(child);
            out_.around = outside;
            return;
        }
        case StmtKind::Declare:
            for (const ast::Declaration& local : statement.declarations) lower_declaration(local);
            return;
        case StmtKind::Evaluate: return lower_effect(*statement.expr);
        case StmtKind::If: return lower_if(statement);
        case StmtKind::Loop: return lower_loop(statement);
        case StmtKind::Break:
        case StmtKind::Continue:
        case StmtKind::Return: return lower_jump(statement);
        case StmtKind::Critical:
        case StmtKind::Reading:
            enter_section(
                statement.kind == StmtKind::Critical ? OpCode::EnterCritical : OpCode::EnterReading,
                statement.section, statement.span);
            lower_statement(statement.children.front());
            out_.begin_statement(statement.close);
            return close_block(statement.close);
        case StmtKind::Atomic: return lower_atomic(statement);
        case StmtKind::Transaction: return lower_transaction(statement);
    }
}

Operand Lowering::declare_with(const ast::Declaration& declaration, Operand value, Span span) {
    value = convert(value, declaration.type, span);
    // The op comes first: a local is not in scope, and so is zero, until it has been set.
    Op* op = out_.producer_of(value);
    if (op == nullptr || declaration.is_array) {
        op = &emit(declaration.is_array ? OpCode::LocalFill : OpCode::Compute, span);
        (declaration.is_array ? op->b : op->a) = value;
    }
    const Operand local = out_.new_local(local_for(declaration), span);
    if (declaration.is_array) {
        op->a = local;
        op->extent = declaration.length;
    } else {
        op->result = local;
    }
    return local;
}

void Lowering::lower_declaration(const ast::Declaration& declaration) {
    if (declaration.length == 0) return;
    const Span span = declaration.name.span;
    const std::vector<ast::Expr>& values = declaration.initializers;
    const std::uint32_t free_from = out_.around.used_registers;
    const bool lists_elements = declaration.is_array && declaration.braced;
    const Operand first =
        values.empty() || lists_elements ? Operand::constant(0) : lower_value(values.front());
    const Operand local = locals_[&declaration] = declare_with(declaration, first, span);
    for (std::size_t i = 0; lists_elements && i < values.size(); ++i) {
        const Operand value = convert(lower_value(values[i]), declaration.type, span);
        Op& op = emit(OpCode::LocalStore, values[i].span);
        op.a = local;
        op.b = value;
        op.target.index = Operand::constant(static_cast<Word>(i));
        op.extent = declaration.length;
        out_.around.used_registers = free_from;
    }
    out_.around.used_registers = free_from;
}

void Lowering::lower_if(const Stmt& statement) {
    const Label then = out_.new_label();
    const Label otherwise = out_.new_label();
    const Label end = out_.new_label();
    lower_condition(*statement.expr, then, otherwise);
    out_.place(then);
    lower_scoped(statement.children[0]);
    out_.jump(end);
    out_.place(otherwise);
    if (statement.children.size() > 1) lower_scoped(statement.children[1]);
    out_.place(end);
}

void Lowering::lower_loop(const Stmt& loop) {
    const Surroundings outside = out_.around;
    std::vector<const ast::Expr*> hoisted;
    if (context_.optimise && !outside.glued && !retry_ && !in_property_) {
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
    lower_scoped(loop.children.front());
    out_.place(loops_.back().again);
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

void Lowering::lower_jump(const Stmt& statement) {
    const Surroundings inside = out_.around;
    Label target = function_.exit;
    std::size_t blocks_kept = function_.open_blocks;
    if (statement.kind == StmtKind::Return) {
        if (statement.expr) {
            const Type type = function_.result.is_bool ? Type::Bool : Type::Int;
            const Operand value = convert(lower_value(*statement.expr), type, statement.span);
            move(function_.result, value, statement.span);
        }
        for (std::size_t i = function_.open_loops; i < loops_.size(); ++i)
            loops_[i].has_way_out = true;
    } else {
        OpenLoop& loop = loops_.back();
        const bool leaves = statement.kind == StmtKind::Break;
        loop.has_way_out = loop.has_way_out || leaves;
        target = leaves ? loop.exit : loop.again;
        blocks_kept = loop.open_blocks;
    }
    const std::optional<Label> retry = retry_;
    for (std::size_t i = blocks_.size(); i > blocks_kept; --i)
        leave_block(blocks_[i - 1], statement.span);
    out_.jump(target);
    retry_ = retry;
    out_.around = inside;
}

void Lowering::lower_atomic(const Stmt& statement) {
    const Surroundings outside = out_.around;
    if (!outside.glued || retry_) emit(OpCode::AtomicBegin, statement.span);
    out_.around.glued = true;
    lower_statement(statement.children.front());
    out_.around = outside;
}

void Lowering::lower_transaction(const Stmt& statement) {
    // Inside another, or where nothing can interfere, it is an ordinary block.
    if (retry_ || out_.around.glued || in_final_)
        return lower_statement(statement.children.front());
    const Surroundings outside = out_.around;
    const Label retry = out_.new_label();
    out_.place(retry);
    Op& begin = emit(OpCode::TransactionBegin, statement.span);
    Local copy;
    copy.length = begin.extent = saved_count_ = outside.live_locals;
    begin.b = saved_locals_ = out_.new_local(copy, statement.span);
    retry_ = retry;
    blocks_.push_back({OpCode::TransactionCommit, 0, outside});
    lower_statement(statement.children.front());
    out_.begin_statement(statement.close);
    close_block(statement.close);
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
    blocks_.push_back({OpCode::LeaveSection, section, out_.around});
    (code == OpCode::EnterCritical ? out_.around.critical_sections
                                   : out_.around.reading_sections) |= 1U << section;
}

void Lowering::leave_block(const OpenBlock& block, Span span) {
    // A jump out of `atomic` ends that step before it leaves the blocks around it.
    out_.around.glued = block.outside.glued;
    Op& op = emit(block.leave, span);
    op.extent = block.section;
    if (block.leave == OpCode::TransactionCommit) {
        op.b = saved_locals_;
        op.extent = saved_count_;
        out_.set_alternative(*retry_);
        retry_.reset();
    }
    out_.around.critical_sections = block.outside.critical_sections;
    out_.around.reading_sections = block.outside.reading_sections;
}

void Lowering::close_block(Span span) {
    leave_block(blocks_.back(), span);
    blocks_.pop_back();
}

}  // namespace interleave::lang
