#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <stop_token>

#include "game/play/job.hpp"
#include "game/play/player_run.hpp"
#include "prover/goal_map.hpp"

namespace interleave::game {

/// What the advisor will search for one question.
[[nodiscard]] prover::Limits advice_limits(std::stop_token stop);

/// All the states of a program, and where the goal lies among them.
struct Survey {
    Survey(const vm::Machine& machine, vm::FindingSet goal, const std::stop_token& stop,
           std::optional<vm::State> start = {});

    prover::StateSpace space;
    prover::GoalMap map;
};

/// An answer about one position of one run.
struct Advice {
    enum class Outlook : std::uint8_t { Winnable, Hopeless, Unknown };

    Outlook outlook = Outlook::Unknown;
    /// If winnable: the moves that win from here.
    vm::Schedule plan;
    /// If hopeless: the last position from which it was not.
    std::optional<std::size_t> last_chance;
    /// If winnable, and no way has fewer: the switches of the plan.
    std::optional<int> fewest_switches;
    /// If winnable only with more switches than par: the last position from which it was not so.
    std::optional<std::size_t> last_chance_of_par;
};

/// The prover as the player's helper. All its searches run off the UI thread.
class WinAdvisor {
public:
    /// Starts surveying at once, for the par.
    WinAdvisor(vm::Machine machine, vm::FindingSet goal, Waker wake);

    /// Picks up results, and drops advice that the play has moved away from.
    void update(const PlayerRun& play);
    /// Asks about the play's position. With `found`, the aim is an outcome that is not in it.
    void ask(const PlayerRun& play, const std::optional<std::set<vm::Outcome>>& found);
    void cancel();

    [[nodiscard]] bool surveying() const { return survey_job_.busy(); }
    [[nodiscard]] bool thinking() const { return advice_job_.busy() || waiting_.has_value(); }
    [[nodiscard]] std::shared_ptr<const Survey> survey() const { return survey_; }
    /// The cheapest win from the start.
    [[nodiscard]] const std::optional<prover::Plan>& par() const { return par_; }
    /// Its switches, if no win has fewer.
    [[nodiscard]] std::optional<int> proven_par() const {
        return par_ && par_->is_best ? std::optional(par_->switches) : std::nullopt;
    }
    [[nodiscard]] const std::optional<Advice>& advice() const { return advice_; }

private:
    struct Surveyed {
        std::shared_ptr<const Survey> survey;
        std::optional<prover::Plan> par;
    };
    struct Question {
        vm::Schedule schedule;
        std::optional<std::set<vm::Outcome>> found;
    };

    void start_survey();
    void start_advice();
    void follow(const PlayerRun& play);

    vm::Machine machine_;
    vm::FindingSet goal_;
    Waker wake_;
    std::shared_ptr<const Survey> survey_;
    std::optional<prover::Plan> par_;
    std::optional<Question> waiting_;
    std::optional<Advice> advice_;
    /// The run that the advice, or the question being worked on, is about.
    vm::Schedule advised_at_;
    std::uint64_t version_ = 0;
    Job<Surveyed> survey_job_;
    Job<Advice> advice_job_;
};

}  // namespace interleave::game
