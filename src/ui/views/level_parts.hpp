#pragma once

#include "ui/kit/markdown.hpp"
#include "ui/panels/stage.hpp"
#include "ui/shell.hpp"

/// The parts of a level's screen, each in a file of its own.
namespace interleave::ui {

/// The story, the result, the hints, and the challenge's buttons.
void draw_side_panel(Ui& ui, Rect box, Shell& shell, const CodeText& code);
/// How the run stands: a failure explained, or a clean end. Nothing while it is running.
void add_standing(Ui& ui, Scroll& scroll, const game::PlayerRun& play);
/// What the prover makes of the code in the editor.
void add_draft_verdict(Ui& ui, Scroll& scroll, game::Attempt& attempt);
/// The editor's buttons, and its message line. Each takes its room from `area`.
void draw_draft_bars(Ui& ui, Rect& area, Shell& shell);
/// Points at whatever the tour has come to. Draw it last.
void draw_tour(Ui& ui, game::Attempt& attempt);

}  // namespace interleave::ui
