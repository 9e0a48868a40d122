// The search keeps only each state's parent. A schedule is found again by trying the strides of
// each state along that chain until one lands on the next. Twins change places on the way, so each
// carries a label, and the labels are given to real threads at the end.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ranges>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "prover/reduced/search.hpp"

namespace interleave::prover {
namespace {

/// Strides run private ops ahead. Those that nothing came to depend on only clutter a trace.
vm::Schedule without_idle_steps(const vm::Machine& machine, const vm::Schedule& schedule) {
    vm::State state = machine.initial_state();
    std::vector<bool> is_private_step;
    for (const vm::Move move : schedule) {
        is_private_step.push_back(move.kind == vm::MoveKind::Run &&
                                  is_private(vm::View(machine, state).op(move.thread).code));
        machine.step(state, move);
    }
    vm::Schedule kept;
    vm::ThreadSet needed;
    for (std::size_t i = schedule.size(); i-- > 0;) {
        if (!is_private_step[i] || kept.empty()) needed.add(schedule[i].thread);
        if (needed.contains(schedule[i].thread)) kept.push_back(schedule[i]);
    }
    return {kept.rbegin(), kept.rend()};
}

}  // namespace

void ReducedSearch::lose_way() {
    take_stock();
    if (is_false_start()) throw Overtaken();
    throw std::logic_error(
        "the prover lost its way to a state; try --plain, and please report this");
}

bool ReducedSearch::leads_to_codes(const vm::State& state, vm::Move move) {
    next_ = state;
    if (folder_.stride(next_, move).fault) return false;
    codec_.encode(next_, next_codes_);
    codec_.sort_families(next_codes_);
    return next_codes_ == codes_;
}

std::optional<ReducedSearch::Step> ReducedSearch::find_step(
    Node node, const std::function<bool(const Stride&)>& is_wanted) {
    go_to(node);
    const std::vector<Step> joins = list_steps();
    std::vector<Step> steps;
    steps.reserve(choices_.moves.size() + joins.size());
    for (const vm::Move move : choices_.moves) steps.push_back({move, {}});
    steps.insert(steps.end(), joins.begin(), joins.end());
    for (const Step& step : steps) {
        if (step.joined) go_to(node, step.joined);
        next_ = state_;
        if (is_wanted(folder_.stride(next_, step.move))) return step;
    }
    return std::nullopt;
}

/// By label. `labels` is by place at the node in hand, and `joined` is the twin that `main` is to
/// have named there. Twins that are free to be any are numbered as they first move.
std::vector<ThreadId> ReducedSearch::real_threads(std::span<const ThreadId> labels,
                                                  std::span<const vm::Move> moves,
                                                  std::optional<ThreadId> joined) const {
    std::vector<ThreadId> real(labels.size());
    for (const ThreadId place : machine_.threads()) real[index_of(labels[index_of(place)])] = place;
    for (const Codec::Family& family : codec_.families()) {
        vm::ThreadSet places;
        std::vector<ThreadId> loose;
        for (std::size_t t = family.first; family.is_sorted && t < family.first + family.size;
             ++t) {
            if (stance_of(t).is_pinned) continue;
            places.add(id_at<ThreadId>(t));
            loose.push_back(labels[t]);
        }
        if (joined && places.contains(*joined)) {
            const ThreadId label = labels[index_of(*joined)];
            places = places - vm::ThreadSet::of(real[index_of(label)] = pool_to_join().second);
            std::erase(loose, label);
        }
        std::ranges::sort(loose, {}, [&](ThreadId label) {
            return std::pair(std::ranges::find(moves, label, &vm::Move::thread), label);
        });
        for (auto label = loose.begin(); const ThreadId place : places)
            real[index_of(*label++)] = place;
    }
    return real;
}

vm::Schedule ReducedSearch::path_to(Node node, std::optional<vm::FindingKind> kind) {
    std::vector<Node> chain;
    for (Node each = node; each != 0; each = parents_[each]) chain.push_back(each);
    std::vector<ThreadId> labels;
    for (const ThreadId thread : machine_.threads()) labels.push_back(thread);
    const auto renamed = [](vm::Move move, std::span<const ThreadId> names) {
        move.thread = names[index_of(move.thread)];
        if (move.kind == vm::MoveKind::Run && move.choice != vm::kNoChoice)
            move.choice = static_cast<std::uint8_t>(names[move.choice]);
        return move;
    };
    vm::Schedule moves;
    std::vector<Code> wanted(codes_.size());
    for (const Node next : chain | std::views::reverse) {
        unpack(next, wanted);
        const std::optional<Step> step = find_step(parents_[next], [&](const Stride& stride) {
            if (stride.fault) return false;
            codec_.encode(next_, next_codes_, &state_, codes_);
            codec_.sort_families(next_codes_);
            return next_codes_ == wanted;
        });
        if (!step) lose_way();
        moves.push_back(renamed(step->move, labels));
        if (step->joined)
            std::swap(labels[index_of(*step->joined)], labels[index_of(pool_to_join().second)]);
        if (twins_.all().empty()) continue;
        codec_.encode(next_, next_codes_, &state_, codes_);
        codec_.sort_families(next_codes_, labels);
    }

    const std::optional<Step> last = find_step(
        node, [&](const Stride& stride) { return kind && finding_of(stride.fault.cause) == kind; });
    if (last) moves.push_back(renamed(last->move, labels));
    std::optional<ThreadId> joined = last ? last->joined : std::nullopt;
    // A deadlock is with one that has not ended.
    for (const ThreadId twin : pool_to_join().first) {
        if (!joined && !stance_of(index_of(twin)).has_ended()) joined = twin;
    }
    const std::vector<ThreadId> real = real_threads(labels, moves, joined);
    vm::Schedule schedule = opening_;
    state_ = start_;
    for (const vm::Move move : moves) folder_.stride(state_, renamed(move, real), &schedule);
    return last && !machine_.restricts_scheduling() ? without_idle_steps(machine_, schedule)
                                                    : schedule;
}

void ReducedSearch::report_outcomes() {
    // A search that gave up may have very many, each far from the start.
    constexpr std::size_t kMostStepsAfterGivingUp = 2'000'000;
    const bool wants_schedules = request_.outcome_schedules && !plan_.stops_when_answered;
    std::size_t steps = 0;
    for (const auto& [outcome, node] : outcomes_at_) {
        if (wants_schedules && plan_.limits.stop.stop_requested()) return report_.stop_short();
        if (!report_.complete() && steps > kMostStepsAfterGivingUp) return;
        steps +=
            (report_.outcomes[outcome] = wants_schedules ? path_to(node) : vm::Schedule()).size();
    }
}

void ReducedSearch::report_failures() {
    for (const auto& [kind, node] : found_at_) {
        if (!log_.wants(kind)) continue;
        Finding finding{kind, path_to(node, kind), {}};
        take_stock();
        if (is_false_start()) throw Overtaken();
        log_.add(std::move(finding), plan_.route);
    }
}

}  // namespace interleave::prover
