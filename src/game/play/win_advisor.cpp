#include "game/play/win_advisor.hpp"

#include <algorithm>
#include <iterator>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace interleave::game {
namespace {

using Found = std::optional<std::set<vm::Outcome>>;
using Outlook = Advice::Outlook;

prover::Request survey_request(vm::FindingSet goal, const std::stop_token& stop) {
    prover::Request request;
    request.races = goal.contains(vm::FindingKind::DataRace);
    request.limits = advice_limits(stop);
    return request;
}

prover::GoalMap map_of_new_outcomes(const prover::StateSpace& space,
                                    const std::set<vm::Outcome>& found) {
    std::vector<bool> targets(space.size());
    for (prover::Node node = 0; node < space.size(); ++node) {
        targets[node] =
            space.has_outcome(node) && !found.contains(space.machine().outcome(space.state(node)));
    }
    return {space, std::move(targets)};
}

/// `nodes` are the positions of the run so far, ending at the one asked about.
Advice advise_from(const Survey& survey, std::span<const prover::Node> nodes,
                   std::optional<ThreadId> last, const Found& found, const std::stop_token& stop) {
    const std::optional<prover::GoalMap> outcomes =
        found ? std::optional(map_of_new_outcomes(survey.space, *found)) : std::nullopt;
    const prover::GoalMap& map = outcomes ? *outcomes : survey.map;
    const auto can_win = [&](prover::Node node) {
        return node != prover::kNoNode && map.can_win(node);
    };
    Advice advice;
    if (const auto plan =
            can_win(nodes.back()) ? map.plan(nodes.back(), last, stop) : std::nullopt) {
        advice.outlook = Outlook::Winnable;
        if (plan->is_best && !found) advice.fewest_switches = plan->switches;
        advice.plan = plan->finding.schedule;
        advice.plan.insert(advice.plan.end(), plan->finding.cycle.begin(),
                           plan->finding.cycle.end());
        return advice;
    }
    if (survey.space.complete() && !stop.stop_requested()) advice.outlook = Outlook::Hopeless;
    for (std::size_t position = 0; position < nodes.size() && can_win(nodes[position]); ++position)
        advice.last_chance = position;
    return advice;
}

/// Empty if par is still in reach, or that cannot be proved. Once lost it stays lost, so the place
/// is found by halving.
std::optional<std::size_t> last_chance_of_par(const Survey& survey,
                                              std::span<const prover::Node> nodes,
                                              std::span<const vm::Move> schedule,
                                              const std::stop_token& stop) {
    bool is_proved = true;
    const auto fewest_by = [&](std::size_t position) {
        std::optional<ThreadId> last;
        for (const vm::Move move : schedule.first(position)) {
            if (move.is_thread_step()) last = move.thread;
        }
        const std::optional<prover::Plan> plan = survey.map.plan(nodes[position], last, stop);
        is_proved = is_proved && plan && plan->is_best;
        return prover::count_switches(schedule.first(position)) + (plan ? plan->switches : 0);
    };
    const int par = fewest_by(0);
    if (fewest_by(schedule.size()) <= par) return std::nullopt;
    const std::size_t lost = *std::ranges::partition_point(
        std::views::iota(std::size_t{0}, nodes.size()),
        [&](std::size_t position) { return fewest_by(position) <= par; });
    return is_proved ? std::optional(lost - 1) : std::nullopt;
}

Advice advise(const Survey& survey, vm::FindingSet goal, const vm::Schedule& schedule,
              const Found& found, const std::stop_token& stop) {
    const vm::Machine& machine = survey.space.machine();
    vm::State state = machine.initial_state();
    std::vector<prover::Node> nodes{0};
    std::optional<ThreadId> last;
    vm::Cause cause = vm::Cause::None;
    for (const vm::Move move : schedule) {
        cause = machine.step(state, move).fault.cause;
        nodes.push_back(survey.space.find(state, cause));
        if (move.is_thread_step()) last = move.thread;
    }
    Advice advice = advise_from(survey, nodes, last, found, stop);
    if (advice.fewest_switches)
        advice.last_chance_of_par = last_chance_of_par(survey, nodes, schedule, stop);
    if (advice.outlook != Outlook::Unknown || cause != vm::Cause::None) return advice;

    // The whole program was too large, but what is left of this run may not be.
    const prover::Node start = 0;
    Advice nearby = advise_from(Survey(machine, goal, stop, state), {&start, 1}, last, found, stop);
    nearby.last_chance = advice.last_chance;
    return nearby;
}

}  // namespace

prover::Limits advice_limits(std::stop_token stop) {
    prover::Limits limits;
    limits.max_states = 1'000'000;
    limits.max_bytes = 400 * prover::kMebibyte;
    limits.max_work = 200'000'000;
    limits.stop = std::move(stop);
    return limits;
}

Survey::Survey(const vm::Machine& machine, vm::FindingSet goal, const std::stop_token& stop,
               std::optional<vm::State> start)
    : space(machine, survey_request(goal, stop), std::move(start)), map(space, goal, stop) {}

WinAdvisor::WinAdvisor(vm::Machine machine, vm::FindingSet goal, Waker wake)
    : machine_(std::move(machine)), goal_(goal), wake_(std::move(wake)) {
    start_survey();
}

void WinAdvisor::start_survey() {
    survey_job_.start(
        wake_, [machine = machine_, goal = goal_](const std::stop_token& stop, const auto& post) {
            const auto survey = std::make_shared<const Survey>(machine, goal, stop);
            if (stop.stop_requested()) return;
            post({survey, std::nullopt});
            post({survey, survey->map.plan(0, std::nullopt, stop)});
        });
}

void WinAdvisor::ask(const PlayerRun& play, const Found& found) {
    follow(play);
    if (advice_ || thinking()) return;
    advised_at_ = play.run().schedule();
    waiting_ = Question{advised_at_, found};
    if (!survey_ && !surveying()) start_survey();
    start_advice();
}

void WinAdvisor::start_advice() {
    if (!waiting_ || !survey_) return;
    advice_job_.start(
        wake_, [survey = survey_, goal = goal_, question = *std::exchange(waiting_, std::nullopt)](
                   const std::stop_token& stop, const auto& post) {
            post(advise(*survey, goal, question.schedule, question.found, stop));
        });
}

void WinAdvisor::cancel() {
    waiting_.reset();
    advice_job_.cancel();
    if (!survey_) survey_job_.cancel();
}

void WinAdvisor::follow(const PlayerRun& play) {
    if (std::exchange(version_, play.version()) == play.version() || (!advice_ && !thinking()))
        return;
    const vm::Schedule now = play.run().schedule();
    // A plan is kept while it is followed: planned afresh at each step, a cycle might never close.
    vm::Schedule expected = advised_at_;
    if (advice_) expected.insert(expected.end(), advice_->plan.begin(), advice_->plan.end());
    if (advice_ && now.size() >= advised_at_.size() && now.size() < expected.size() &&
        std::equal(now.begin(), now.end(), expected.begin())) {
        advice_->plan.assign(expected.begin() + std::ssize(now), expected.end());
        if (advice_->fewest_switches)
            advice_->fewest_switches =
                prover::count_switches(expected) - prover::count_switches(now);
        advised_at_ = now;
        return;
    }
    advice_.reset();
    waiting_.reset();
    advice_job_.cancel();
}

void WinAdvisor::update(const PlayerRun& play) {
    follow(play);
    if (auto surveyed = survey_job_.take()) {
        survey_ = std::move(surveyed->survey);
        par_ = std::move(surveyed->par);
    }
    start_advice();
    if (auto advice = advice_job_.take()) advice_ = std::move(advice);
    if (waiting_ && !surveying() && !survey_) {
        waiting_.reset();
        advice_ = Advice{};
    }
}

}  // namespace interleave::game
