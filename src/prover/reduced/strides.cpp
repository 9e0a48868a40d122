// The strides from one node that have to be run on its state.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "prover/reduced/search.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/turns/lock_out.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::prover {

using lang::OpCode;
using Entry = StrideCache::Entry;

void ReducedSearch::go_to(Node node, std::optional<ThreadId> joined) {
    unpack(node, codes_);
    const std::span<Code> threads = std::span(codes_).subspan(codec_.shared_fields());
    std::ranges::copy(threads, records_.begin());
    if (joined) std::swap(threads[index_of(*joined)], threads[index_of(pool_to_join().second)]);
    codec_.decode(codes_, state_);
}

std::pair<vm::ThreadSet, ThreadId> ReducedSearch::pool_to_join() const {
    const std::optional<ThreadId> slot =
        op_of(0).code == OpCode::Join ? vm::threads::slot_of(machine_.program(), stance_of(0).joins)
                                      : std::nullopt;
    vm::ThreadSet pool;
    if (!slot || !stance_of(index_of(*slot)).can_be_joined || plan_.symmetry != Symmetry::Full)
        return {};
    for (const ThreadId twin : twins_.of(*slot) & twins_.all()) {
        if (!stance_of(index_of(twin)).is_pinned) pool.add(twin);
    }
    return {pool, *slot};
}

std::vector<ReducedSearch::Step> ReducedSearch::list_steps() {
    machine_.list_choices(state_, choices_);
    const vm::ThreadSet pool = pool_to_join().first;
    if (pool.empty()) return {};
    std::vector<vm::Move>& moves = choices_.moves;
    const vm::Move join{ThreadId{}};
    std::erase(moves, join);
    const vm::View view(machine_, state_);
    // If it waits for one that has not ended, there is then nothing to wake a sleeper beside.
    if (!(pool & view.unfinished()).empty() && std::ranges::all_of(moves, [](vm::Move move) {
            return move.kind == vm::MoveKind::SpuriousWake;
        }))
        moves.clear();
    std::vector<Step> joins;
    if (own_obstacle(view, ThreadId{}).kind == vm::Obstacle::Kind::BufferNotEmpty) return joins;
    for (const ThreadId twin : pool - view.unfinished()) {
        if (joins.empty() || records_[index_of(*joins.back().joined)] != records_[index_of(twin)])
            joins.push_back({join, twin});
    }
    return joins;
}

void ReducedSearch::look_for_lock_out(Node node) {
    const vm::View view(machine_, state_);
    log_.cautions.note_state(view);
    if (!locked_out(view).empty()) found_at_.try_emplace(vm::FindingKind::Deadlock, node);
}

void ReducedSearch::judge_end(Node node) {
    // With one more step to take, some thread would have let a sleeper wake unasked.
    for (const ThreadId thread :
         machine_.options().spurious_wakeups ? machine_.threads() : vm::ThreadSet()) {
        const vm::View view(machine_, state_);
        if (view.asleep(thread) && waits_on_condition(view.op(thread).code))
            lessons_.keeps_last_step = true;
    }
    if (!machine_.is_finished(state_)) {
        found_at_.try_emplace(vm::FindingKind::Deadlock, node);
        return;
    }
    // Otherwise the same run with twins in other places would end otherwise.
    const vm::View end(machine_, state_);
    for (const ThreadId twin : twins_.all()) {
        const auto values = [&](vm::Address cell) { return end[cell]; };
        for (const ThreadId other : twins_.of(twin)) {
            if (!stance_of(index_of(twin)).is_pinned && !stance_of(index_of(other)).is_pinned &&
                !std::ranges::equal(twins_.quirks(twin).cells, twins_.quirks(other).cells, {},
                                    values, values))
                told_apart_.add(twin);
        }
    }
    outcomes_at_.try_emplace(machine_.outcome(state_), node);
    vm::StepResult result;
    machine_.run_final(state_, result);
    work_ += result.work;
    if (const auto kind = finding_of(result.fault.cause)) {
        found_at_.try_emplace(*kind, node);
    } else if (result.fault) {
        report_.machine_limit = result.fault;
    }
}

void ReducedSearch::remember_blocked(ThreadId thread) {
    const vm::View view(machine_, state_);
    footprint_ = {};
    Entry leaf{.kind = Entry::Kind::Blocked,
               .rivals = static_cast<std::uint32_t>(rivals_[index_of(thread)].bits())};
    if (view.asleep(thread)) {
        // Whether it may wake spuriously depends on whether anyone else can move.
        if (waits_on_condition(view.op(thread).code) && machine_.options().spurious_wakeups)
            leaf = {};
    } else if (!view.finished(thread)) {
        folder_.tracer().trace_start(view, thread, footprint_);
        folder_.tracer().trace_op(view, thread, footprint_);
        if (!footprint_.is_complete) leaf = {};
    }
    cache_.add(codec_.family_of(index_of(thread)), records_[index_of(thread)], footprint_.words,
               codes_, codes_, leaf);
}

void ReducedSearch::remember_stride(ThreadId thread, const Stride& stride,
                                    HandOvers::Script script) {
    const std::size_t t = index_of(thread);
    const std::size_t blocks = codec_.shared_fields() - 1;
    const std::size_t own = codec_.shared_fields() + t;
    if (next_codes_[blocks] != codes_[blocks]) footprint_.add(blocks);
    bool is_determined =
        footprint_.is_complete && !(footprint_.manages_blocks && codec_.named().contains(thread)) &&
        (renamed_sites_.none() || keeps_names(machine_, renamed_sites_, state_, next_));
    for (std::size_t field = 0; is_determined && field < codes_.size(); ++field)
        is_determined = field == own || next_codes_[field] == codes_[field] ||
                        std::ranges::contains(footprint_.words, field);
    const Entry leaf{.kind = Entry::Kind::Moves,
                     .did = stride,
                     .enters = enters_section(op_of(t).code),
                     .is_solo = stride.is_solo,
                     .value = next_codes_[own],
                     .rivals = static_cast<std::uint32_t>(stride.rivals.bits()),
                     .script = script};
    cache_.add(codec_.family_of(t), records_[t], footprint_.words, codes_, next_codes_,
               is_determined ? leaf : Entry{});
}

bool ReducedSearch::run_strides(Node node, vm::ThreadSet threads, vm::ThreadSet unseen,
                                Breadth breadth) {
    go_to(node);
    const std::vector<Step> joins = list_steps();
    const vm::View view(machine_, state_);
    ready_ = choices_.ready;
    report_.note_choices(choices_);
    if (choices_.moves.empty() &&
        (joins.empty() || !(pool_to_join().first & view.unfinished()).empty()))
        judge_end(node);
    if (op_of(0).winds_down && log_.wants(vm::FindingKind::Deadlock)) look_for_lock_out(node);
    if (request_.races && log_.wants(vm::FindingKind::DataRace) && machine_.find_race(state_))
        found_at_.try_emplace(vm::FindingKind::DataRace, node);
    // A twin may have been added to the cache earlier in this same call.
    const auto is_unseen = [&](ThreadId thread) {
        const std::size_t t = index_of(thread);
        return unseen.contains(thread) &&
               cache_.find(codec_.family_of(t), records_[t], set_, set_.key(node)) == nullptr;
    };

    const vm::ThreadSet put_off = folder_.sift(state_, choices_.moves);
    vm::ThreadSet movers;
    for (const vm::Move move : choices_.moves) movers.add(move.thread);
    for (const ThreadId thread : threads - (movers - put_off)) {
        if (finds_rivals_) rivals_[index_of(thread)] = folder_.independence().rivals(view, thread);
        if (is_unseen(thread)) remember_blocked(thread);
    }
    for (const vm::Move move : choices_.moves) {
        const bool is_last_resort = move.kind == vm::MoveKind::Run && put_off.contains(move.thread);
        if (!threads.contains(move.thread) && !is_last_resort) continue;
        if (run_stride(node, move, move.kind != vm::MoveKind::Stay && is_unseen(move.thread)) &&
            breadth == Breadth::AsNeeded)
            return true;
    }
    for (const Step& join : threads.contains(ThreadId{}) ? joins : std::vector<Step>()) {
        has_pinned_ = true;
        go_to(node, join.joined);
        run_stride(node, join.move, false);
    }
    return false;
}

bool ReducedSearch::run_stride(Node node, vm::Move move, bool learns) {
    const std::size_t t = index_of(move.thread);
    footprint_.words.clear();
    footprint_.is_complete = move == vm::Move{move.thread};
    footprint_.manages_blocks = false;
    next_ = state_;
    const Stride stride = folder_.stride(
        next_, move, nullptr, learns && move.kind == vm::MoveKind::Run ? &footprint_ : nullptr);
    work_ += stride.work;
    rivals_[t] = rivals_[t] | stride.rivals;
    machine_.note_possible(next_, report_.possible);
    const HandOvers::Script script = hand_overs_ ? hand_overs_->add_script(*folder_.acts()) : 0;
    if (stride.fault) {
        if (hand_overs_) hand_overs_->add_edge(node, kNoNode, script);
        if (const auto kind = finding_of(stride.fault.cause)) {
            found_at_.try_emplace(*kind, node);
        } else {
            report_.machine_limit = stride.fault;
        }
        // It leads nowhere, but fairness must know that the thread was able to move.
        if (keeps_graph_) (void)new_successor({kNoNode, move}, set_.key(node));
        return false;
    }
    codec_.encode(next_, next_codes_, &state_, codes_);
    if (learns) remember_stride(move.thread, stride, script);
    codec_.sort_families(next_codes_);
    KeyWord* key = new_successor({0, move, stride}, set_.key(node), script);
    for (std::size_t field = 0; field < next_codes_.size(); ++field)
        put(key, field, next_codes_[field]);
    return stride.is_solo;
}

}  // namespace interleave::prover
