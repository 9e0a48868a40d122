#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "game/play/attempt.hpp"
#include "game/words/run_story.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {

/// A run that plays by itself on a result card.
class Replay {
public:
    /// The winning run; or after a proof, one run of the many.
    explicit Replay(game::Attempt& attempt);
    Replay(const level::Level& level, const vm::Machine& machine, vm::FindingSet goal,
           const vm::Schedule& schedule);

    /// Without motion, it waits at its end to be played.
    void begin(const Ui& ui);
    void update(Ui& ui);
    /// Stops at the end of a line of its story, counted from 1.
    void go_to_line(std::size_t line);
    /// Tells `ui` of its threads, and takes the keys that wind it. Call it before those below.
    [[nodiscard]] Stage stage(Ui& ui);

    /// Or shared memory, if the level has no scene.
    void draw_scene(Ui& ui, Rect area, const Stage& stage);
    /// One line: what has just been done.
    void draw_caption(Ui& ui, Rect bar);
    /// Every line.
    void draw_story(Ui& ui, Rect area);

    [[nodiscard]] const game::PlayerRun& play() const { return play_; }
    [[nodiscard]] const game::RunStory& story() const { return story_; }
    [[nodiscard]] const game::Run& at_its_end() const { return end_; }

private:
    Replay(const level::Level& level, game::PlayerRun play);

    /// From 1; 0 at the start.
    [[nodiscard]] std::size_t current_line() const;
    [[nodiscard]] std::string line_text(std::size_t line) const;
    void draw_play_button(Ui& ui, Rect& bar);

    const level::Level& level_;
    game::PlayerRun play_;
    game::Run end_;
    game::RunStory story_;
    std::set<std::size_t> guilty_lines_;
    game::Playback playback_;
    std::optional<double> starts_at_;
    StageCache cache_;
    std::optional<WorldPlan> plan_;
    Rect planned_area_;
    /// Of the story's lines, at that width and scale.
    std::vector<float> heights_;
    Point measured_at_;
};

}  // namespace interleave::ui
