#include "prover/folding/independence.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "vm/facilities/memory.hpp"
#include "vm/library/console.hpp"
#include "vm/memory/reach.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::prover {
namespace {

using lang::Op;
using lang::OpCode;
using lang::Trait;

constexpr Freedom free_if(bool is_free) {
    return is_free ? Freedom::Free : Freedom::Bound;
}

/// Every word of the fixed part that an op might work on.
template <typename Visit>
void for_each_address(const vm::Machine& machine, const Op& op, const Visit& visit) {
    const lang::Variable& variable = machine.program().variable(op.target.variable);
    const std::size_t length = variable.site ? 0 : variable.length();
    const bool is_fixed = !op.target.index.in_frame();
    const std::size_t first = is_fixed ? static_cast<std::size_t>(op.target.index.value) : 0;
    for (std::size_t element = first; element < std::min(length, is_fixed ? first + 1 : length);
         ++element)
        visit(machine.layout().address({op.target.variable, static_cast<std::uint32_t>(element)}));
}

/// Whether the group that `begin` opens only calculates, and accesses memory.
bool is_plain_group(const Op& begin) {
    for (const Op* op = &begin + 1; op->glued; ++op) {
        const bool accesses = (has_any(op->code, {Trait::Reads, Trait::Writes}) &&
                               !has(op->code, Trait::Transacts)) ||
                              op->code == OpCode::AtomicBegin || op->code == OpCode::AssertBegin ||
                              op->code == OpCode::Check || op->code == OpCode::Fence;
        if (!is_private(op->code) && !accesses) return false;
    }
    return true;
}

bool leaves_a_step(const lang::Routine& code, const Op& op) {
    const auto can_step = [&](lang::Pc pc) {
        return pc != code.end() && !has(code.ops[pc].code, Trait::Blocks);
    };
    return (is_private(op.code) || op.code == OpCode::Load || op.code == OpCode::Store) &&
           can_step(op.next) && (!has_alternative(op.code) || can_step(op.alternative));
}

Use use_of(const vm::View& view, ThreadId thread, vm::Address object, Sharing& sharing) {
    const Op& op = view.op(thread);
    if (op.code == OpCode::Initialise || op.code == OpCode::Destroy) return Use::Write;
    if (view.variable(op.target).discipline != lang::Discipline::Mesa) return Use::Probe;
    if (op.code == OpCode::BarrierWait && !op.result.present())
        return sharing.use_of_barrier(thread, object, view.declared_with(object));
    if (op.code == OpCode::SemaphoreSignal && sharing.acts() != nullptr) return Use::Give;
    if (has(op.code, Trait::Releases)) return Use::Release;
    if (has(op.code, Trait::Takes)) return Use::Take;
    return has(op.code, Trait::Gives) ? Use::Give : Use::Probe;
}

}  // namespace

Independence::Independence(const vm::Machine& machine, FoldRules rules)
    : machine_(machine),
      rules_(rules),
      is_sc_(!machine.memory().delays_stores()),
      may_exit_(machine.program().uses(OpCode::Exit)),
      readers_(machine.layout().shared_size()),
      writers_(readers_.size()),
      is_checked_(readers_.size()),
      is_unnoted_(machine.program().variables.size()) {
    if (machine.restricts_scheduling()) rules_.sharing = nullptr;
    for (const ThreadId thread : machine.threads()) survey(thread);
    for (const lang::Routine& property : machine.program().invariants) survey_check(property);
    for (const lang::Routine& property : machine.program().possibles) survey_check(property);
}

void Independence::leave_unnoted(const Op& op) {
    is_unnoted_[index_of(op.target.variable)] = true;
    if (waits_on_condition(op.code) ||
        machine_.program().variable(op.target.variable).may_be_in_block())
        rules_.sharing = nullptr;
}

void Independence::survey(ThreadId thread) {
    for (const Op& op : machine_.program().thread(thread).code.ops) {
        if (op.glued && uses_object(op.code)) leave_unnoted(op);
        if (op.glued && (has(op.code, Trait::ManagesThreads) || op.code == OpCode::Malloc))
            rules_.sharing = nullptr;
        if (reads_memory(op.code))
            for_each_address(machine_, op,
                             [&](vm::Address address) { readers_[address].add(thread); });
        if (writes_memory(op.code))
            for_each_address(machine_, op,
                             [&](vm::Address address) { writers_[address].add(thread); });
    }
}

void Independence::survey_check(const lang::Routine& property) {
    for (const Op& op : property.ops) {
        if (uses_object(op.code)) {
            checks_read_objects_ = true;
            leave_unnoted(op);
        }
        if (op.code != OpCode::Load) continue;
        checks_read_blocks_ = checks_read_blocks_ ||
                              machine_.program().variable(op.target.variable).may_be_in_block();
        for_each_address(machine_, op, [&](vm::Address address) {
            if (!is_checked_[address]) watched_words_.push_back(address);
            is_checked_[address] = true;
        });
    }
}

bool Independence::is_watched(vm::Address address) const {
    if (vm::is_located(address) ? checks_read_blocks_ : is_checked_[address]) return true;
    if (!may_exit_ || (rules_.sharing != nullptr && !rules_.sharing->exits_early())) return false;
    // An exit can come before or after any store, and the outcome shows which.
    const std::optional<vm::Cell> cell = machine_.layout().find_cell(address);
    return machine_.program().final_block ||
           (cell && machine_.program().variable(cell->variable).in_outcome());
}

Freedom Independence::judge(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    Freedom freedom = Freedom::Bound;
    if (is_private(op.code)) {
        freedom = Freedom::Free;
    } else if (op.code != OpCode::End && !view.asleep(thread)) {
        freedom = judge_shared(view, thread);
        if (freedom >= Freedom::Free && (!is_sc_ || may_wait(op.code)) &&
            own_obstacle(view, thread))
            freedom = Freedom::NotNow;
    }
    return rules_.keeps_last_step && !leaves_a_step(view.code(thread), op) ? Freedom::Bound
                                                                           : freedom;
}

Freedom Independence::judge_shared(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    if (uses_object(op.code)) return judge_object(view, thread);
    if (has_target(op.code)) return judge_access(view, thread);
    switch (op.code) {
        case OpCode::Yield:
        case OpCode::Progress:
        case OpCode::DisableInterrupts:
        case OpCode::EnableInterrupts: return Freedom::Free;
        case OpCode::Fence:
            return free_if(is_sc_ ||
                           (op.drains && rules_.sharing != nullptr && !rules_.keeps_fairness));
        case OpCode::Remainder: return free_if(!rules_.keeps_rests);
        case OpCode::AtomicBegin:
        case OpCode::AssertBegin:
            return rules_.sharing != nullptr && is_plain_group(op) ? Freedom::Tentative
                                                                   : Freedom::Bound;
        default: return judge_library(view, thread);
    }
}

bool Independence::is_free(const vm::View& view, ThreadId thread, vm::Address cell,
                           bool writes) const {
    if (vm::is_located(cell)) {
        if (view.is_unseen(cell)) return true;
    } else if (const vm::ThreadSet self = vm::ThreadSet::of(thread) -
                                          (twins_ != nullptr ? twins_->all() : vm::ThreadSet());
               (is_sc_ || rules_.sharing != nullptr) && (writers_[cell] - self).empty() &&
               (!writes || (readers_[cell] - self).empty())) {
        return !writes || !is_watched(cell);
    }
    return rules_.sharing != nullptr &&
           rules_.sharing->note_cell(view, thread, cell, writes ? Use::Write : Use::Read) &&
           (!writes || !is_watched(cell));
}

Freedom Independence::judge_access(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    if (is_own_access(view, thread)) return Freedom::Free;
    const bool writes = writes_memory(op.code);
    const std::optional<vm::Address> cell = view.target(thread);
    if (!cell || (writes && view.variable(op.target).is_indirect &&
                  view.reach(view.frame(thread), op.target, true).cause != vm::Cause::None))
        return Freedom::Bound;
    if (is_free(view, thread, *cell, writes)) return free_if(!has(op.code, Trait::RollsBack));
    // Nobody sees a store go into a buffer.
    return free_if(op.code == OpCode::Store && rules_.sharing != nullptr && !rules_.keeps_races &&
                   vm::memory::is_buffered(view, thread, *cell));
}

bool Independence::judge_group(const vm::View& view, ThreadId thread,
                               const vm::EventLog& log) const {
    using Kind = vm::Event::Kind;
    bool all_free = true;
    for (const vm::Event& event : log) {
        if (!view.code(thread).owns(event.op)) continue;
        if (event.kind == Kind::Freed)
            rules_.sharing->note_block(view, thread, static_cast<Word>(event.address), Use::Write);
        if (event.kind == Kind::Read || event.kind == Kind::Write) {
            // An update that changes nothing logs no write, but in another order it might.
            const bool writes = event.kind == Kind::Write || is_atomic_update(event.op->code);
            all_free = is_free(view, thread, event.address, writes) && all_free;
        }
    }
    return all_free;
}

bool Independence::can_flush(const vm::View& view, ThreadId thread) const {
    return rules_.sharing != nullptr && !rules_.keeps_fairness && !rules_.keeps_last_step &&
           vm::memory::buffered(view, thread) > 0 &&
           is_free(view, thread, vm::memory::pending_store(view, thread, 0).address, true);
}

Freedom Independence::judge_object(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    Sharing* const sharing = rules_.sharing;
    const std::optional<vm::Address> object =
        sharing != nullptr ? view.target(thread) : std::nullopt;
    if (!object || is_unnoted(op.target)) return Freedom::Bound;
    const lang::Variable& variable = view.variable(op.target);
    const bool runs_out = has(op.code, Trait::TimesOut) ||
                          (waits_on_condition(op.code) && machine_.options().spurious_wakeups);
    bool is_undisputed = sharing->note_object(view, thread, op.target, *object,
                                              use_of(view, thread, *object, *sharing), runs_out);
    if (waits_on_condition(op.code)) {
        const std::optional<vm::Address> guard = view.address(view.frame(thread), op.guard);
        const Use use = variable.discipline == lang::Discipline::Mesa ? Use::Release : Use::Probe;
        is_undisputed = guard && !is_unnoted(op.guard) &&
                        sharing->note_object(view, thread, op.guard, *guard, use) && is_undisputed;
    }
    // Those in a queue are unable to step until it comes, and are owed a turn afterwards.
    const bool serves_queue = op.code == OpCode::SemaphoreSignal && !variable.qualifiers.weak;
    if (rules_.keeps_fairness)
        return is_undisputed && serves_queue && !rules_.keeps_waits && !sharing->exits_early()
                   ? Freedom::Tentative
                   : Freedom::Bound;
    if (!is_undisputed || runs_out || variable.discipline != lang::Discipline::Mesa ||
        (sharing->exits_early() && machine_.program().final_block))
        return Freedom::Bound;
    const bool must_wait =
        !spins_on(view, thread).empty() || (op.code == OpCode::SemaphoreWait && view[*object] <= 0);
    const int most_woken = has(op.code, Trait::Releases) ? 0 : 1;
    return must_wait || wake_candidates(view, thread).size() > most_woken ? Freedom::NotNow
                                                                          : Freedom::Tentative;
}

bool Independence::can_put_off(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    if (op.code != OpCode::SemaphoreWait || rules_.sharing == nullptr || rules_.keeps_fairness ||
        rules_.keeps_last_step || is_unnoted(op.target))
        return false;
    const std::optional<vm::Address> semaphore = view.target(thread);
    if (!semaphore || view[*semaphore] > 0 ||
        view.why_unusable(view.variable(op.target), *semaphore) != vm::Cause::None)
        return false;
    rules_.sharing->note_object(view, thread, op.target, *semaphore, Use::Take);
    return !rules_.sharing->is_disturbed(view, thread, *semaphore);
}

bool Independence::only_gathers(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    if (!has(op.code, Trait::Takes) || rules_.sharing == nullptr || rules_.keeps_fairness ||
        rules_.keeps_last_step || is_unnoted(op.target) || rules_.sharing->acts() != nullptr)
        return false;
    const lang::Variable& variable = view.variable(op.target);
    const std::optional<vm::Address> object = view.target(thread);
    if (!object || variable.discipline != lang::Discipline::Mesa ||
        view.why_unusable(variable, *object) != vm::Cause::None ||
        vm::setting::checks_owner(view.settings(*object)) || rules_.sharing->exits_early() ||
        rules_.sharing->is_disturbed(view, thread, *object) || own_obstacle(view, thread))
        return false;
    return op.code == OpCode::SemaphoreWait ? view[*object] > 0
                                            : has(variable.type, lang::TypeTrait::NamesThread) &&
                                                  variable.type != lang::Type::Spinlock;
}

vm::ThreadSet Independence::rivals(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    const vm::ThreadSet all = machine_.threads();
    Sharing* const sharing = rules_.sharing;
    if (!rules_.finds_rivals || sharing == nullptr ||
        (sharing->exits_early() && machine_.program().final_block))
        return all;
    if (op.code == OpCode::Pick) return {};
    const std::optional<vm::Address> target = view.target(thread);
    // Any `malloc` may bring a block back.
    if (!target || has_any(op.code, {Trait::Transacts, Trait::TimesOut}) ||
        (vm::is_located(*target) && machine_.program().reuses_blocks))
        return all;
    if (!uses_object(op.code)) {
        if (!writes_memory(op.code)) return sharing->rivals_at(thread, *target, Use::Read);
        return is_watched(*target) ? all : sharing->rivals_at(thread, *target, Use::Write);
    }
    const auto users_of = [&](const lang::Place& place) {
        const lang::Variable& variable = view.variable(place);
        const std::optional<vm::Address> object = view.address(view.frame(thread), place);
        if (!object || is_unnoted(place) || variable.discipline != lang::Discipline::Mesa ||
            variable.monitor)
            return all;
        if (!vm::is_located(*object)) return sharing->rivals_at(thread, *object, Use::Probe);
        vm::ThreadSet users;
        for (std::uint32_t word = 0; word < variable.declared->element().size() / 8; ++word)
            users = users | sharing->rivals_at(thread, *object - 1 + word, Use::Probe);
        return users;
    };
    return users_of(op.target) |
           (waits_on_condition(op.code) ? users_of(op.guard) : vm::ThreadSet());
}

bool Independence::is_free_service(const vm::View& view, ThreadId thread) const {
    const vm::console::Preview preview = vm::console::preview(view, thread);
    bool all_free = preview.does_nothing_else;
    for (const auto [address, writes] : preview.touches)
        all_free = is_free(view, thread, address, writes) && all_free;
    for (const lang::Operand& argument : view.op(thread).arguments) {
        if (rules_.sharing != nullptr)
            all_free =
                rules_.sharing->note_block(view, thread, view.value(thread, argument), Use::Read) &&
                all_free;
    }
    return all_free;
}

Freedom Independence::judge_library(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    const lang::Program& program = machine_.program();
    Sharing* const sharing = rules_.sharing;
    const Word a = view.value(thread, op.a);
    const bool is_undisputed_thread_op = has(op.code, Trait::ManagesThreads) &&
                                         sharing != nullptr &&
                                         sharing->note_thread_op(view, thread);
    switch (op.code) {
        case OpCode::Call:
        case OpCode::Return:
        case OpCode::OwnBlock:
        case OpCode::Expose:
        case OpCode::Self:
        case OpCode::Allocate:
        case OpCode::Check:
        // Which of the threads that are alike it gets makes no difference.
        case OpCode::ReserveThread: return Freedom::Free;
        case OpCode::Join:
            if (twins_ != nullptr && twins_->joined_by(view, thread)) return Freedom::Bound;
            [[fallthrough]];
        case OpCode::Spawn:
        case OpCode::Finish:
            return is_undisputed_thread_op && !rules_.keeps_fairness && !checks_read_blocks_ &&
                           (op.critical_sections | op.reading_sections) == 0
                       ? Freedom::Tentative
                       : Freedom::Bound;
        case OpCode::Malloc:
            if (sharing != nullptr) sharing->note_malloc(view, thread);
            return free_if(!program.reuses_blocks);
        case OpCode::Release:
        case OpCode::Free: {
            const std::optional<vm::Block> block = view.find_block(a);
            if (a == 0 ||
                (block && !block->is_shared && view.is_unseen(vm::address_in(block->id, 0, 1))))
                return Freedom::Free;
            return sharing != nullptr && sharing->note_block(view, thread, a, Use::Write) &&
                           !checks_read_blocks_ && !(sharing->exits_early() && program.final_block)
                       ? Freedom::Tentative
                       : Freedom::Bound;
        }
        case OpCode::Service: return free_if(is_free_service(view, thread));
        default: return Freedom::Bound;
    }
}

}  // namespace interleave::prover
