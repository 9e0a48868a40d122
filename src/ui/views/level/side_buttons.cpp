#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include "ui/views/level/level_parts.hpp"

namespace interleave::ui {
namespace {

using Style = Button::Style;

}  // namespace

Button onward_button(Shell& shell) {
    game::Attempt& attempt = *shell.attempt();
    Button button{.id = "next",
                  .label = "Back to the map",
                  .action = [&shell] { shell.show_map(); },
                  .key = attempt.editing() ? ctrl(Key::Enter) : Key::Enter,
                  .style = Button::Style::Primary};
    // Enter is not to skip the question by accident.
    if (attempt.awaits_answer()) {
        button.key = {};
        button.style = Button::Style::Quiet;
    }
    if (const std::size_t next = attempt.index() + 1; next < attempt.level()->challenges.size()) {
        button.label =
            fmt::format("Now {} it \u2192",
                        level::kChallengeNames[index_of(attempt.level()->challenges[next].type)]);
        button.action = [&shell, next] { shell.open_challenge(next); };
    } else if (shell.has_reached_the_end()) {
        button.label = "The end of the night \u2192";
        button.action = [&shell] { shell.show_ending(); };
    } else if (const level::PackEntry* entry =
                   shell.next_on_core_path() != nullptr && !shell.entry()->is_side_room
                       ? shell.next_on_core_path()
                       : shell.neighbour(true)) {
        button.label = "Next level \u2192";
        button.tip = literal(entry->level->title);
        button.action = [&shell, reference = entry->reference] { shell.open_level(reference); };
    }
    return button;
}

std::optional<Button> side_room_button(Shell& shell) {
    const game::Attempt& attempt = *shell.attempt();
    const level::PackEntry* next = shell.neighbour(true);
    if (next == nullptr || !next->is_side_room || shell.entry()->is_side_room ||
        shell.next_on_core_path() == nullptr ||
        attempt.index() + 1 < attempt.level()->challenges.size())
        return std::nullopt;
    return Button{.id = "side_room",
                  .label = "Side room",
                  .action = [&shell, reference = next->reference] { shell.open_level(reference); },
                  .tip = "An extra level, off the core path: " + literal(next->level->title)};
}

std::vector<Button> side_buttons(Shell& shell, const SideOptions& options) {
    using level::ChallengeType;
    game::Attempt& attempt = *shell.attempt();
    using Rung = game::HintLadder::Rung;
    game::PlayerRun& play = attempt.play();
    game::HintLadder& hints = attempt.hints();
    // The way onward then goes last, and not where Hint was.
    const bool is_trying_again = attempt.victory() && attempt.victory()->switches &&
                                 play.failure() == nullptr && !play.is_over();
    std::vector<Button> buttons;
    if (attempt.code_draft() != nullptr && !attempt.editing()) {
        buttons.push_back({.id = "edit",
                           .label = "Edit the code",
                           .action = [&attempt] { attempt.set_editing(true); },
                           .key = ctrl('i'),
                           .style = attempt.victory() ? Style::Plain : Style::Primary});
    }
    if (attempt.code_draft() == nullptr && !attempt.plays_the_level()) {
        buttons.push_back({.id = "own_machine",
                           .label = "Back to the level's machine",
                           .action = [&attempt] { attempt.return_to_level(); },
                           .key = Key::Enter,
                           .style = Style::Primary});
    } else if (attempt.victory() && !is_trying_again) {
        buttons.push_back(onward_button(shell));
        if (options.show_result)
            buttons.push_back({.id = "show_result",
                               .label = "The result",
                               .action = options.show_result,
                               .key = attempt.editing() ? Shortcut() : 'v',
                               .style = attempt.awaits_answer() ? Style::Primary : Style::Plain});
    } else if (!attempt.editing() && play.is_over() && play.run().cursor() > 0 &&
               attempt.code_draft() == nullptr) {
        buttons.push_back({.id = "again",
                           .label = "Start again",
                           .action = [&play] { play.reset(); },
                           .key = Key::Enter,
                           .style = Style::Primary});
        buttons.push_back({.id = "undo_end", .label = "Undo", .action = [&attempt] {
                               attempt.act(game::Tour::Action::Undo);
                           }});
    }
    const bool nothing_to_find =
        attempt.victory() &&
        (play.is_over() || play.failure() != nullptr || !attempt.victory()->switches);
    if (attempt.checking_claim()) {
        buttons.push_back({.id = "cancel",
                           .label = "Checking\u2026 Cancel",
                           .action = [&attempt] { attempt.cancel_claim(); },
                           .key = 'u'});
    } else if (!attempt.victory() && (attempt.is(ChallengeType::Collect) || attempt.can_claim())) {
        buttons.push_back(
            {.id = "claim",
             .label = attempt.is(ChallengeType::Judge) ? "It is unbreakable" : "There are no more",
             .action = [&attempt] { attempt.claim(); },
             .key = 'u',
             .style = Style::Selected,
             .enabled = attempt.can_claim(),
             .tip = "The prover checks your claim. A wrong one costs a star.",
             .price = std::string(kOneStar) + " if wrong"});
    }
    if (attempt.advisor() != nullptr && attempt.advisor()->thinking()) {
        buttons.push_back({.id = "cancel",
                           .label = "Thinking\u2026 Cancel",
                           .action = [&hints] { hints.cancel(); },
                           .key = 'h'});
        return buttons;
    }
    if (const auto target = hints.rewind_target()) {
        buttons.push_back({.id = "rewind",
                           .label = *target == 0 ? "Rewind to the start"
                                                 : fmt::format("Rewind to step {}", *target),
                           .action = [&play, target] { play.go_to(*target); },
                           .key = 'w',
                           .style = Style::Selected});
    }
    if (const Rung rung = hints.next_rung(); rung != Rung::None && !nothing_to_find) {
        buttons.push_back(
            {.id = "hint",
             .label = rung == Rung::Author ? "Hint"
                                           : (rung == Rung::Nudge ? "The next switch" : "Show me"),
             .action = [&attempt] { attempt.next_hint(); },
             .key = attempt.editing() ? ctrl('k') : 'h',
             .tip = rung == Rung::Author
                        ? "The author's hints are free."
                        : (rung == Rung::Nudge ? "The prover says how far to take one thread, and "
                                                 "which to turn to. A star is taken only once."
                                               : "The prover plays a winning run."),
             .price =
                 rung != Rung::Author && attempt.help_costs_a_star() ? std::string(kOneStar) : ""});
    }
    if (attempt.advisor() != nullptr && !attempt.editing() && !attempt.keeps_secret() &&
        !nothing_to_find && !hints.rewind_target() && attempt.code_draft() == nullptr) {
        buttons.push_back({.id = "outlook",
                           .label = "Can I still win?",
                           .action = [&attempt] { attempt.ask_outlook(); },
                           .key = 'w',
                           .tip = "This is free."});
    }
    if (is_trying_again) {
        buttons.push_back(onward_button(shell));
        buttons.back().style = Style::Plain;
    }
    return buttons;
}

}  // namespace interleave::ui
