#pragma once

#include <cstdint>
#include <optional>

#include "game/causes/gap_question.hpp"
#include "game/play/job.hpp"
#include "game/play/player_run.hpp"

namespace interleave::game {

/// The question for the last star of a win by a run. There is one try for each win.
class GapQuiz {
public:
    enum class Stage : std::uint8_t { NotAsked, Preparing, Open, Right, Wrong, Skipped };

    /// `play` stands at its goal. Whoever has found the gap is not asked again.
    void prepare(const PlayerRun& play, const Waker& wake);
    /// Says whether the stage has changed.
    bool update();
    /// Does nothing unless it is one of the open question's places.
    void point_at(CodePlace place);
    void skip();

    [[nodiscard]] Stage stage() const { return stage_; }
    /// What would give the answer away is held back until it is not.
    [[nodiscard]] bool is_pending() const {
        return stage_ == Stage::Preparing || stage_ == Stage::Open;
    }
    [[nodiscard]] bool was_missed() const { return stage_ >= Stage::Wrong; }
    /// Null unless it has been asked of the latest win.
    [[nodiscard]] const GapQuestion* question() const { return question_ ? &*question_ : nullptr; }
    [[nodiscard]] std::optional<CodePlace> pick() const { return pick_; }

private:
    Stage stage_ = Stage::NotAsked;
    std::optional<GapQuestion> question_;
    std::optional<CodePlace> pick_;
    Job<GapQuestion> job_;
};

}  // namespace interleave::game
