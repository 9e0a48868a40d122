#include "game/play/tour.hpp"

#include <algorithm>
#include <utility>

namespace interleave::game {

std::optional<level::GuideStep> Tour::current(const PlayerRun& play) const {
    if (position_ >= steps_.size() || play.standing().kind == Standing::Kind::GoalReached)
        return std::nullopt;
    if (play.run().schedule() == expected_) return steps_[position_];
    const std::vector<Step>& steps = play.run().steps();
    const bool is_behind = play.run().cursor() < expected_.size();
    if (!is_behind)
        return level::GuideStep{
            Action::Undo,
            {},
            "That is another path. **Undo** to rejoin the tour, or skip it and explore."};
    const bool can_return =
        steps.size() >= expected_.size() &&
        std::equal(expected_.begin(), expected_.end(), steps.begin(),
                   [](vm::Move move, const Step& step) { return move == step.move; });
    if (!can_return) return std::nullopt;
    return level::GuideStep{
        Action::Redo,
        {},
        "You went back in time. **Redo** to rejoin the tour, or skip it and explore."};
}

void Tour::before(const PlayerRun& play, Action action, ThreadId thread) {
    advancing_ = false;
    if (position_ >= steps_.size() || play.run().schedule() != expected_) return;
    const auto matches = [&](const level::GuideStep& step) {
        return step.action == action && (action > Action::MicroStep || step.thread == thread);
    };
    // Whoever does the next thing without being told has no need of the stops before it.
    std::size_t next = position_;
    const auto passed_over = [&](const level::GuideStep& step) {
        return step.is_look() || (step.action == Action::Expand && !matches(step) &&
                                  (action == Action::MicroStep || play.is_expanded(step.thread)));
    };
    while (next < steps_.size() && passed_over(steps_[next])) ++next;
    if (next == steps_.size() && action != Action::Expand) return skip();
    advancing_ = next < steps_.size() && matches(steps_[next]);
    if (advancing_) position_ = next;
}

void Tour::after(const PlayerRun& play) {
    if (std::exchange(advancing_, false)) {
        ++position_;
        expected_ = play.run().schedule();
    }
    while (position_ < steps_.size() && steps_[position_].action == Action::Expand &&
           play.is_expanded(steps_[position_].thread))
        ++position_;
}

void Tour::acknowledge(const PlayerRun& play) {
    const std::optional<level::GuideStep> step = current(play);
    if (step && step->is_look()) ++position_;
    after(play);
}

}  // namespace interleave::game
