// The strides that lead on from one node.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "prover/reduced/search.hpp"
#include "vm/private_ops.hpp"
#include "vm/turns/lock_out.hpp"

namespace interleave::prover {
namespace {

using Entry = StrideCache::Entry;
using lang::OpCode;

std::uint64_t sum_of(std::span<const Code> codes) {
    return std::accumulate(codes.begin(), codes.end(), std::uint64_t{0});
}

}  // namespace

KeyWord* ReducedSearch::new_successor(Edge edge) {
    batch_.successors.push_back({edge, 0});
    for (std::size_t i = 0; i < set_.key_words(); ++i) batch_.keys.push_back(0);
    return &batch_.keys[batch_.keys.size() - set_.key_words()];
}

void ReducedSearch::put(KeyWord* key, std::size_t field, Code code) {
    if (set_.fits(field, code)) return set_.set(key, field, code);
    batch_.overflow = {static_cast<std::uint32_t>(field), code};
}

void ReducedSearch::unpack(Node node, std::span<Code> codes) const {
    for (std::size_t field = 0; field < codes.size(); ++field)
        codes[field] = set_.get(set_.key(node), field);
}

void ReducedSearch::drop_successors(std::size_t first) {
    batch_.successors.resize(first);
    batch_.keys.resize(first * set_.key_words());
}

void ReducedSearch::screen_for_standstill(std::size_t first_successor) {
    bool any_rests = false;
    for (const Batch::Successor& successor :
         std::span(batch_.successors).subspan(first_successor)) {
        if (successor.edge.move.kind == vm::MoveKind::SpuriousWake) continue;
        if (op_of(index_of(successor.edge.move.thread)).code != OpCode::Remainder) return;
        any_rests = true;
    }
    for (std::size_t t = 0; any_rests && t < blocks_.size(); ++t) {
        if (op_of(t).code != OpCode::Remainder && op_of(t).code != OpCode::End)
            screen_.note_standstill();
    }
}

void ReducedSearch::expand(Node node) {
    const KeyWord* key = set_.key(node);
    const std::size_t first_successor = batch_.successors.size();
    const std::size_t threads = blocks_.size();
    for (std::size_t t = 0; t < threads; ++t)
        blocks_[t] = set_.get(key, codec_.shared_fields() + t);

    vm::ThreadSet to_run;
    vm::ThreadSet unseen;
    for (std::size_t t = 0; t < threads; ++t) {
        const std::size_t family = codec_.family_of(t);
        // Its twin's moves lead to the same states.
        if (t > 0 && blocks_[t] == blocks_[t - 1] && codec_.family_of(t - 1) == family &&
            codec_.families()[family].is_sorted)
            continue;
        const Entry* entry = uses_cache_ ? cache_.find(family, blocks_[t], set_, key) : nullptr;
        if (entry != nullptr && entry->is_solo && entry->value > blocks_[t]) {
            drop_successors(first_successor);
            to_run = unseen = {};
            if (!follow_cached(*entry, key, t)) to_run.add(id_at<ThreadId>(t));
            break;
        }
        if (entry == nullptr && uses_cache_ && !cache_.is_full()) unseen.add(id_at<ThreadId>(t));
        if (entry == nullptr || !follow_cached(*entry, key, t)) to_run.add(id_at<ThreadId>(t));
    }
    ready_ = 0;
    const bool suspects_lock_out =
        log_.wants(vm::FindingKind::Deadlock) && codec_.may_be_locked_out(blocks_);
    if (suspects_lock_out) {
        unpack(node, codes_);
        codec_.decode(codes_, state_);
        log_.cautions.note_state(vm::View(machine_, state_));
        if (!locked_out(vm::View(machine_, state_)).empty())
            found_at_.try_emplace(vm::FindingKind::Deadlock, node);
    }
    if (!to_run.empty() || batch_.successors.size() == first_successor ||
        (request_.races && log_.wants(vm::FindingKind::DataRace)))
        run_strides(node, to_run, unseen, first_successor);
    if (plan_.screens_cycles) screen_for_standstill(first_successor);

    for (std::size_t i = first_successor; i < batch_.successors.size(); ++i) {
        set_.prefetch(batch_.successors[i].hash = set_.hash(&batch_.keys[i * set_.key_words()]));
        ready_ |= agent_of(batch_.successors[i].edge.move);
    }
    work_ += batch_.successors.size() - first_successor;
    vm::ThreadSet unfinished;
    for (std::size_t t = 0; keeps_graph_ && t < threads; ++t) {
        if (vm::may_starve_at(op_of(t))) unfinished.add(id_at<ThreadId>(t));
    }
    if (keeps_graph_ && op_of(0).winds_down) ready_ &= ~vm::agent_of({ThreadId{}});
    batch_.nodes.push_back({batch_.successors.size(), unfinished - machine_.daemons(), ready_});
}

bool ReducedSearch::follow_cached(const Entry& entry, const KeyWord* key, std::size_t thread) {
    if (entry.kind != Entry::Kind::Moves) return entry.kind == Entry::Kind::Blocked;
    for (std::size_t other = 0; entry.enters && other < blocks_.size(); ++other) {
        if (other != thread && vm::conflicts(op_of(thread), op_of(other).critical_sections,
                                             op_of(other).reading_sections))
            return false;
    }
    const auto id = id_at<ThreadId>(thread);
    if (keeps_graph_ && entry.did.rested)
        std::copy_n(key, set_.key_words(),
                    new_successor({0, {id, vm::MoveKind::Stay}, {.rested = true}}));
    KeyWord* next = new_successor({0, {id}, entry.did});
    for (std::size_t i = 0; i < set_.key_words(); ++i) next[i] = key[i];
    for (const StrideCache::Write& write : cache_.writes(entry)) put(next, write.field, write.code);

    // Slides the thread's new block to its place in its family.
    const Codec::Family& family = codec_.families()[codec_.family_of(thread)];
    const std::size_t fields = codec_.shared_fields();
    std::size_t place = thread;
    if (family.is_sorted) {
        for (; place > family.first && blocks_[place - 1] > entry.value; --place)
            set_.set(next, fields + place, blocks_[place - 1]);
        for (; place + 1 < family.first + family.size && blocks_[place + 1] < entry.value; ++place)
            set_.set(next, fields + place, blocks_[place + 1]);
    }
    put(next, fields + place, entry.value);
    return true;
}

void ReducedSearch::observe(const vm::State& state) {
    machine_.note_possible(state, report_.possible);
    const vm::View view(machine_, state);
    for (const ThreadId thread : machine_.threads() - view.unfinished())
        report_.coverage[index_of(thread)].add_finish(view, thread);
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
    const OpCode code = view.op(thread).code;
    Entry leaf{Entry::Kind::Blocked};
    if (view.asleep(thread)) {
        // Whether it may wake spuriously depends on whether anyone else can move.
        if (code == OpCode::ConditionWait && machine_.options().spurious_wakeups) leaf = {};
    } else {
        folder_.trace_op(view, thread, footprint_);
        if (!footprint_.is_complete) leaf = {};
    }
    cache_.add(codec_.family_of(index_of(thread)), blocks_[index_of(thread)], footprint_.words,
               codes_, codes_, leaf);
}

void ReducedSearch::run_strides(Node node, vm::ThreadSet threads, vm::ThreadSet unseen,
                                std::size_t first_successor) {
    unpack(node, codes_);
    codec_.decode(codes_, state_);
    machine_.list_choices(state_, choices_);
    ready_ = choices_.ready;
    report_.note_choices(choices_);
    if (choices_.moves.empty()) judge_end(node);
    if (request_.races && log_.wants(vm::FindingKind::DataRace) && machine_.find_race(state_))
        found_at_.try_emplace(vm::FindingKind::DataRace, node);
    // A twin may have been added to the cache earlier in this same call.
    const auto is_unseen = [&](ThreadId thread) {
        const std::size_t t = index_of(thread);
        return unseen.contains(thread) &&
               cache_.find(codec_.family_of(t), blocks_[t], set_, set_.key(node)) == nullptr;
    };

    const vm::ThreadSet put_off = folder_.sift(state_, choices_.moves);
    for (const ThreadId thread : put_off)
        report_.coverage[index_of(thread)].ever |= op_of(index_of(thread)).marks;
    vm::ThreadSet movers;
    for (const vm::Move move : choices_.moves) movers.add(move.thread);
    for (const ThreadId thread : unseen - (movers - put_off)) {
        if (is_unseen(thread)) remember_blocked(thread);
    }
    for (const vm::Move move : choices_.moves) {
        const bool is_last_resort = move.kind == vm::MoveKind::Run && put_off.contains(move.thread);
        if (!threads.contains(move.thread) && !is_last_resort) continue;
        if (run_stride(node, move, move.kind != vm::MoveKind::Stay && is_unseen(move.thread),
                       first_successor))
            return;
    }
}

bool ReducedSearch::run_stride(Node node, vm::Move move, bool learns, std::size_t first_successor) {
    const std::size_t t = index_of(move.thread);
    footprint_.words.clear();
    footprint_.is_complete = move == vm::Move{move.thread};
    next_ = state_;
    const Stride stride = folder_.stride(
        next_, move, nullptr, learns && move.kind == vm::MoveKind::Run ? &footprint_ : nullptr);
    work_ += stride.work;
    report_.coverage[t].ever |= stride.marks;
    observe(next_);
    if (stride.fault) {
        if (const auto kind = finding_of(stride.fault.cause)) {
            found_at_.try_emplace(*kind, node);
        } else {
            report_.machine_limit = stride.fault;
        }
        // It leads nowhere, but fairness must know that the thread was able to move.
        if (keeps_graph_) (void)new_successor({kNoNode, move});
        return false;
    }
    codec_.encode(next_, next_codes_, &state_, codes_);
    if (learns) {
        const Entry leaf{Entry::Kind::Moves, stride, enters_section(op_of(t).code), stride.is_solo,
                         next_codes_[codec_.shared_fields() + t]};
        cache_.add(codec_.family_of(t), blocks_[t], footprint_.words, codes_, next_codes_,
                   footprint_.is_complete ? leaf : Entry{});
    }
    // Codes cannot rise all the way round a cycle, so somewhere in it every thread gets a turn.
    const bool is_solo =
        stride.is_solo &&
        sum_of(std::span(next_codes_).subspan(codec_.shared_fields())) > sum_of(blocks_);
    if (is_solo) drop_successors(first_successor);
    codec_.sort_families(next_codes_);
    KeyWord* key = new_successor({0, move, stride});
    for (std::size_t field = 0; field < next_codes_.size(); ++field)
        put(key, field, next_codes_[field]);
    return is_solo;
}

}  // namespace interleave::prover
