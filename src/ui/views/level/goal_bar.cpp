#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "lang/text/plain_text.hpp"
#include "ui/views/level/level_parts.hpp"

namespace interleave::ui {

void draw_goal(Ui& ui, Rect& area, game::Attempt& attempt) {
    std::string score;
    // A verdict still open has no par, which would say that there is something to find.
    if (!attempt.editing() &&
        (attempt.is(level::ChallengeType::Break) || attempt.is(level::ChallengeType::Judge))) {
        score = lang::counted(
            static_cast<std::uint64_t>(prover::count_switches(attempt.play().run().schedule())),
            "switch");
        if (const auto par = attempt.par())
            score += *par == 0 ? " \u00B7 \u2605 for none (par)"
                               : fmt::format(" \u00B7 \u2605 for {} or fewer (par)", *par);
    }
    const bool won = attempt.victory().has_value();
    const char* word = won ? "\u2713 WON" : "GOAL";
    const float word_width = ui.width(Face::SmallBold, word) + ui.px(14);
    const float score_width =
        score.empty()
            ? 0
            : std::min(area.w * 0.4F,
                       ui.width(Face::Small, "00 switches \u00B7 \u2605 for 00 or fewer (par)"));
    const std::string sentence = game::goal_sentence(attempt.challenge());
    const float text_height =
        markdown_size(ui, sentence, area.w - ui.px(40) - word_width - score_width).y;
    const Rect box = area.cut_top(std::min(text_height, area.h / 4) + ui.px(12), ui.px(8));
    const Colour colour = won ? ui.theme->good : ui.theme->accent;
    ui.anchor("goal", box);
    ui.kept_clear.push_back(box);
    ui.fill(box, faded(colour, 0.11F), 8);
    ui.outline(box, faded(colour, 0.45F), 8);
    Rect inner = box.inset(ui.px(10), ui.px(6));
    const Rect pill =
        Rect::around(inner.cut_left(word_width, ui.px(10)).centre(), word_width, ui.px(20));
    ui.fill(pill, colour, 10);
    ui.label(pill, Face::SmallBold, ui.theme->on_accent, word, Align::Centre);
    const Rect score_box = inner.cut_right(score_width, ui.px(10));
    ui.label(score_box, Face::Small, ui.theme->muted, score, Align::Right);
    if (!score.empty()) ui.anchor("par", score_box);
    ui.tip(score_box, [] {
        return "A switch is a change from one thread to another. **Par** is the fewest with which "
               "this can be won, and earns a star. Undoing is free.";
    });
    draw_markdown(ui, sentence, inner);
}

}  // namespace interleave::ui
