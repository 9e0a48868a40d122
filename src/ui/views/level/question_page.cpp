#include "ui/views/level/question_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "game/words/gap_text.hpp"
#include "game/words/names.hpp"
#include "ui/views/level/sheets.hpp"

namespace interleave::ui {
namespace {

using QuizStage = game::GapQuiz::Stage;

/// Takes its room off the top of `area`.
void draw_lead(Ui& ui, Rect& area, const std::string& text, Colour colour) {
    ui.has_large_prose = area.h > ui.px(440);
    const float pad = ui.px(14);
    const Rect box =
        area.cut_top(markdown_size(ui, text, area.w - 2 * pad).y + ui.px(16), ui.px(10));
    ui.fill(box, faded(colour, 0.12F), 8);
    ui.fill({box.x, box.y, ui.px(4), box.h}, colour, 2);
    draw_markdown(ui, text, box.inset(pad, ui.px(8)));
    ui.has_large_prose = false;
}

std::string reason_verdict(const game::Attempt& attempt) {
    const level::Reason& reason = attempt.reasons()[*attempt.picked_reason()];
    std::string text = fmt::format("You said: \u201C{}\u201D\n\n**That is not so.** {}",
                                   lang::single_line(reason.text), reason.but);
    if (const std::optional<game::CounterRun>& run = attempt.counter_run()) {
        text += run->failure.empty()
                    ? fmt::format(" Here is a run that comes to {}.", game::code_span(reason.never))
                    : fmt::format(" Here is a run of the changed code that ends in {}.",
                                  game::finding_noun(run->failure.kinds().front()));
    }
    return text;
}

}  // namespace

void QuestionPage::update(Ui& ui) {
    const game::GapQuiz& quiz = attempt_.gap_quiz();
    const std::optional<game::CounterRun>& counter = attempt_.counter_run();
    if (!refutation_ && attempt_.victory()->switches && quiz.stage() == QuizStage::Wrong) {
        refutation_
            .emplace(*attempt_.level(), machine_, attempt_.play().goal(),
                     quiz.question()->answers.at(*quiz.pick()).run)
            .begin(ui);
    } else if (!refutation_ && counter) {
        refutation_
            .emplace(*attempt_.level(), counter->machine, counter->failure, counter->schedule)
            .begin(ui);
    }
    if (refutation_) refutation_->update(ui);
}

std::vector<Button> QuestionPage::gap_buttons(const std::function<void()>& onward) {
    const std::optional<game::CodePlace> chosen = code_ ? code_->chosen : std::nullopt;
    return {{.id = "gap.point",
             .label = "That is the gap",
             .action = [this, chosen] { attempt_.point_at_gap(*chosen); },
             .key = Key::Enter,
             .style = Button::Style::Primary,
             .enabled = chosen.has_value(),
             .tip = "Click a place in the code first, or choose one with \u2191 and \u2193.",
             .shows_key = true},
            {.id = "gap.skip",
             .label = "Skip",
             .action =
                 [this, onward] {
                     attempt_.skip_gap();
                     onward();
                 },
             .key = 'k',
             .enabled = attempt_.gap_quiz().stage() == QuizStage::Open,
             .tip = "Go on without this star. Win again to be asked again."}};
}

void QuestionPage::draw_refutation(Ui& ui, Rect area, const std::string& text) {
    const Stage stage = refutation_->stage(ui);
    draw_lead(ui, area, text, ui.theme->bad);
    refutation_->draw_story(ui, area.cut_right(std::round(area.w * 0.45F), ui.px(12)));
    refutation_->draw_scene(ui, area, stage);
}

void QuestionPage::draw_gap(Ui& ui, Rect area) {
    const game::GapQuiz& quiz = attempt_.gap_quiz();
    if (quiz.question() == nullptr)
        return draw_lead(ui, area, "The prover is going over your run\u2026", ui.theme->muted);
    const game::GapQuestion& question = *quiz.question();
    const lang::Program& program = machine_.program();
    if (refutation_)
        return draw_refutation(ui, area,
                               game::gap_verdict(program, question, *quiz.pick()) + " " +
                                   game::gap_disclosure(program, question));
    if (!code_) code_.emplace(program, question.functions);
    if (quiz.pick()) {
        draw_lead(ui, area, game::gap_verdict(program, question, *quiz.pick()), ui.theme->good);
    } else {
        const bool has_within = std::ranges::any_of(question.answers, [](const auto& entry) {
            return entry.first.kind == game::CodePlace::Kind::Within;
        });
        draw_lead(ui, area,
                  fmt::format("{} **Click the place**: between two lines{}. You have one try.",
                              game::gap_prompt(question),
                              has_within ? ", or in the middle of a tinted one" : ""),
                  ui.theme->accent);
    }
    code_->draw(ui, area, question, !quiz.pick());
}

void QuestionPage::draw_reasons(Ui& ui, Rect area) {
    if (refutation_) return draw_refutation(ui, area, reason_verdict(attempt_));
    const bool is_open = attempt_.awaits_reason();
    const lang::Program& program = machine_.program();
    if (!code_)
        code_.emplace(program, std::array{lang::Span{0, static_cast<std::uint32_t>(
                                                            program.source.main_text().size())}});
    code_->draw(ui, area.cut_left(std::round(area.w * 0.54F), ui.px(8)));
    if (attempt_.picked_wrong_reason()) {
        draw_sheet(ui, reason_verdict(attempt_), area, 0);
        return;
    }
    Scroll scroll(ui, "result.reasons", area);
    scroll.follow_keys(Key::Up, Key::Down);
    const TextStyle style{.small = area.h < ui.px(400)};
    add_markdown(
        ui, scroll,
        is_open
            ? "**Correct:** no schedule breaks it. One of these is the reason. You have one try."
            : "**Yes.**");
    for (std::size_t i = 0; i < attempt_.reasons().size(); ++i) {
        if (!is_open && !attempt_.is_right_reason(i)) continue;
        const std::string& text = attempt_.reasons()[i].text;
        const float pad = ui.px(style.small ? 5 : 10);
        const float sign_width = ui.px(24);
        const Rect box = scroll.take(
            markdown_size(ui, text, scroll.width - sign_width - 3 * pad, style).y + 2 * pad, pad);
        const Touch touch = touch_area(ui, "reason." + std::to_string(i), box, is_open);
        const Colour colour = is_open ? ui.theme->accent : ui.theme->good;
        ui.fill(box, is_open && touch.hovered ? ui.theme->hover : ui.theme->raised, 8);
        ui.outline(box, faded(colour, is_open && !touch.hovered ? 0.4F : 1), 8);
        Rect inner = box.inset(pad);
        const Rect sign = inner.cut_left(sign_width, pad).cut_top(ui.px(22));
        if (is_open) ui.outline(sign, colour, 4);
        ui.label(sign, Face::Bold, colour, is_open ? std::to_string(i + 1) : "\u2713",
                 Align::Centre);
        draw_markdown(ui, text, inner, style);
        if (is_open && (touch.clicked || ui.pressed(digit_for(i))))
            ui.later([this, i] { attempt_.pick_reason(i); });
    }
}

void QuestionPage::draw(Ui& ui, Rect area) {
    attempt_.victory()->switches ? draw_gap(ui, area) : draw_reasons(ui, area);
}

}  // namespace interleave::ui
