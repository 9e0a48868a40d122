#include "game/play/stepping.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "game/play/player_run.hpp"
#include "vm/memory/call_stack.hpp"

namespace interleave::game {
namespace {

using lang::Op;
using lang::OpCode;

/// It makes room for a local, clears one that is declared with no value, or sets `argc` or `argv`.
bool is_preparation(const Op& op) {
    return op.only_prepares || op.code == OpCode::Allocate || op.code == OpCode::OwnBlock ||
           op.code == OpCode::Jump ||
           (op.is_extra && is_private(op.code) && op.code != OpCode::Branch);
}

bool releases_shared(const vm::View& view, ThreadId thread) {
    const Op& op = view.op(thread);
    if (op.code != OpCode::Release) return false;
    const std::optional<vm::Block> block = view.find_block(view.value(thread, op.a));
    return block && block->is_shared;
}

/// It only tidies up after a statement. The end of a local that another thread can reach is more
/// than that, and gets a click of its own.
bool tidies_next(const vm::View& view, ThreadId thread) {
    const Op& op = view.op(thread);
    return op.code == OpCode::Repeat || op.code == OpCode::Jump ||
           (op.code == OpCode::Return && !op.a.present()) ||
           (op.code == OpCode::Release && !releases_shared(view, thread));
}

bool is_within_library_call(const vm::View& view, ThreadId thread, const Op& last) {
    const Op& next = view.op(thread);
    // One that spins must let the player choose again.
    if (!last.in_library || !next.in_library || &next == &last) return false;
    if (next.statement == last.statement || last.code == OpCode::Return) return true;
    const auto callers = vm::call_stack::callers(view, thread);
    return !callers.empty() && callers.back().call->in_library;
}

}  // namespace

const Op& marked_op(const PlayerRun& play, ThreadId thread) {
    const vm::View view = play.run().view();
    const vm::Fault& fault = play.run().fault();
    const std::vector<Op>& ops = view.code(thread).ops;
    const Op* op = &view.op(thread);
    if (fault && fault.thread == thread && fault.cause != vm::Cause::Overlap) {
        while (op->glued) --op;
        return *op;
    }
    if (play.is_expanded(thread) || !plays_as_c(view.machine())) return *op;
    while (is_preparation(*op) && &ops[op->next] > op && ops[op->next].code != OpCode::End)
        op = &ops[op->next];
    return *op;
}

bool continues_statement(const vm::View& view, ThreadId thread, std::span<const Step> action) {
    const Op& last = *action.back().op;
    const Op& next = view.op(thread);
    // Going round an endless loop is not worth a click of its own.
    if (!plays_as_c(view.machine()))
        return &next > &last && (next.statement == last.statement || next.code == OpCode::Repeat);
    if (is_within_library_call(view, thread, last)) return true;
    const auto done = std::find_if(action.rbegin(), action.rend(),
                                   [](const Step& step) { return !is_preparation(*step.op); });
    if (last.code == OpCode::Repeat || &next == &last) return false;
    if (done == action.rend() || tidies_next(view, thread)) return true;
    if (&next < &last || last.code == OpCode::Call || last.code == OpCode::Return) return false;
    // The statements that a macro stands for all lie where it is used.
    const lang::Statement& before = view.code(thread).statement_of(*done->op);
    const lang::Statement& after = view.code(thread).statement_of(next);
    return &before == &after || (before.call == after.call && before.span == after.span);
}

bool is_in_mid_statement(const Run& run, ThreadId thread, const Op& next) {
    const std::span<const Step> past = run.past();
    const auto last = std::find_if(past.rbegin(), past.rend(),
                                   [&](const Step& step) { return step.move.thread == thread; });
    return last != past.rend() && next.code != OpCode::End &&
           last->op->statement == next.statement && last->op < &next && !next.in_library;
}

bool needs_naming(const Run& run, ThreadId thread, const Op& next) {
    using enum OpCode;
    return is_in_mid_statement(run, thread, next) ||
           std::ranges::contains(std::array{LeaveSection, TransactionCommit, Repeat, Release},
                                 next.code);
}

bool touches_shared_next(const vm::View& view, ThreadId thread) {
    if ((view.unfinished() - vm::ThreadSet::of(thread)).empty()) return false;
    const Op& op = view.op(thread);
    if (has_target(op.code)) {
        const std::optional<vm::Address> target = view.target(thread);
        return !target || !vm::is_located(*target) || !view.is_unseen(*target);
    }
    // The order of what is printed matters too.
    return op.code == OpCode::Service || op.code == OpCode::Free || op.code == OpCode::Exit ||
           op.code == OpCode::AtomicBegin || op.code == OpCode::AssertBegin ||
           enters_section(op.code) || releases_shared(view, thread);
}

}  // namespace interleave::game
