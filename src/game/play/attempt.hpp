#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include <span>
#include <vector>
#include "game/course/counter_run.hpp"
#include "game/editing/code_draft.hpp"
#include "game/play/gap_quiz.hpp"
#include "game/play/hint_ladder.hpp"
#include "game/play/playback.hpp"
#include "game/play/tour.hpp"
#include "game/saving/progress.hpp"

namespace interleave::game {

/// The goal in one plain sentence. A judge's is the same whether or not the program is correct.
[[nodiscard]] std::string goal_sentence(const level::Challenge* challenge);

/// A challenge that has been won.
struct Victory {
    int stars = 1;
    std::optional<int> switches;
    /// What was shown, when it was not by a run. Markdown.
    std::string proof;
    bool was_assisted = false;
};

/// One challenge of one level, being played. With no challenge, a sandbox.
class Attempt {
public:
    Attempt(std::shared_ptr<const level::Level> level, std::size_t challenge, Progress& progress,
            LevelKey key, Waker wake);
    ~Attempt() { save_draft(); }
    Attempt(const Attempt&) = delete;
    Attempt& operator=(const Attempt&) = delete;

    /// Notices wins and picks up the prover's answers. Call after every command, and when woken.
    void update();

    [[nodiscard]] const std::shared_ptr<const level::Level>& level() const { return level_; }
    [[nodiscard]] const LevelKey& key() const { return key_; }
    [[nodiscard]] std::size_t index() const { return index_; }
    /// Null in a sandbox.
    [[nodiscard]] const level::Challenge* challenge() const { return challenge_; }
    [[nodiscard]] bool is(level::ChallengeType type) const {
        return challenge_ != nullptr && challenge_->type == type;
    }
    [[nodiscard]] PlayerRun& play() { return play_; }
    [[nodiscard]] Tour& tour() { return tour_; }
    [[nodiscard]] Playback& playback() { return playback_; }
    /// The commands that a tour can point at.
    void act(Tour::Action action, ThreadId thread = {});

    [[nodiscard]] const std::optional<Victory>& victory() const { return victory_; }
    /// Goes up with each win, though not when one gains a star.
    [[nodiscard]] std::size_t wins() const { return wins_; }
    /// What the stars of the win were given and withheld for. Markdown.
    [[nodiscard]] std::string star_account() const;
    /// Being shown the way would take a star off a win that is still to come.
    [[nodiscard]] bool help_costs_a_star() const;
    /// Of a repair: one more failed submission would.
    [[nodiscard]] bool failing_costs_a_star() const;
    /// The prover's answers would give the challenge away, so they are not shown yet.
    [[nodiscard]] bool keeps_secret() const;
    /// Null while there is a secret to keep, or nothing to aim for.
    [[nodiscard]] WinAdvisor* advisor() { return advisor_.get(); }
    /// Only where it has been proved the fewest.
    [[nodiscard]] std::optional<int> par() const;
    [[nodiscard]] HintLadder& hints() { return hints_; }
    void next_hint() { hints_.climb(play_, aim()); }
    void ask_outlook() { hints_.ask_outlook(play_, aim()); }
    /// Lays a schedule from the prover on the timeline, on the machine that it is for.
    void show(const vm::Machine& machine, const prover::Finding& finding);
    /// The same, and plays it.
    void demonstrate(const vm::Machine& machine, const prover::Finding& finding) {
        show(machine, finding);
        playback_.start(play_);
    }
    /// Whether the play is on the level's own code and machine.
    [[nodiscard]] bool plays_the_level() const;
    void return_to_level();

    /// After a win by a run, for its last star.
    [[nodiscard]] const GapQuiz& gap_quiz() const { return gap_quiz_; }
    void point_at_gap(CodePlace place);
    void skip_gap() { gap_quiz_.skip(); }
    /// The gap or the reason is still to be picked, so what explains the win is held back.
    [[nodiscard]] bool awaits_answer() const { return awaits_reason() || gap_quiz_.is_pending(); }

    // Collect and judge.
    [[nodiscard]] const std::map<vm::Outcome, vm::Schedule>& collected() const {
        return collected_;
    }
    /// "There are no more", or "it is unbreakable".
    void claim();
    [[nodiscard]] bool can_claim() const;
    [[nodiscard]] bool checking_claim() const { return claim_job_.busy(); }
    void cancel_claim() { claim_job_.cancel(); }
    /// The answer to a claim that did not win. Markdown.
    [[nodiscard]] const std::string& rebuff() const { return rebuff_; }

    /// After a right verdict of "unbreakable": the author's reasons, shuffled. Else empty.
    [[nodiscard]] std::span<const level::Reason> reasons() const { return reasons_; }
    [[nodiscard]] bool awaits_reason() const { return awaiting_reason_.has_value(); }
    /// There is one try.
    void pick_reason(std::size_t index);
    [[nodiscard]] std::optional<std::size_t> picked_reason() const { return picked_reason_; }
    [[nodiscard]] bool is_right_reason(std::size_t index) const {
        return reasons_[index].text == challenge_->reasons.front().text;
    }
    [[nodiscard]] bool picked_wrong_reason() const {
        return picked_reason_ && !is_right_reason(*picked_reason_);
    }
    /// Against the wrong reason that was picked, once the prover has found one.
    [[nodiscard]] const std::optional<CounterRun>& counter_run() const { return counter_run_; }
    [[nodiscard]] bool seeks_counter_run() const { return counter_job_.busy(); }

    // Repair and sandbox.
    [[nodiscard]] CodeDraft* code_draft() { return code_draft_.get(); }
    [[nodiscard]] bool editing() const { return editing_; }
    /// The editor's code while that is open and compiles; else what is being played.
    [[nodiscard]] const vm::Machine& machine_in_hand() const {
        return editing_ && code_draft_->machine() ? *code_draft_->machine() : play_.machine();
    }
    /// Leaving the editor plays its code, if that compiles.
    void set_editing(bool editing);
    void save_draft();
    [[nodiscard]] bool has_unsaved_draft() const {
        return code_draft_ && saved_version_ != code_draft_->buffer().version();
    }

private:
    [[nodiscard]] HintLadder::Found aim() const;
    [[nodiscard]] vm::FindingSet play_goal() const;
    void restart(const vm::Machine& machine);
    void engage_advisor();
    void score_run();
    void award_run();
    void settle_claim(const prover::Report& report);
    void win(Victory victory, WinEvidence evidence);

    std::shared_ptr<const level::Level> level_;
    std::size_t index_;
    const level::Challenge* challenge_;
    Progress& progress_;
    LevelKey key_;
    std::string record_key_;
    Waker wake_;

    PlayerRun play_;
    Tour tour_;
    Playback playback_;
    std::unique_ptr<WinAdvisor> advisor_;
    HintLadder hints_;
    std::unique_ptr<CodeDraft> code_draft_;
    bool editing_ = false;
    std::uint64_t saved_version_ = 0;
    std::string saved_draft_;

    std::optional<Victory> victory_;
    /// Of a win by a run, whose stars come one by one.
    WinEvidence run_evidence_;
    bool awaits_par_ = false;
    bool made_par_ = false;
    GapQuiz gap_quiz_;
    std::optional<WinEvidence> awaiting_reason_;
    std::vector<level::Reason> reasons_;
    std::optional<std::size_t> picked_reason_;
    std::optional<CounterRun> counter_run_;
    Job<CounterRun> counter_job_;
    std::size_t wins_ = 0;
    /// The run that won last, so that going back over it is no new win.
    std::optional<vm::Schedule> winning_run_;
    std::uint64_t scored_version_ = 0;
    std::string passed_code_;
    int mistakes_ = 0;
    std::map<vm::Outcome, vm::Schedule> collected_;
    std::size_t collected_at_claim_ = 0;
    std::string rebuff_;
    Job<prover::Report> claim_job_;
};

}  // namespace interleave::game
