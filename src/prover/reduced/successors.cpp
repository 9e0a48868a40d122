// The strides that lead on from one node, as far as its threads' records tell them.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "prover/reduced/persistent_sets.hpp"
#include "prover/reduced/search.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/private_ops.hpp"
#include "vm/races.hpp"

namespace interleave::prover {

using lang::OpCode;
using Entry = StrideCache::Entry;

void ReducedSearch::unpack(Node node, std::span<Code> codes) const {
    for (std::size_t field = 0; field < codes.size(); ++field)
        codes[field] = set_.get(set_.key(node), field);
}

void ReducedSearch::screen_for_standstill(std::size_t first_successor) {
    bool any_rests = false;
    for (const Batch::Successor& successor :
         std::span(batch_.successors).subspan(first_successor)) {
        if (successor.edge.move.kind == vm::MoveKind::SpuriousWake) continue;
        if (op_of(index_of(successor.edge.move.thread)).code != OpCode::Remainder) return;
        any_rests = true;
    }
    for (std::size_t t = 0; any_rests && t < records_.size(); ++t) {
        if (op_of(t).code != OpCode::Remainder && op_of(t).code != OpCode::End)
            screen_.note_standstill();
    }
}

bool ReducedSearch::waits_at_join(std::size_t thread) const {
    const Word id = stance_of(thread).joins;
    const std::optional<ThreadId> slot = vm::threads::slot_of(machine_.program(), id);
    if (!slot) return false;
    const Stance& other = stance_of(index_of(*slot));
    if (!other.can_be_joined || other.has_ended() ||
        id != vm::threads::id_of(machine_.program(), *slot, other.serial))
        return false;
    for (const ThreadId twin : twins_.of(*slot)) {
        if (stance_of(index_of(twin)).has_ended() && !stance_of(index_of(twin)).is_pinned)
            return false;
    }
    return true;
}

bool ReducedSearch::may_race() const {
    int accessing = 0;
    bool any_writes = false;
    bool any_plain = false;
    for (std::size_t t = 0; t < records_.size(); ++t) {
        const vm::Hazard hazard = vm::hazard_of(machine_.program(), op_of(t));
        if (hazard == vm::Hazard::None) continue;
        ++accessing;
        any_writes = any_writes || hazard == vm::Hazard::Writes;
        any_plain = any_plain || op_of(t).order == lang::Order::Plain;
    }
    return accessing > 1 && any_writes && any_plain;
}

bool ReducedSearch::may_be_locked_out() const {
    std::array<const Stance*, lang::limits::kThreads> stances;  // NOLINT(*-member-init)
    std::size_t count = 0;
    for (std::size_t t = 0; t < records_.size(); ++t) {
        if (!stance_of(t).is_harmless()) stances[count++] = &stance_of(t);
    }
    return count > 0 && may_block_each_other(std::span(stances).first(count));
}

vm::ThreadSet ReducedSearch::choose_threads(vm::ThreadSet movers, vm::ThreadSet unknown) {
    vm::ThreadSet spared;
    for (const ThreadId thread : movers)
        spared =
            spared | ((movers | unknown) - rivals_[index_of(thread)] - vm::ThreadSet::of(thread));
    if (spared.empty()) return machine_.threads();
    vm::ThreadSet creators;
    for (const ThreadId thread : creators_) {
        if (may_create_[index_of(thread)][stance_of(index_of(thread)).pc]) creators.add(thread);
    }
    vm::ThreadSet gone;
    for (std::size_t t = 0; t < records_.size(); ++t) {
        if (!stance_of(t).has_ended()) continue;
        rivals_[t] = creators;
        if (creators.empty()) gone.add(id_at<ThreadId>(t));
    }
    const std::optional<vm::ThreadSet> chosen = persistent_set(rivals_, movers, unknown);
    if (!chosen) return machine_.threads();
    left_out_ = left_out_ | (machine_.threads() - *chosen - gone);
    return *chosen;
}

void ReducedSearch::keep_successors_of(vm::ThreadSet threads, std::size_t first) {
    const std::size_t words = set_.key_words();
    std::size_t kept = first;
    for (std::size_t i = first; i < batch_.successors.size(); ++i) {
        if (!threads.contains(batch_.successors[i].edge.move.thread)) continue;
        for (std::size_t word = 0; word < words; ++word)
            batch_.keys[kept * words + word] = batch_.keys[i * words + word];
        batch_.successors[kept++] = batch_.successors[i];
    }
    drop_successors(kept);
}

void ReducedSearch::expand(Node node, Breadth breadth) {
    const KeyWord* key = set_.key(node);
    const std::size_t first_successor = batch_.successors.size();
    const std::size_t threads = records_.size();
    const vm::ThreadSet all = machine_.threads();
    for (std::size_t t = 0; t < threads; ++t)
        records_[t] = set_.get(key, codec_.shared_fields() + t);

    vm::ThreadSet movers;
    vm::ThreadSet unknown;
    vm::ThreadSet unseen;
    vm::ThreadSet chosen = all;
    bool is_solo = false;
    for (std::size_t t = 0; t < threads && !is_solo; ++t) {
        const auto thread = id_at<ThreadId>(t);
        const std::size_t family = codec_.family_of(t);
        rivals_[t] = {};
        // Its twin's moves lead to the same states.
        if (t > 0 && records_[t] == records_[t - 1] && codec_.family_of(t - 1) == family &&
            codec_.families()[family].is_sorted)
            continue;
        const Entry* entry = uses_cache_ ? cache_.find(family, records_[t], set_, key) : nullptr;
        if (entry != nullptr && entry->kind != Entry::Kind::Uncached) {
            entries_[t] = entry;
            rivals_[t] = vm::ThreadSet(entry->rivals);
            if (entry->kind == Entry::Kind::Moves) movers.add(thread);
            is_solo = entry->is_solo && breadth == Breadth::AsNeeded;
            if (is_solo) chosen = vm::ThreadSet::of(thread);
        } else if (uses_cache_ && op_of(t).code == OpCode::Join && waits_at_join(t)) {
            rivals_[t] = all;
        } else {
            unknown.add(thread);
            if (entry == nullptr && uses_cache_ && !cache_.is_full()) unseen.add(thread);
        }
    }
    const bool may_choose = finds_rivals_ && breadth == Breadth::AsNeeded && !is_solo;
    // A choice that depended on what the cache had seen would set many groups going at once.
    if (may_choose && unseen.empty()) chosen = choose_threads(movers, unknown);
    vm::ThreadSet to_run = unknown & chosen;
    for (const ThreadId thread : movers& chosen) {
        if (!follow_cached(*entries_[index_of(thread)], key, index_of(thread))) to_run.add(thread);
    }
    ready_ = 0;
    if (codec_.has_harmful_stances() && log_.wants(vm::FindingKind::Deadlock) &&
        may_be_locked_out()) {
        go_to(node);
        look_for_lock_out(node);
    }
    if (!to_run.empty() || batch_.successors.size() == first_successor ||
        (request_.races && log_.wants(vm::FindingKind::DataRace) && may_race())) {
        if (run_strides(node, to_run, unseen & chosen, breadth)) {
            is_solo = true;
            const std::size_t last = batch_.successors.size() - 1;
            batch_.successors[first_successor] = batch_.successors[last];
            for (std::size_t i = 0, words = set_.key_words(); i < words; ++i)
                batch_.keys[first_successor * words + i] = batch_.keys[last * words + i];
            drop_successors(first_successor + 1);
        } else if (may_choose && chosen == all && !to_run.empty()) {
            movers = {};
            for (const Batch::Successor& each :
                 std::span(batch_.successors).subspan(first_successor)) {
                if (each.edge.move.kind != vm::MoveKind::SpuriousWake)
                    movers.add(each.edge.move.thread);
            }
            chosen = choose_threads(movers, {});
            if (chosen != all) keep_successors_of(chosen, first_successor);
        }
    }
    if (plan_.screens_cycles && machine_.uses(OpCode::Remainder))
        screen_for_standstill(first_successor);

    const std::span successors = std::span(batch_.successors).subspan(first_successor);
    const KeyWord* next_key = batch_.keys.data() + first_successor * set_.key_words();
    for (Batch::Successor& successor : successors) {
        set_.prefetch(successor.hash = set_.hash(next_key));
        next_key += set_.key_words();
        if (keeps_graph_) ready_ |= agent_of(successor.edge.move);
    }
    work_ += successors.size();
    vm::ThreadSet unfinished;
    for (std::size_t t = 0; keeps_graph_ && t < threads; ++t) {
        if (vm::may_starve_at(op_of(t))) unfinished.add(id_at<ThreadId>(t));
    }
    if (keeps_graph_ && op_of(0).winds_down) ready_ &= ~vm::agent_of({ThreadId{}});
    batch_.nodes.push_back({batch_.successors.size(), unfinished - machine_.daemons(), ready_,
                            is_solo || chosen != all});
}

bool ReducedSearch::follow_cached(const Entry& entry, const KeyWord* key, std::size_t thread) {
    const Codec::Family& family = codec_.families()[codec_.family_of(thread)];
    for (std::size_t t = family.first; has_pinned_ && t < family.first + family.size; ++t) {
        if (stance_of(t).is_pinned) return false;
    }
    for (std::size_t other = 0; entry.enters && other < records_.size(); ++other) {
        if (other != thread && vm::conflicts(op_of(thread), op_of(other).critical_sections,
                                             op_of(other).reading_sections))
            return false;
    }
    const auto id = id_at<ThreadId>(thread);
    if (keeps_graph_ && op_of(thread).code == OpCode::Remainder)
        (void)new_successor({0, {id, vm::MoveKind::Stay}, {.rested = true}}, key);
    KeyWord* next = new_successor({0, {id}, entry.did}, key, entry.script);
    for (const StrideCache::Write& write : cache_.writes(entry)) put(next, write.field, write.code);

    // Slides the thread's new record to its place in its family.
    const std::size_t fields = codec_.shared_fields();
    std::size_t place = thread;
    if (family.is_sorted) {
        for (; place > family.first && records_[place - 1] > entry.value; --place)
            set_.set(next, fields + place, records_[place - 1]);
        for (; place + 1 < family.first + family.size && records_[place + 1] < entry.value; ++place)
            set_.set(next, fields + place, records_[place + 1]);
    }
    put(next, fields + place, entry.value);
    return true;
}

}  // namespace interleave::prover
