#include "game/repair/behaviour.hpp"

#include <algorithm>
#include <unordered_set>

#include "vm/facilities/memory.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using EventKind = vm::Event::Kind;

constexpr std::size_t kMostBytes = std::size_t{256} << 20U;
constexpr std::uint64_t kMostWork = 50'000'000;
constexpr std::uint8_t kMostLaterOps = 64;

}  // namespace

std::optional<Deed::Kind> deed_of(const lang::Op& op) {
    if (op.progress || op.code == OpCode::Remainder) return Deed::Kind::Milestone;
    if (op.code == OpCode::Work) return Deed::Kind::Work;
    if (op.code == OpCode::Check) return Deed::Kind::Assertion;
    const bool steers = op.code == OpCode::Fence || has(op.code, lang::Trait::Steers);
    if (steers || (uses_object(op.code) && !only_observes(op.code))) return Deed::Kind::Operation;
    return std::nullopt;
}

Behaviour::Behaviour(const vm::Machine& machine, const std::stop_token& stop,
                     std::size_t most_states)
    : machine_(machine),
      tests_objects_(machine.program().uses(lang::Trait::Tries) || machine.is_dynamic() ||
                     machine.options().spurious_wakeups) {
    vm::State state = machine.initial_state();
    vm::State next;
    vm::Choices choices;
    viewed_ = state;
    states_.insert(state);
    std::uint64_t work = 0;
    for (Node node = 0; node < size() && !machine.initial_fault(); ++node) {
        const std::size_t bytes =
            states_.bytes() + 2 * (edges_.size() * sizeof(Edge) + deeds_.size() * sizeof(Deed));
        is_complete_ = size() <= most_states && bytes <= kMostBytes && work <= kMostWork &&
                       !stop.stop_requested();
        if (!is_complete_) return;
        states_.read(node, state);
        machine.list_choices(state, choices);
        for (const vm::Move move : choices.moves) {
            next = state;
            Edge edge{node, 0, move};
            edge.first_deed = static_cast<std::uint32_t>(deeds_.size());
            bool is_sound = take(next, move, edge);
            while (is_sound && can_run_on({machine, next}, edge)) {
                is_sound = take(next, {move.thread}, edge);
                ++edge.later_ops;
            }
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

bool Behaviour::can_run_on(const vm::View& view, const Edge& edge) const {
    const ThreadId thread = edge.move.thread;
    const lang::Op& op = view.op(thread);
    if (!edge.move.runs_op() || machine_.restricts_scheduling() ||
        edge.later_ops == kMostLaterOps || (edge.progress && op.progress))
        return false;
    if (!has(op.code, lang::Trait::Releases)) return is_private(op.code);
    const lang::Variable& object = view.variable(op.target);
    return !tests_objects_ && !object.qualifiers.weak &&
           object.discipline == lang::Discipline::Mesa && !own_obstacle(view, thread);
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
    for (const ThreadId thread : before.unfinished() - vm::View(machine_, state).unfinished())
        deeds_.push_back({Deed::Kind::Finish, thread});
    return true;
}

void Behaviour::note_memory(const vm::View& before, vm::Move move) {
    const std::size_t first = deeds_.size();
    for (const vm::Event& event : log_) {
        const bool writes = event.kind == EventKind::Write ||
                            (event.kind == EventKind::Deferred && event.op->code == OpCode::Store);
        if ((!writes && event.kind != EventKind::Read) || !before.code(move.thread).owns(event.op))
            continue;
        const std::optional<vm::Cell> cell = machine_.layout().find_cell(event.address);
        if (!cell) continue;
        const auto own = std::span(deeds_).subspan(first);
        const auto last = std::find_if(own.rbegin(), own.rend(),
                                       [&](const Deed& deed) { return deed.cell == cell; });
        const Word known = last != own.rend()
                               ? last->value
                               : vm::memory::seen_by(before, move.thread, event.address);
        deeds_.push_back({writes && known != event.value ? Deed::Kind::Write : Deed::Kind::Read,
                          move.thread, event.op, cell, event.value});
    }
}

void Behaviour::note_op(const vm::View& before, vm::Move move) {
    const lang::Op& op = before.op(move.thread);
    if (const std::optional<Deed::Kind> kind = deed_of(op);
        kind && std::ranges::count(log_, EventKind::FailedTry, &vm::Event::kind) == 0) {
        const std::optional<vm::Address> target = before.target(move.thread);
        deeds_.push_back({*kind, move.thread, &op,
                          target ? machine_.layout().find_cell(*target) : std::nullopt,
                          before.value(move.thread, op.a)});
    }
    // Of a group, only the assertions in it are of any account.
    for (const lang::Op* inner = &op + 1; inner->glued; ++inner) {
        if (inner->code == OpCode::Check)
            deeds_.push_back({Deed::Kind::Assertion, move.thread, inner});
    }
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
                                   const std::function<bool(Memory, Node)>& is_sought) const {
    struct Visit {
        Node node;
        Memory memory;
        std::size_t parent;
        const Edge* edge;
    };
    std::vector<Visit> visits{{0, 0, 0, nullptr}};
    // Most nodes are only ever reached with one memory.
    std::vector<std::optional<Memory>> first_memory(size());
    std::unordered_set<std::uint64_t> others;
    first_memory[0] = 0;
    bool is_found = is_sought(0, 0);
    for (std::size_t next = 0; next < visits.size() && !is_found; ++next) {
        const Visit visit = visits[next];
        for (const Edge& edge : edges(visit.node)) {
            const std::optional<Memory> memory = observe(visit.memory, edge);
            if (!memory || first_memory[edge.to] == memory) continue;
            if (first_memory[edge.to] &&
                !others.insert(std::uint64_t{*memory} << 32U | edge.to).second)
                continue;
            if (!first_memory[edge.to]) first_memory[edge.to] = memory;
            visits.push_back({edge.to, *memory, next, &edge});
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
