#include "lang/lower/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/hoist.hpp"
#include "lang/lower/jumps.hpp"
#include "lang/lower/locals.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/places.hpp"

namespace interleave::lang::lower {
namespace {

void take_lock(Draft& draft, const Expr& named, Span span) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    Target lock = lower_place(draft, named);
    // The body may change what named it.
    if (lock.place.index.in_frame())
        lock.place.index = declare_hidden(draft, lock.place.index, span);
    draft.out.around.used_registers = free_from;
    emit_on(draft, OpCode::Lock, place_of(draft, lock), span);
    draft.blocks.push_back({OpenBlock::Kind::Lock, draft.out.around, 0, lock});
}

void lower_guarded(Draft& draft, const checked::Guarded& guarded, Span span) {
    const Surroundings outside = draft.out.around;
    std::visit(
        checked::Cases{[&](const checked::Section& section) {
                           enter_section(draft, section.entry, section.name, span);
                       },
                       [&](const checked::Lock& held) { take_lock(draft, *held.lock, span); },
                       [&](const checked::Finally& last) {
                           draft.blocks.push_back(
                               {OpenBlock::Kind::Finally, outside, 0, {}, &*last.cleanup});
                       }},
        guarded.guard);
    lower_scoped(draft, *guarded.body);
    draft.out.begin_statement(guarded.exit);
    close_blocks(draft, draft.blocks.size() - 1, guarded.exit);
    draft.out.around = outside;
}

void lower_branch(Draft& draft, const Stmt& body) {
    const ScopedValue inside(draft.branches, draft.branches + 1);
    lower_scoped(draft, body);
}

void lower_switch(Draft& draft, const checked::Switch& choice) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Operand value = lower_value(draft, choice.value);
    draft.loops.push_back({draft.out.new_label(), std::nullopt, draft.blocks.size()});
    Label otherwise = draft.loops.back().exit;
    for (const auto& [wanted, destination] : choice.cases) {
        draft.function.labels.erase(destination);
        const Label next = draft.out.new_label();
        if (wanted) {
            branch(draft, Operator::Equal, value,
                   Operand::constant(*wanted, std::max(value.scalar, Scalar::Int)),
                   choice.value.span, way_to(draft, *destination), next);
        } else {
            otherwise = way_to(draft, *destination);
        }
        draft.out.place(next);
    }
    draft.out.around.used_registers = free_from;
    draft.out.jump(otherwise);
    lower_branch(draft, *choice.body);
    draft.out.place(draft.loops.back().exit);
    draft.loops.pop_back();
}

void lower_if(Draft& draft, const checked::If& choice) {
    // What the library rules out says nothing to the user, and costs no ops.
    if (draft.in_library() && !choice.otherwise && constant_value(choice.test) == 0) return;
    const Label then = draft.out.new_label();
    const Label otherwise = draft.out.new_label();
    const Label end = draft.out.new_label();
    lower_condition(draft, choice.test, then, otherwise);
    draft.out.place(then);
    lower_branch(draft, *choice.then);
    draft.out.jump(end);
    draft.out.place(otherwise);
    if (choice.otherwise) lower_branch(draft, *choice.otherwise);
    draft.out.place(end);
}

/// Gives the reads that it has done before the loop.
std::vector<const Expr*> hoist_reads(Draft& draft, const checked::Loop& loop) {
    std::vector<const Expr*> hoisted;
    if (!draft.unit.optimise || draft.out.around.glued || draft.transaction ||
        draft.role == Role::Property || draft.in_library())
        return hoisted;
    for (const Expr* read : hoistable_reads(loop, draft.program, draft.thread_index)) {
        if (draft.hoisted.contains(read)) continue;
        const Operand value = lower_value(draft, *read);
        draft.out.ops().back().hoisted = true;
        draft.hoisted[read] = value;
        hoisted.push_back(read);
    }
    return hoisted;
}

void lower_loop(Draft& draft, const checked::Loop& loop, Span span) {
    const Surroundings outside = draft.out.around;
    const std::vector<const Expr*> hoisted = hoist_reads(draft, loop);
    const bool endless =
        !loop.test || constant_value(*loop.test, draft.thread_index).value_or(0) != 0;
    const Label test = draft.out.new_label();
    const Label body = draft.out.new_label();
    draft.loops.push_back({draft.out.new_label(), draft.out.new_label(), draft.blocks.size()});
    if (!loop.tests_first) draft.out.jump(body);
    draft.out.place(test);
    if (!endless) lower_condition(draft, *loop.test, body, draft.loops.back().exit);
    draft.out.place(body);
    lower_branch(draft, *loop.body);
    draft.out.place(*draft.loops.back().again);
    if (loop.advance) {
        draft.out.begin_statement(loop.advance->span);
        lower_effect(draft, *loop.advance);
        draft.out.around.statement = outside.statement;
    }
    if (endless) emit(draft, OpCode::Repeat, span).progress = !draft.loops.back().has_way_out;
    draft.out.jump(test);
    draft.out.place(draft.loops.back().exit);
    draft.loops.pop_back();

    for (const Expr* read : hoisted) draft.hoisted.erase(read);
    draft.out.around = outside;
}

/// A body that takes no step to leave.
void lower_plainly(Draft& draft, const Stmt& body) {
    draft.blocks.push_back({OpenBlock::Kind::Plain, draft.out.around});
    lower_scoped(draft, body);
    draft.blocks.pop_back();
}

void lower_atomic(Draft& draft, const Stmt& body, Span span) {
    const Surroundings outside = draft.out.around;
    if (!outside.glued || draft.transaction) emit(draft, OpCode::AtomicBegin, span);
    if (!outside.glued) draft.step_start = draft.out.here();
    draft.out.around.glued = true;
    lower_plainly(draft, body);
    draft.out.around = outside;
}

void lower_transaction(Draft& draft, const Stmt& body, Span span, Span close) {
    // Inside another, or where nothing can interfere, it is an ordinary block.
    if (draft.transaction || draft.out.around.glued || draft.role == Role::Final)
        return lower_plainly(draft, body);
    const Surroundings outside = draft.out.around;
    const Label retry = draft.out.new_label();
    draft.out.place(retry);
    Op& begin = emit(draft, OpCode::TransactionBegin, span);
    Local saved;
    saved.is_hidden = true;
    saved.length = begin.extent = outside.live_locals;
    begin.b = draft.out.new_local(saved, span);
    draft.transaction = {retry, begin.b, begin.extent};
    draft.blocks.push_back({OpenBlock::Kind::Transaction, outside});
    lower_statement(draft, body);
    draft.out.begin_statement(close);
    close_blocks(draft, draft.blocks.size() - 1, close);
    draft.out.around = outside;
}

}  // namespace

void lower_contents(Draft& draft, const Stmt& statement) {
    if (!statement.node.is<checked::Block>()) return lower_statement(draft, statement);
    draft.out.spend(statement.span);
    draft.out.begin_statement(statement.span);
    for (const Stmt& child : contents_of(statement)) lower_statement(draft, child);
}

void lower_scoped(Draft& draft, const Stmt& statement) {
    const NestingGuard guard = draft.nest(statement.span);
    const Surroundings outside = draft.out.around;
    const std::size_t open = draft.blocks.size();
    if (!statement.owned.empty()) draft.out.begin_statement(statement.span);
    make_owned_blocks(draft, statement);
    lower_contents(draft, statement);
    close_blocks(draft, open, statement.close);
    draft.out.around = outside;
}

void lower_statement(Draft& draft, const Stmt& statement) {
    const ScopedValue extra(draft.out.around.is_extra,
                            draft.out.around.is_extra || statement.is_extra);
    if (statement.node.is<checked::Block>()) return lower_scoped(draft, statement);
    const Span span = statement.span;
    const NestingGuard guard = draft.nest(span);
    draft.out.spend(span);
    draft.out.begin_statement(span, statement.node.is<checked::If>());
    std::visit(checked::Cases{
                   [&](const checked::Declare& locals) {
                       for (const Declaration* local : locals.declarations)
                           lower_declaration(draft, *local);
                   },
                   [&](const checked::Evaluate& evaluate) { lower_effect(draft, evaluate.expr); },
                   [&](const checked::If& choice) { lower_if(draft, choice); },
                   [&](const checked::Loop& loop) { lower_loop(draft, loop, span); },
                   [&](const checked::Switch& choice) { lower_switch(draft, choice); },
                   [&](const checked::Mark& mark) { lower_label(draft, *mark.destination); },
                   [&](const checked::Atomic& atomic) { lower_atomic(draft, *atomic.body, span); },
                   [&](const checked::Transaction& whole) {
                       lower_transaction(draft, *whole.body, span, statement.close);
                   },
                   [&](const checked::Guarded& guarded) { lower_guarded(draft, guarded, span); },
                   [&](const auto& /*jump*/) { lower_jump(draft, statement); }},
               statement.node);
}

void enter_section(Draft& draft, OpCode code, std::string_view name, Span span) {
    std::vector<std::string>& names = draft.program.sections;
    const auto section =
        static_cast<std::uint32_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (section == limits::kSections) {
        throw SourceError(span,
                          fmt::format("there are more than {} section names", limits::kSections),
                          "use fewer");
    }
    if (section == names.size()) names.emplace_back(name);
    emit(draft, code, span).extent = section;
    draft.blocks.push_back({OpenBlock::Kind::Section, draft.out.around, section});
    (code == OpCode::EnterCritical ? draft.out.around.critical_sections
                                   : draft.out.around.reading_sections) |= 1U << section;
}

}  // namespace interleave::lang::lower
