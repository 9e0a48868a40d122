#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/panels/pictures.hpp"
#include "ui/views/level_parts.hpp"
#include "ui/views/program/program_views.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using Kind = game::Standing::Kind;
using level::ChallengeType;
using Style = Button::Style;

void add_heading(Ui& ui, Scroll& scroll, Colour colour, const std::string& text) {
    add_markdown(ui, scroll, "## " + text, {false, colour});
}

void add_rule(Ui& ui, Scroll& scroll) {
    ui.fill(scroll.take(1, ui.px(10)), ui.theme->border);
}

bool is_last_challenge(game::Attempt& attempt) {
    return attempt.index() + 1 >= attempt.level()->challenges.size();
}

void add_victory(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    const game::Victory& victory = *attempt.victory();
    Rect row = scroll.take(ui.px(36), ui.px(6));
    row.cut_left(draw_stars(ui, row.min(), Face::Title, victory.stars) + ui.px(12));
    ui.label(row, Face::Heading, ui.theme->good,
             victory.switches ? "Broken!"
                              : (attempt.is(ChallengeType::Repair) ? "Repaired!" : "Proved!"));
    std::string remark;
    if (victory.switches && attempt.par()) {
        remark = lang::counted(static_cast<std::uint64_t>(*victory.switches), "switch") +
                 (*victory.switches <= *attempt.par()
                      ? ": that is par."
                      : fmt::format(". Win with {} for another star.", *attempt.par()));
    }
    if (attempt.hints().assisted() && !attempt.is(ChallengeType::Repair))
        remark += " Being shown the way cost a star.";
    add_markdown(ui, scroll, remark, {true, ui.theme->muted});
    add_markdown(ui, scroll, victory.proof);
}

void add_collected(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    add_caption(ui, scroll, fmt::format("Outcomes found: {}", attempt.collected().size()));
    const game::Run& run = attempt.play().run();
    for (const auto& [outcome, schedule] : attempt.collected()) {
        const bool is_current = run.has_outcome() && run.machine().outcome(run.state()) == outcome;
        add_note(ui, scroll, game::code_span(game::outcome_text(run.machine().program(), outcome)),
                 is_current ? ui.theme->good : ui.theme->muted);
    }
    if (attempt.collected().empty())
        add_markdown(ui, scroll, "Run all threads to their end to find one.",
                     {true, ui.theme->muted});
}

/// Everything in the source that no thread's column shows: declarations and checks.
std::string file_scope_markdown(const lang::Program& program, const CodeText& code) {
    std::string text(program.source.main_text());
    const auto remove = [&](lang::Span span) {
        if (span.end > text.size()) return;
        span = code.with_comments(span);
        std::replace_if(
            text.begin() + span.begin, text.begin() + span.end, [](char c) { return c != '\n'; },
            ' ');
    };
    for (const lang::Thread& thread : program.threads) {
        remove(thread.code.span);
        for (const lang::Call& call : thread.code.calls) remove(call.function);
    }
    const lang::Source rest(std::move(text));
    std::string block;
    for (int line = 1; line <= rest.line_count(); ++line) {
        const std::string_view content = rest.text(rest.line_span(line));
        const std::size_t last = content.find_last_not_of(" \t");
        if (last != std::string_view::npos)
            block += fmt::format("    {}\n", content.substr(0, last + 1));
    }
    return block;
}

std::string clean_end_text(const game::Run& run) {
    const vm::Outcome outcome = run.machine().outcome(run.state());
    const std::optional<int> code = game::exit_code_of(run);
    std::string text =
        code ? fmt::format("The program exited with code {}", *code) : "Every thread finished";
    text += outcome.empty()
                ? ", and nothing failed."
                : ", with " +
                      game::code_span(game::outcome_text(run.machine().program(), outcome)) + ".";
    if (!code) return text;
    const game::Cast cast(run);
    vm::ThreadSet stopped;
    for (const ThreadId thread : cast.present()) {
        if (cast.life_of(thread) == game::Life::Stopped) stopped.add(thread);
    }
    return stopped.empty()
               ? text
               : text + " That cut " + game::thread_names(run.machine(), stopped) + " short.";
}

void add_help(Ui& ui, Scroll& scroll, game::Attempt& attempt, std::optional<Rect>& newest) {
    game::HintLadder& hints = attempt.hints();
    const auto note = [&](const std::string& text, Colour colour) {
        const float top = scroll.y;
        add_note(ui, scroll, text, colour);
        if (!text.empty()) newest = Rect{scroll.x, top, scroll.width, scroll.y - top};
    };
    for (std::size_t i = 0; i < hints.shown().size(); ++i) {
        add_caption(ui, scroll, fmt::format("Hint {}", i + 1));
        note(hints.shown()[i], ui.theme->accent);
    }
    if (!attempt.editing()) note(hints.advice_text(attempt.play()), ui.theme->call);
}

std::vector<Button> onward_buttons(Shell& shell, game::Attempt& attempt) {
    const Shortcut key = attempt.editing() ? ctrl(Key::Enter) : Key::Enter;
    const auto primary = [&](std::string label, std::function<void()> action) {
        return Button{.id = "next",
                      .label = std::move(label),
                      .action = std::move(action),
                      .key = key,
                      .style = Style::Primary};
    };
    if (!is_last_challenge(attempt)) {
        const std::size_t next = attempt.index() + 1;
        return {primary(
            fmt::format("Now {} it \u2192",
                        level::kChallengeNames[index_of(attempt.level()->challenges[next].type)]),
            [&shell, next] { shell.open_challenge(next); })};
    }
    if (const level::PackEntry* next = shell.neighbour(true))
        return {primary("Next level \u2192",
                        [&shell, reference = next->reference] { shell.open_level(reference); })};
    return {primary("Back to the map", [&shell] { shell.show_map(); })};
}

std::vector<Button> footer_buttons(Shell& shell, game::Attempt& attempt) {
    using Rung = game::HintLadder::Rung;
    game::PlayerRun& play = attempt.play();
    game::HintLadder& hints = attempt.hints();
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
    } else if (attempt.victory()) {
        for (Button& button : onward_buttons(shell, attempt)) buttons.push_back(std::move(button));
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
        attempt.victory() && (play.is_over() || !attempt.victory()->switches);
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
             .tip = "The prover checks your claim. A wrong one costs a star."});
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
                                           : (rung == Rung::Nudge ? "Which thread?" : "Show me"),
             .action = [&attempt] { attempt.next_hint(); },
             .key = attempt.editing() ? ctrl('k') : 'h',
             .tip = rung == Rung::Author
                        ? "The author's hints are free."
                        : (attempt.challenge() != nullptr ? "The prover's help costs a star."
                                                          : "Asks the prover.")});
    }
    if (attempt.advisor() != nullptr && !attempt.editing() && !attempt.keeps_secret() &&
        !nothing_to_find && !hints.rewind_target() && attempt.code_draft() == nullptr) {
        buttons.push_back({.id = "outlook",
                           .label = "Can I still win?",
                           .action = [&attempt] { attempt.ask_outlook(); },
                           .key = 'w',
                           .tip = "This is free."});
    }
    return buttons;
}

}  // namespace

void add_standing(Ui& ui, Scroll& scroll, const game::PlayerRun& play) {
    const game::Standing& standing = play.standing();
    const game::Run& run = play.run();
    if (standing.kind == Kind::Running) return;
    if (standing.kind == Kind::Clean) {
        add_heading(ui, scroll, ui.theme->text, "The run ended cleanly");
        add_markdown(ui, scroll, clean_end_text(run));
        if (run.machine().thread_count() == 1) return;
        return add_markdown(
            ui, scroll,
            "Another order may end differently: **Reset** (R), and switch threads at other places.",
            {true, ui.theme->muted});
    }
    add_heading(ui, scroll, standing.kind == Kind::GoalReached ? ui.theme->text : ui.theme->warning,
                standing.finding ? std::string(game::finding_title(*standing.finding))
                                 : "The machine's limit");
    if (standing.kind == Kind::OtherFinding)
        add_markdown(ui, scroll,
                     "Well found: that is a real failure, though not the one asked for.",
                     {false, ui.theme->warning});
    if (standing.finding == vm::FindingKind::Deadlock)
        draw_wait_graph(ui, scroll.take(wait_graph_height(ui, run), ui.px(10)), run);
    for (const std::string& sentence : standing.explanation) add_markdown(ui, scroll, sentence);
}

void draw_side_panel(Ui& ui, Rect box, Shell& shell, const CodeText& code) {
    game::Attempt& attempt = *shell.attempt();
    const level::Level& level = *attempt.level();
    const game::PlayerRun& play = attempt.play();
    ui.card(box);
    Rect area = box.inset(ui.px(14), ui.px(12));
    const std::vector<Button> buttons = footer_buttons(shell, attempt);
    if (!buttons.empty())
        draw_buttons(ui, area.cut_bottom(buttons_height(ui, area.w, buttons), ui.px(10)), buttons);
    const bool has_news = play.standing().kind != Kind::Running;
    // A deadlock has its own picture, and in a short panel the news needs the room.
    const bool has_room =
        play.standing().finding != vm::FindingKind::Deadlock && (!has_news || area.h > ui.px(400));
    if (level.scene && !attempt.editing() && has_room &&
        scene_fits(*level.scene, play.machine().program())) {
        const float height = ui.px(level.scene->type == level::Scene::Type::Room ? 116 : 180);
        draw_scene(ui, area.cut_top(std::min(height, area.h * 0.4F), ui.px(8)), *level.scene,
                   play.run(), false);
    }

    area.w += ui.px(10);
    Scroll scroll(ui, "side", area);
    if (!attempt.editing()) scroll.follow_keys(Key::PageUp, Key::PageDown);
    const Rect top = scroll.take(0);
    if (const io::Diagnostic* error = shell.file_error()) {
        add_note(ui, scroll,
                 "**The file has a mistake**, so this is its last good version.\n\n" +
                     diagnostic_markdown(*error),
                 ui.theme->bad);
    }
    if (attempt.code_draft() == nullptr && !attempt.plays_the_level()) {
        add_note(ui, scroll,
                 fmt::format("This run is on **{}** memory, not the level's own, and does not "
                             "count. Press **\u2192** to step through it.",
                             vm::kMemoryModelNames[index_of(play.machine().options().memory)]),
                 ui.theme->call);
    }
    add_note(ui, scroll, attempt.rebuff(), ui.theme->warning);
    if (attempt.victory()) add_victory(ui, scroll, attempt);
    if (!attempt.editing()) add_standing(ui, scroll, play);
    if (!attempt.editing()) add_race(ui, scroll, play);
    add_long_loop(ui, scroll, shell);
    if (attempt.code_draft() != nullptr) add_draft_verdict(ui, scroll, attempt);
    if (attempt.is(ChallengeType::Collect)) add_collected(ui, scroll, attempt);
    if (attempt.victory()) add_markdown(ui, scroll, attempt.challenge()->why);
    const bool lesson_is_due =
        attempt.challenge() == nullptr ? has_news : attempt.victory() && is_last_challenge(attempt);
    if (lesson_is_due && !level.lesson.empty()) {
        add_rule(ui, scroll);
        add_caption(ui, scroll, "Lesson");
        add_markdown(ui, scroll, level.lesson);
    }
    const bool has_intro = !level.is_c() || !level.intro.empty();
    if (scroll.y > top.y && has_intro) add_rule(ui, scroll);
    const std::uint64_t news =
        std::hash<std::string>{}(attempt.rebuff()) + static_cast<std::uint64_t>(scroll.y - top.y);
    add_markdown(ui, scroll, level.intro);
    if (!has_intro && !has_news && !attempt.editing()) add_first_steps(ui, scroll);
    for (const io::Diagnostic& note : level.notes)
        add_note(ui, scroll, diagnostic_markdown(note), ui.theme->muted);
    std::optional<Rect> newest_help;
    add_help(ui, scroll, attempt, newest_help);
    if (const std::string rest = attempt.editing() || level.is_c()
                                     ? ""
                                     : file_scope_markdown(play.machine().program(), code);
        !rest.empty()) {
        add_caption(ui, scroll, "Declarations and checks");
        add_markdown(ui, scroll, rest);
    }
    // Whichever changed last is brought into view: the news at the top, or the help further down.
    const std::uint64_t help = std::hash<std::string>{}(attempt.hints().advice_text(play)) +
                               attempt.hints().shown().size();
    if (newest_help) scroll.reveal(*newest_help, help, "help");
    scroll.reveal(top, news, "news");
}

}  // namespace interleave::ui
