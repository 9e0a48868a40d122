#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "ui/views/level/level_parts.hpp"
#include "ui/views/program/program_views.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using Kind = game::Standing::Kind;
using level::ChallengeType;

void add_rule(Ui& ui, Scroll& scroll) {
    ui.fill(scroll.take(1, ui.px(10)), ui.theme->border);
}

void add_victory(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    const game::Victory& victory = *attempt.victory();
    Rect row = scroll.take(ui.px(36), ui.px(6));
    row.cut_left(draw_stars(ui, row.min(), Face::Title, victory.stars) + ui.px(12));
    ui.label(row, Face::Heading, ui.theme->good, victory_word(attempt));
    add_markdown(ui, scroll, attempt.star_account(), {true, ui.theme->muted});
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
        add_markdown(ui, scroll, "Run the program to its end to find one.",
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
        if (last != std::string_view::npos && !content.starts_with("#include") &&
            !content.starts_with("// <<<"))
            block += fmt::format("    {}\n", content.substr(0, last + 1));
    }
    return block;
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

}  // namespace

void draw_side_panel(Ui& ui, Rect box, Shell& shell, const Stage& stage,
                     const SideOptions& options) {
    game::Attempt& attempt = *shell.attempt();
    const level::Level& level = *attempt.level();
    game::PlayerRun& play = attempt.play();
    ui.anchor("side_panel", box);
    ui.card(box);
    Rect area = box.inset(ui.px(14), ui.px(12));
    const std::vector<Button> buttons = side_buttons(shell, options);
    if (!buttons.empty())
        draw_buttons(ui, area.cut_bottom(buttons_height(ui, area.w, buttons), ui.px(10)), buttons);
    const bool has_news = play.standing().kind != Kind::Running || play.failure() != nullptr;
    // In a short panel the words need the room.
    if (options.shows_scene && stage.scene != nullptr && area.h > ui.px(has_news ? 400 : 300))
        draw_scene(ui, area.cut_top(std::round(std::min(area.w * 0.52F, area.h * 0.4F)), ui.px(10)),
                   stage);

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
                 "This run is on a machine with **store buffers**, as your processor has. It is "
                 "not the level's own, and does not count.",
                 ui.theme->call);
    }
    add_note(ui, scroll, attempt.rebuff(), ui.theme->warning);
    if (attempt.victory()) add_victory(ui, scroll, attempt);
    // The explanation of a win would say where its gap is.
    const bool is_held_back = attempt.gap_quiz().is_pending() && play.failure() != nullptr;
    if (!attempt.editing() && !is_held_back) add_standing(ui, scroll, play);
    if (!attempt.editing()) add_race(ui, scroll, play);
    add_long_loop(ui, scroll, shell);
    if (attempt.code_draft() != nullptr) add_draft_verdict(ui, scroll, attempt);
    if (attempt.is(ChallengeType::Collect)) add_collected(ui, scroll, attempt);
    if (attempt.challenge() == nullptr ? has_news : attempt.victory().has_value())
        add_why_and_lesson(ui, scroll, attempt);
    const bool has_intro = !level.intro.empty() || attempt.challenge() != nullptr;
    if (scroll.y > top.y && has_intro) add_rule(ui, scroll);
    const std::uint64_t news =
        std::hash<std::string>{}(attempt.rebuff()) +
        (play.failure() != nullptr ? play.failure()->position
                                   : static_cast<std::uint64_t>(std::round(scroll.y - top.y)));
    add_markdown(ui, scroll, level.intro);
    if (options.shows_terms) add_repair_terms(ui, scroll, attempt);
    if (!has_intro && !has_news && !attempt.editing()) add_first_steps(ui, scroll);
    for (const io::Diagnostic& note : level.notes)
        add_note(ui, scroll, diagnostic_markdown(note), ui.theme->muted);
    std::optional<Rect> newest_help;
    add_help(ui, scroll, attempt, newest_help);
    if (const std::string rest = attempt.editing() || !has_intro
                                     ? ""
                                     : file_scope_markdown(play.machine().program(), stage.code);
        !rest.empty()) {
        add_caption(ui, scroll, "Declarations and checks");
        add_markdown(ui, scroll, rest);
    }
    // Whichever changed last is brought into view: the news at the top, or the help further down.
    const std::uint64_t help = std::hash<std::string>{}(attempt.hints().advice_text(play)) +
                               attempt.hints().shown().size();
    if (newest_help) scroll.reveal(*newest_help, help, "help");
    Scroll::rewind_for(news);
}

}  // namespace interleave::ui
