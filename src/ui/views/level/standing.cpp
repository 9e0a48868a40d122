// How a run or a challenge has come out.

#include <cstddef>
#include <optional>
#include <string>

#include <fmt/format.h>
#include "game/words/names.hpp"
#include "game/words/step_links.hpp"
#include "ui/views/level/level_parts.hpp"

namespace interleave::ui {
namespace {

using Kind = game::Standing::Kind;

void add_heading(Ui& ui, Scroll& scroll, Colour colour, const std::string& text) {
    add_markdown(ui, scroll, "## " + text, {false, colour});
}

std::string clean_end_text(const game::Run& run) {
    const vm::Outcome outcome = run.machine().outcome(run.state());
    const std::optional<int> code = game::exit_code_of(run);
    std::string text =
        code ? fmt::format("The program exited with code {}", *code) : "Every thread finished";
    text += outcome.empty()
                ? ", and nothing failed."
                : (run.machine().options().keeps_output ? ". Its outcome: " : ", with ") +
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

}  // namespace

const char* victory_word(game::Attempt& attempt) {
    if (attempt.victory()->switches) return "Broken!";
    if (attempt.is(level::ChallengeType::Collect)) return "All found!";
    if (attempt.is(level::ChallengeType::Repair)) return "Repaired!";
    if (attempt.awaits_reason()) return "Unbreakable";
    return attempt.picked_wrong_reason() ? "Not for that reason" : "Proved!";
}

bool is_lesson_due(const game::Attempt& attempt) {
    const level::Level& level = *attempt.level();
    return attempt.index() + 1 >= level.challenges.size() && !level.lesson.empty();
}

void add_why_and_lesson(Ui& ui, Scroll& scroll, const game::Attempt& attempt) {
    if (attempt.awaits_answer()) return;
    if (attempt.challenge() != nullptr) add_markdown(ui, scroll, attempt.challenge()->why);
    if (!is_lesson_due(attempt)) return;
    ui.fill(scroll.take(1, ui.px(8)), ui.theme->border);
    add_caption(ui, scroll, "Lesson");
    add_markdown(ui, scroll, attempt.level()->lesson);
}

void add_standing(Ui& ui, Scroll& scroll, game::PlayerRun& play) {
    const game::Run& run = play.run();
    const auto* const failure = play.failure();
    const bool is_ahead = failure != nullptr && failure->position > run.cursor();
    const game::Standing& standing = is_ahead ? failure->standing : play.standing();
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
                standing.finding ? std::string(standing.title) : "The machine's limit");
    if (standing.kind == Kind::OtherFinding)
        add_markdown(ui, scroll,
                     "Well found: that is a real failure, though not the one asked for.",
                     {false, ui.theme->warning});
    if (standing.finding == vm::FindingKind::Deadlock && !is_ahead)
        draw_wait_graph(ui, scroll.take(wait_graph_height(ui, run), ui.px(10)), run);
    const TextStyle style{.go_to_step = [&play](std::size_t step) { play.go_to(step); }};
    for (const std::string& sentence : standing.explanation)
        add_markdown(ui, scroll, game::with_step_links(sentence), style);
    if (is_ahead)
        add_markdown(
            ui, scroll,
            game::with_step_links(fmt::format("You have gone back in the run. It fails at step {}.",
                                              play.failure()->position)),
            {true, ui.theme->muted, style.go_to_step});
}

}  // namespace interleave::ui
