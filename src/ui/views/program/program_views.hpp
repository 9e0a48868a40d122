#pragma once

#include <memory>
#include <string>

#include "ui/kit/widgets.hpp"
#include "ui/views/views.hpp"

/// What the window has for a program of the user's own.
namespace interleave::ui {

/// For a C file that has never compiled.
[[nodiscard]] std::unique_ptr<View> make_mistake_view();
/// Opens the dialog for arguments and -D values.
[[nodiscard]] Button setup_button(Shell& shell);
/// "-DROUNDS=2 -- 3"
[[nodiscard]] std::string command_line(const level::Level& level);

/// How to play, for a program that has no intro.
void add_first_steps(Ui& ui, Scroll& scroll);
/// The latest data race that the run has come past, if any.
void add_race(Ui& ui, Scroll& scroll, const game::PlayerRun& play);
/// A loop that is too long to play, with the offer to shorten it; or what has been shortened.
void add_long_loop(Ui& ui, Scroll& scroll, Shell& shell);

}  // namespace interleave::ui
