#include "prover/reduced/search.hpp"

#include <algorithm>
#include <utility>

#include "prover/reduced/block_names.hpp"
#include "prover/state_space.hpp"
#include "vm/private_ops.hpp"
#include "vm/turns/lock_out.hpp"

namespace interleave::prover {
namespace {

using Entry = StrideCache::Entry;
using lang::OpCode;

constexpr std::size_t kSuccessorsPerBatch = 128;
constexpr std::size_t kBatchesPerReport = 1024;

}  // namespace

ReducedSearch::ReducedSearch(const vm::Machine& machine, const Request& request,
                             bool renames_blocks)
    : machine_(machine),
      request_(request),
      folder_(machine, request.liveness, renames_blocks && has_anonymous_blocks(machine)),
      // Fairness is owed to each thread by name, so cycles need them kept apart.
      codec_(machine, !request.liveness, renames_blocks && has_anonymous_blocks(machine)),
      set_(codec_.field_groups()),
      cache_(codec_.families().size()),
      uses_cache_(!machine.restricts_scheduling() && !machine.is_dynamic() &&
                  machine.options().memory == vm::MemoryModel::Sc),
      blocks_(machine.thread_count()),
      codes_(codec_.fields()),
      next_codes_(codes_),
      state_(machine.initial_state()) {
    report_.possible.resize(machine.program().possibles.size());
    report_.coverage.resize(machine.thread_count());
}

std::optional<Report> ReducedSearch::run() {
    observe(state_);
    if (const vm::Fault fault = machine_.initial_fault();
        fault && !machine_.has_outcome(state_, fault)) {
        return StateSpace(machine_, request_).report(request_);
    }
    folder_.start(state_);
    observe(state_);
    codec_.encode(state_, codes_);
    codec_.sort_families(codes_);
    for (std::size_t field = 0; field < codes_.size(); ++field) {
        if (!set_.fits(field, codes_[field])) set_.widen(field, codes_[field]);
    }
    std::vector<KeyWord> key(set_.key_words());
    for (std::size_t field = 0; field < codes_.size(); ++field)
        set_.set(key.data(), field, codes_[field]);
    set_.insert(key.data(), set_.hash(key.data()));
    parents_.push_back(kNoNode);

    explore();
    if (folder_.has_seen_address()) return std::nullopt;
    report_.states = set_.size();
    if (report_.complete() && report_.machine_limit) report_.ending = Ending::MachineLimit;
    // What one member of a family did, in some run each of the others does.
    for (const Codec::Family& family : codec_.families()) {
        const std::span<Coverage> members =
            std::span(report_.coverage).subspan(family.first, family.size);
        Coverage all;
        for (const Coverage& member : members)
            all = {all.ever | member.ever, all.always & member.always,
                   all.finishes || member.finishes};
        std::fill(members.begin(), members.end(), all);
    }
    add_witnesses();
    return std::move(report_);
}

SearchProgress ReducedSearch::progress() const {
    const std::size_t per_node = sizeof(Node) + (request_.liveness ? kCycleBytesPerNode : 0);
    const std::size_t outcomes =
        outcomes_at_.empty()
            ? 0
            : outcomes_at_.size() * (200 + 2 * sizeof(Word) * outcomes_at_.begin()->first.size());
    return {set_.size(), set_.bytes() + codec_.bytes() + cache_.bytes() + graph_.bytes() +
                             set_.size() * per_node + outcomes};
}

void ReducedSearch::explore() {
    std::size_t batches = 0;
    for (Node first = 0; first < set_.size();) {
        const SearchProgress so_far = progress();
        report_.ending = check_limits(request_.limits, so_far, work_);
        if (!report_.complete() || folder_.has_seen_address()) return;
        if (request_.limits.on_progress && batches++ % kBatchesPerReport == 0)
            request_.limits.on_progress(so_far);

        batch_.successors.clear();
        batch_.keys.clear();
        batch_.nodes.clear();
        // Near a limit on states, batches shrink, so as not to run far past it.
        const std::size_t room =
            std::min(kSuccessorsPerBatch, request_.limits.max_states - set_.size() + 1);
        const std::uint64_t work_allowed = work_ + vm::kOpsPerStep;
        Node node = first;
        while (node < set_.size() && batch_.successors.size() < room && work_ < work_allowed &&
               !batch_.overflow)
            expand(node++);
        if (const auto overflow = std::exchange(batch_.overflow, std::nullopt)) {
            set_.widen(overflow->field, overflow->code);
            continue;
        }
        commit(first);
        first = node;
    }
}

void ReducedSearch::commit(Node first) {
    std::size_t next = 0;
    for (const Batch::Expanded& expanded : batch_.nodes) {
        for (; next < expanded.end; ++next) {
            Batch::Successor& successor = batch_.successors[next];
            const std::size_t known = set_.size();
            if (successor.edge.to != kNoNode)
                successor.edge.to =
                    set_.insert(&batch_.keys[next * set_.key_words()], successor.hash);
            if (successor.edge.to == known) parents_.push_back(first);
            if (request_.liveness) graph_.add_edge(successor.edge);
        }
        if (request_.liveness) graph_.close_node(expanded.unfinished, expanded.ready);
        ++first;
    }
}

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
        if (entry == nullptr && uses_cache_ && !cache_.is_full()) unseen.add(id_at<ThreadId>(t));
        if (entry == nullptr || !follow_cached(*entry, key, t)) to_run.add(id_at<ThreadId>(t));
    }
    vm::Agents ready = 0;
    const bool suspects_lock_out =
        codec_.may_be_locked_out(blocks_) && !found_at_.contains(vm::FindingKind::Deadlock);
    if (suspects_lock_out) {
        unpack(node, codes_);
        codec_.decode(codes_, state_);
        if (!locked_out(vm::View(machine_, state_)).empty())
            found_at_.try_emplace(vm::FindingKind::Deadlock, node);
    }
    if (!to_run.empty() || request_.races || batch_.successors.size() == first_successor)
        run_strides(node, to_run, unseen, ready);

    for (std::size_t i = first_successor; i < batch_.successors.size(); ++i) {
        set_.prefetch(batch_.successors[i].hash = set_.hash(&batch_.keys[i * set_.key_words()]));
        ready |= agent_of(batch_.successors[i].edge.move);
    }
    work_ += batch_.successors.size() - first_successor;
    vm::ThreadSet unfinished;
    for (std::size_t t = 0; request_.liveness && t < threads; ++t) {
        if (op_of(t).code != OpCode::End && op_of(t).code != OpCode::Join)
            unfinished.add(id_at<ThreadId>(t));
    }
    batch_.nodes.push_back({batch_.successors.size(), unfinished - machine_.daemons(), ready});
}

bool ReducedSearch::follow_cached(const Entry& entry, const KeyWord* key, std::size_t thread) {
    if (entry.kind != Entry::Kind::Moves) return entry.kind == Entry::Kind::Blocked;
    for (std::size_t other = 0; entry.enters && other < blocks_.size(); ++other) {
        if (other != thread && vm::conflicts(op_of(thread), op_of(other).critical_sections,
                                             op_of(other).reading_sections))
            return false;
    }
    const auto id = id_at<ThreadId>(thread);
    if (request_.liveness && entry.rested)
        std::copy_n(key, set_.key_words(),
                    new_successor({0, {id, vm::MoveKind::Stay}, false, true}));
    KeyWord* next = new_successor({0, {id}, entry.progress, entry.rested});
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
                                vm::Agents& ready) {
    unpack(node, codes_);
    codec_.decode(codes_, state_);
    machine_.list_choices(state_, choices_);
    ready = choices_.ready;
    report_.note_choices(choices_);
    if (choices_.moves.empty()) judge_end(node);
    if (request_.races && machine_.find_race(state_))
        found_at_.try_emplace(vm::FindingKind::DataRace, node);
    // A twin may have been added to the cache earlier in this same call.
    const auto is_unseen = [&](ThreadId thread) {
        const std::size_t t = index_of(thread);
        return unseen.contains(thread) &&
               cache_.find(codec_.family_of(t), blocks_[t], set_, set_.key(node)) == nullptr;
    };

    vm::ThreadSet moved;
    for (const vm::Move move : choices_.moves) {
        if (!threads.contains(move.thread)) continue;
        moved.add(move.thread);
        const std::size_t t = index_of(move.thread);
        const bool learns = move.kind != vm::MoveKind::Stay && is_unseen(move.thread);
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
            if (request_.liveness) (void)new_successor({kNoNode, move});
            continue;
        }
        codec_.encode(next_, next_codes_, &state_, codes_);
        if (learns) {
            const Entry leaf{Entry::Kind::Moves, stride.progress, stride.rested,
                             enters_section(op_of(t).code),
                             next_codes_[codec_.shared_fields() + t]};
            cache_.add(codec_.family_of(t), blocks_[t], footprint_.words, codes_, next_codes_,
                       footprint_.is_complete ? leaf : Entry{});
        }
        codec_.sort_families(next_codes_);
        KeyWord* key = new_successor({0, move, stride.progress, stride.rested});
        for (std::size_t field = 0; field < next_codes_.size(); ++field)
            put(key, field, next_codes_[field]);
    }
    for (const ThreadId thread : unseen - moved) {
        if (is_unseen(thread)) remember_blocked(thread);
    }
}

}  // namespace interleave::prover
