#include "game/repair/behaviour.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "lang/program/services.hpp"
#include "level/repair_terms.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/library/console.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using EventKind = vm::Event::Kind;

constexpr std::size_t kMostBytes = std::size_t{256} << 20U;
constexpr std::uint64_t kMostWork = 50'000'000;
constexpr std::uint8_t kMostLaterOps = 64;

bool is_changed(vm::Address address, Word old, Word value) {
    if (!vm::is_located(address) || lang::is_unwritten(old)) return old != value;
    return vm::merge(0, address, old) != vm::merge(0, address, value);
}

}  // namespace

bool prints(const lang::Op& op) {
    const auto service = static_cast<lang::Service>(op.extent);
    return op.code == OpCode::Service &&
           (service == lang::Service::Print || service == lang::Service::PrintList);
}

std::optional<Deed::Kind> deed_of(const lang::Op& op) {
    if (op.progress || op.code == OpCode::Remainder) return Deed::Kind::Milestone;
    switch (op.code) {
        case OpCode::Work: return Deed::Kind::Work;
        case OpCode::Check: return Deed::Kind::Assertion;
        case OpCode::ReserveThread: return Deed::Kind::Creation;
        case OpCode::Fence:
        case OpCode::Free:
        case OpCode::Join: return Deed::Kind::Operation;
        default: break;
    }
    if (has(op.code, lang::Trait::Steers) || prints(op) ||
        (uses_object(op.code) && !only_observes(op.code)))
        return Deed::Kind::Operation;
    return std::nullopt;
}

Behaviour::Behaviour(const vm::Machine& machine, Scope scope, const std::stop_token& stop)
    : machine_(machine),
      scope_(std::move(scope)),
      tests_objects_(
          machine.program().uses(lang::Trait::Tries) ||
          (machine.options().spurious_wakeups && machine.program().uses(OpCode::ConditionWait))),
      has_work_(machine.program().uses(OpCode::Work)) {
    for (const ThreadId thread : machine.threads()) {
        if (machine.program().thread(thread).start == 0) threads_.add(thread);
    }
    states_.insert(machine.initial_state());
    if (!machine.initial_fault()) explore(stop);
    find_distinct_deeds();
}

void Behaviour::find_distinct_deeds() {
    // By thread and pc, with the deeds that have no op at the end's.
    std::vector<std::vector<std::set<std::tuple<Deed::Kind, vm::Address, Word>>>> seen;
    for (const lang::Thread& thread : machine_.program().threads)
        seen.emplace_back(thread.code.ops.size());
    for (const Deed& deed : deeds_) {
        const lang::Routine& code = machine_.program().thread(deed.thread).code;
        const bool is_access = deed.kind == Deed::Kind::Read || deed.kind == Deed::Kind::Write;
        if (seen[index_of(deed.thread)][deed.op != nullptr ? deed.op - code.ops.data() : code.end()]
                .insert({deed.kind, deed.address.value_or(0),
                         is_access ? Word{deed.prepares} : deed.value})
                .second)
            distinct_deeds_.push_back(deed);
    }
}

void Behaviour::explore(const std::stop_token& stop) {
    vm::State state;
    vm::State next;
    vm::Choices choices;
    std::uint64_t work = 0;
    for (Node node = 0; node < size(); ++node) {
        const std::size_t bytes =
            states_.bytes() + 2 * (edges_.size() * sizeof(Edge) + deeds_.size() * sizeof(Deed));
        is_complete_ = size() <= scope_.most_states && bytes <= kMostBytes && work <= kMostWork &&
                       !stop.stop_requested();
        if (!is_complete_) return;
        states_.read(node, state);
        machine_.list_choices(state, choices);
        for (const vm::Move move : choices.moves) {
            next = state;
            Edge edge{node, 0, move};
            edge.first_deed = static_cast<std::uint32_t>(deeds_.size());
            const bool is_sound = take(next, move, edge) && run_on(next, edge);
            work += (1 + edge.later_ops + log_.size()) * (1 + state.size() / 256);
            if (!is_sound) {
                deeds_.resize(edge.first_deed);
                continue;
            }
            edge.deed_count = static_cast<std::uint32_t>(deeds_.size()) - edge.first_deed;
            edge.to = states_.insert(next).node;
            edges_.push_back(edge);
        }
        first_edges_.push_back(edges_.size());
    }
}

bool Behaviour::run_on(vm::State& state, Edge& edge) {
    const ThreadId thread = edge.move.thread;
    while (can_run_on({machine_, state}, edge)) {
        const bool is_quick = !has_work_ && is_private(vm::View(machine_, state).op(thread).code);
        const std::size_t quick =
            is_quick
                ? machine_.run_private_ops(state, thread, kMostLaterOps - edge.later_ops, false)
                : 0;
        edge.later_ops += static_cast<std::uint8_t>(std::max(quick, std::size_t{1}));
        if (quick == 0 && !take(state, {thread}, edge)) return false;
        if (quick > 0 && vm::View(machine_, state).finished(thread))
            deeds_.push_back({Deed::Kind::Finish, thread});
    }
    return true;
}

bool Behaviour::can_run_on(const vm::View& view, const Edge& edge) const {
    const ThreadId thread = edge.move.thread;
    const lang::Op& op = view.op(thread);
    if (!edge.move.runs_op() || machine_.restricts_scheduling() ||
        edge.later_ops == kMostLaterOps || (edge.progress && op.progress))
        return false;
    if (is_private(op.code) && scope_.watched.empty() && !scope_.is_calm) return true;
    const auto stands_in = [&](const std::string& function) {
        return level::works_in(view.code(thread), op, function);
    };
    if (std::ranges::any_of(scope_.watched, stands_in)) return false;
    if (!scope_.is_calm) return can_go_at_once(view, thread) && !own_obstacle(view, thread);
    if (own_obstacle(view, thread)) return false;
    // A new block is seen only from the next state on.
    return !may_wait(op.code) && op.code != OpCode::Repeat && op.code != OpCode::Pick &&
           op.code != OpCode::Exit && wake_candidates(view, thread).size() <= 1 &&
           !std::ranges::contains(log_, EventKind::Allocated, &vm::Event::kind);
}

// What has failed is the prover's to find, so ending a block early hides nothing here.
bool Behaviour::can_go_at_once(const vm::View& view, ThreadId thread) const {
    using enum lang::Trait;
    const lang::Op& op = view.op(thread);
    if (has(op.code, Releases)) {
        const lang::Variable& object = view.variable(op.target);
        return !tests_objects_ && !object.qualifiers.weak &&
               object.discipline == lang::Discipline::Mesa;
    }
    switch (op.code) {
        case OpCode::Load:
        case OpCode::Store: {
            const std::optional<vm::Address> target = view.target(thread);
            return target && vm::is_located(*target) && view.is_unseen(*target);
        }
        case OpCode::Service:
            return std::ranges::all_of(
                vm::console::preview(view, thread).touches,
                [&](const vm::console::Touch& touch) { return view.is_unseen(touch.address); });
        case OpCode::Return:
        case OpCode::Release:
        case OpCode::Free:
        case OpCode::Expose:
        case OpCode::Self:
        case OpCode::Yield: return true;
        case OpCode::Exit: return false;
        default:
            return has_any(op.code, {Private, ManagesThreads}) ||
                   (has(op.code, MakesBlock) && !machine_.program().reuses_blocks);
    }
}

bool Behaviour::take(vm::State& state, vm::Move move, Edge& edge) {
    before_ = state;
    log_.clear();
    const vm::StepResult result = machine_.step(state, move, &log_);
    if (result.fault && !machine_.has_outcome(state, result.fault)) return false;
    edge.progress = edge.progress || result.progress;
    const vm::View before(machine_, before_);
    if (move.runs_op()) {
        note_memory(before, move);
        note_op(before, move);
    }
    note_ends(before, {machine_, state}, move.thread);
    return true;
}

void Behaviour::note_memory(const vm::View& before, vm::Move move) {
    const std::size_t first = deeds_.size();
    for (const vm::Event& event : log_) {
        const lang::BlockId block = vm::block_under(event.address);
        if (event.kind == EventKind::Spawned) threads_.add(static_cast<ThreadId>(event.value));
        if (event.kind == EventKind::Allocated)
            block_sizes_.emplace(site_of(block), static_cast<std::uint32_t>(event.value));
        const bool writes = event.kind == EventKind::Write ||
                            (event.kind == EventKind::Deferred && event.op->code == OpCode::Store);
        if ((!writes && event.kind != EventKind::Read) || !before.code(move.thread).owns(event.op))
            continue;
        const auto own = std::span(deeds_).subspan(first);
        const auto last = std::find_if(own.rbegin(), own.rend(), [&](const Deed& deed) {
            return deed.address == event.address;
        });
        const Word known = last != own.rend()
                               ? last->value
                               : vm::memory::seen_by(before, move.thread, event.address);
        const bool changes = writes && is_changed(event.address, known, event.value);
        Deed& deed = deeds_.emplace_back(changes ? Deed::Kind::Write : Deed::Kind::Read,
                                         move.thread, event.op, event.address, event.value);
        const lang::Site* site =
            vm::is_located(event.address) ? machine_.program().find_site(block) : nullptr;
        if (site == nullptr || site->kind == lang::Site::Kind::Global) continue;
        const std::optional<vm::Block> found = before.find_block(lang::pointer_to(block));
        deed.prepares = !found || !found->is_shared ||
                        (writes && (lang::is_unwritten(known) ||
                                    (known == 0 && maker_of(block) == move.thread)));
    }
}

void Behaviour::note_op(const vm::View& before, vm::Move move) {
    const lang::Op& op = before.op(move.thread);
    if (const std::optional<Deed::Kind> kind = deed_of(op)) {
        const Word value = before.value(move.thread, op.a);
        if (!std::ranges::contains(log_, EventKind::FailedTry, &vm::Event::kind) &&
            (op.code != OpCode::Free || value != 0))
            deeds_.push_back({*kind, move.thread, &op, before.target(move.thread), value});
    }
    // Of a group, only the assertions in it are of any account.
    for (const lang::Op* inner = &op + 1; inner->glued; ++inner) {
        if (inner->code == OpCode::Check)
            deeds_.push_back({Deed::Kind::Assertion, move.thread, inner});
    }
}

void Behaviour::note_ends(const vm::View& before, const vm::View& after, ThreadId mover) {
    const lang::Op& op = before.op(mover);
    for (const ThreadId thread : threads_) {
        if (!after.finished(thread) || before.finished(thread)) continue;
        Deed& deed = deeds_.emplace_back(Deed::Kind::Finish, thread);
        if (op.code != OpCode::Exit) continue;
        deed.kind = thread == mover ? Deed::Kind::Finish : Deed::Kind::Stop;
        deed.value = thread == mover ? before.value(mover, op.a) : 0;
    }
}

vm::ThreadSet Behaviour::threads_named(std::string_view name) const {
    vm::ThreadSet found;
    for (const ThreadId thread : level::threads_named(machine_.program(), name)) found.add(thread);
    return found & threads_;
}

std::span<const Behaviour::Edge> Behaviour::edges(Node node) const {
    if (node + 1 >= first_edges_.size()) return {};
    return std::span(edges_).first(first_edges_[node + 1]).subspan(first_edges_[node]);
}

vm::View Behaviour::view(Node node) const {
    states_.read(node, viewed_);
    return {machine_, viewed_};
}

void Behaviour::append(const Edge& edge, vm::Schedule& schedule) {
    schedule.push_back(edge.move);
    schedule.insert(schedule.end(), edge.later_ops, {edge.move.thread});
}

Behaviour::Trail Behaviour::search(const Observer& observe,
                                   const std::function<bool(Memory, Node)>& is_sought,
                                   const std::function<bool(Memory, Memory)>& covers) const {
    constexpr std::uint32_t kNone = UINT32_MAX;
    struct Visit {
        Node node;
        Memory memory;
        std::uint32_t parent;
        /// The one before it at the same node.
        std::uint32_t earlier;
        const Edge* edge;
    };
    std::vector<Visit> visits{{0, 0, 0, kNone, nullptr}};
    std::vector<std::uint32_t> latest(size(), kNone);
    latest[0] = 0;
    const auto is_visited = [&](Node node, Memory memory) {
        for (std::uint32_t at = latest[node]; at != kNone; at = visits[at].earlier) {
            if (visits[at].memory == memory || (covers && covers(visits[at].memory, memory)))
                return true;
        }
        return false;
    };
    bool is_found = is_sought(0, 0);
    for (std::uint32_t next = 0; next < visits.size() && !is_found; ++next) {
        const Visit visit = visits[next];
        for (const Edge& edge : edges(visit.node)) {
            const std::optional<Memory> memory = observe(visit.memory, edge);
            if (!memory || is_visited(edge.to, *memory)) continue;
            const auto number = static_cast<std::uint32_t>(visits.size());
            visits.push_back(
                {edge.to, *memory, next, std::exchange(latest[edge.to], number), &edge});
            is_found = is_sought(*memory, edge.to);
            if (is_found) break;
        }
    }
    std::vector<const Edge*> way;
    for (const Visit* visit = &visits.back(); visit->edge != nullptr;
         visit = &visits[visit->parent])
        way.push_back(visit->edge);
    Trail trail{is_found, {}, visits.back().node};
    for (auto edge = way.rbegin(); edge != way.rend(); ++edge) append(**edge, trail.schedule);
    return trail;
}

Behaviour::Trail Behaviour::search(const std::function<bool(Node)>& is_sought) const {
    return search([](Memory, const Edge&) { return 0; },
                  [&](Memory, Node node) { return is_sought(node); });
}

}  // namespace interleave::game
