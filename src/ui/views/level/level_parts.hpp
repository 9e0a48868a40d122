#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ui/kit/markdown.hpp"
#include "ui/panels/stage.hpp"
#include "ui/shell.hpp"

/// The parts of a level's screen, each in a file of its own.
namespace interleave::ui {

/// Takes its room off the top of `area`.
void draw_goal(Ui& ui, Rect& area, game::Attempt& attempt);

struct SideOptions {
    /// The board has no room for the scene.
    bool shows_scene = false;
    /// Nor has the editor any for the repair's checklist.
    bool shows_terms = false;
    /// Brings the result card back; empty until there is one.
    std::function<void()> show_result{};
};
/// The story, the result, the hints, and the challenge's buttons.
void draw_side_panel(Ui& ui, Rect box, Shell& shell, const Stage& stage,
                     const SideOptions& options);
[[nodiscard]] std::vector<Button> side_buttons(Shell& shell, const SideOptions& options);
/// To the next challenge, the next level or the ending.
[[nodiscard]] Button onward_button(Shell& shell);
/// To the level that `onward_button` passes over, if it does.
[[nodiscard]] std::optional<Button> side_room_button(Shell& shell);

/// How the run stands: a failure explained, or a clean end. A failure stays while the player goes
/// back over its steps.
void add_standing(Ui& ui, Scroll& scroll, game::PlayerRun& play);
/// "Broken!", "Repaired!".
[[nodiscard]] const char* victory_word(game::Attempt& attempt);
/// The level has one, and this is its last challenge.
[[nodiscard]] bool is_lesson_due(const game::Attempt& attempt);
/// The author's account of the challenge that was won, and the lesson if that is due.
void add_why_and_lesson(Ui& ui, Scroll& scroll, const game::Attempt& attempt);

/// What the prover makes of the code in the editor.
void add_draft_verdict(Ui& ui, Scroll& scroll, game::Attempt& attempt);
/// A repair's checklist, and the tools that it may use.
void add_repair_terms(Ui& ui, Scroll& scroll, game::Attempt& attempt);
/// The editor's buttons, and its message line. Each takes its room from `area`.
void draw_draft_bars(Ui& ui, Rect& area, Shell& shell);
/// Points at whatever the tour has come to. Draw it last.
void draw_tour(Ui& ui, game::Attempt& attempt);

}  // namespace interleave::ui
