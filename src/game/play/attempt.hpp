#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "game/play/code_draft.hpp"
#include "game/play/hint_ladder.hpp"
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
    /// The commands that a tour can point at.
    void act(Tour::Action action, ThreadId thread = {});

    [[nodiscard]] const std::optional<Victory>& victory() const { return victory_; }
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
    /// Whether the play is on the level's own code and machine.
    [[nodiscard]] bool plays_the_level() const;
    void return_to_level();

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

    // Repair and sandbox.
    [[nodiscard]] CodeDraft* code_draft() { return code_draft_.get(); }
    [[nodiscard]] bool editing() const { return editing_; }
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
    std::unique_ptr<WinAdvisor> advisor_;
    HintLadder hints_;
    std::unique_ptr<CodeDraft> code_draft_;
    bool editing_ = false;
    std::uint64_t saved_version_ = 0;

    std::optional<Victory> victory_;
    /// Of a win by a run, kept until the par is known.
    std::optional<WinEvidence> awaiting_par_;
    std::uint64_t scored_version_ = 0;
    std::string passed_code_;
    int mistakes_ = 0;
    std::map<vm::Outcome, vm::Schedule> collected_;
    std::size_t collected_at_claim_ = 0;
    std::string rebuff_;
    Job<prover::Report> claim_job_;
};

}  // namespace interleave::game
