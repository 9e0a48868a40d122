#include "ui/views/level/result_card.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "game/words/gap_text.hpp"
#include "game/words/names.hpp"
#include "game/words/step_links.hpp"
#include "ui/kit/icons.hpp"
#include "ui/views/level/level_parts.hpp"
#include "ui/views/level/sheets.hpp"
#include "ui/views/menu.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

constexpr double kSecondsPerStar = 0.16;

}  // namespace

ResultCard::ResultCard(game::Attempt& attempt)
    : attempt_(attempt), replay_(attempt), question_(attempt) {
    if (const game::Failure* failure = replay_.play().failure())
        shown_.finding = failure->standing.finding;
    shown_.ruled_out = attempt.play().goal();
    shown_.outcomes = attempt.collected().size();
}

std::vector<ResultCard::Page> ResultCard::pages() const {
    std::vector<Page> all{Page::Scene};
    // The Manager would give a reason away, so that comes first.
    const game::GapQuiz& quiz = attempt_.gap_quiz();
    if (!attempt_.victory()->switches) {
        if (!attempt_.reasons().empty()) all.insert(all.begin(), Page::Question);
    } else if (quiz.is_pending() || quiz.pick()) {
        all.push_back(Page::Question);
    }
    all.push_back(Page::Why);
    if (is_lesson_due(attempt_)) all.push_back(Page::Cure);
    return all;
}

const char* ResultCard::title_of(Page page) const {
    const bool is_run = attempt_.victory()->switches.has_value();
    switch (page) {
        case Page::Scene: return is_run ? "What happened" : "The result";
        case Page::Question: return is_run ? "Where is the gap?" : "Why does it hold?";
        case Page::Why: return is_run ? "Why it failed" : "The proof";
        case Page::Cure: break;
    }
    return is_run ? "The cure" : "The lesson";
}

const char* ResultCard::headline() const {
    const game::GapQuiz& quiz = attempt_.gap_quiz();
    if (page_ == Page::Question && quiz.pick())
        return quiz.was_missed() ? "Not there" : "That is the gap!";
    const bool has_verdict = page_ == Page::Question && attempt_.picked_reason();
    return page_ == Page::Scene || has_verdict ? victory_word(attempt_) : title_of(page_);
}

void ResultCard::turn_to(const Ui& ui, Page page) {
    page_ = page;
    sheet_ = 0;
    // Beside its explanation, a failure holds still to be read.
    if (page == Page::Why && shown_.finding) {
        replay_.go_to_line(SIZE_MAX);
    } else if (page == Page::Scene) {
        replay_.begin(ui);
    }
}

void ResultCard::open(const Ui& ui) {
    opened_at_ = ui.now;
    stars_lit_at_.clear();
    turn_to(ui, pages().front());
}

void ResultCard::update(Ui& ui, Shell& shell) {
    // There may turn out to be no gap to ask about.
    if (!std::ranges::contains(pages(), page_)) turn_to(ui, Page::Why);
    if (page_ == Page::Question) {
        question_.update(ui);
    } else if (page_ != Page::Cure) {
        replay_.update(ui);
    }
    // What the processor does could give the reason away, or seem to deny it.
    if (attempt_.awaits_reason() || std::exchange(has_run_threads_, true)) return;
    game::RealThreadLab& lab = shell.lab();
    if (&lab.machine().program() != &replay_.play().machine().program()) return;
    lab.plan().refusal ? lab.follow(replay_.at_its_end().schedule()) : lab.run_trials();
}

void ResultCard::draw_header(Ui& ui, Rect& area, Shell& shell) {
    const char* word = headline();
    std::string account = page_ == Page::Scene ? attempt_.star_account() : "";
    if (const level::Chapter* chapter = shell.finished_chapter();
        chapter != nullptr && page_ == Page::Scene)
        account += " **Every window on the " + literal(chapter->title) + " floor is lit.**";
    const float size = ui.px(42);
    const float left =
        game::kMostStars * (size - ui.px(3)) + ui.width(Face::Title, word) + ui.px(32);
    const TextStyle style{area.w < ui.px(1000), ui.theme->muted};
    const float height = markdown_size(ui, account, area.w - left, style).y;
    Rect bar = area.cut_top(std::max(ui.px(46), height), ui.px(8));
    for (int fresh = 0; std::cmp_less(stars_lit_at_.size(), attempt_.victory()->stars); ++fresh)
        stars_lit_at_.push_back(ui.now + kSecondsPerStar * fresh);
    for (std::size_t star = 0; star < game::kMostStars; ++star) {
        const Point centre = bar.cut_left(size - ui.px(3)).centre();
        draw_icon(ui, centre, size, icon_named("star_border"), ui.theme->muted);
        if (star >= stars_lit_at_.size()) continue;
        const float time = animate(ui, stars_lit_at_[star], 2 * kSecondsPerStar);
        ui.glow(centre, size * 0.8F, faded(ui.theme->glow, 0.3F * time));
        draw_icon(ui, centre, size, icon_named("star"), ui.theme->paint(level::Paint::Gold),
                  eased(2 * time) + 1.6F * time * (1 - time));
    }
    bar.cut_left(ui.px(14));
    const bool is_cheer = page_ == Page::Scene && !attempt_.picked_wrong_reason();
    bar.cut_left(ui.label(bar, Face::Title, is_cheer ? ui.theme->good : ui.theme->text, word) +
                 ui.px(18));
    draw_markdown(ui, account, bar.inset(0, (bar.h - height) / 2), style);
}

void ResultCard::draw_what_happened(Ui& ui, Rect area) {
    const Stage stage = replay_.stage(ui);
    if (const std::string& words = attempt_.challenge()->manager; !words.empty()) {
        ui.has_large_prose = area.h > ui.px(440);
        const float width = std::min(area.w, ui.px(920));
        const Rect row =
            area.cut_bottom(std::min(area.h / 2, manager_height(ui, words, width)), ui.px(4));
        draw_manager_saying(ui, Rect::around(row.centre(), width, row.h), words, !shown_.finding);
        ui.has_large_prose = false;
    }
    replay_.draw_caption(ui, area.cut_bottom(ui.px(34), ui.px(2)));
    ui.anchor("result.scene", area);
    replay_.draw_scene(ui, area, stage);
}

bool ResultCard::has_detail() const {
    return shows_detail_ || !shown_.finding || attempt_.challenge()->why.empty();
}

std::string ResultCard::why_text() const {
    std::string text;
    const auto add = [&](const std::string& passage) { text += passage + "\n\n"; };
    const game::Failure* failure = replay_.play().failure();
    if (failure == nullptr) {
        add(attempt_.victory()->proof);
        if (attempt_.picked_wrong_reason())
            add("**The real reason:** " + attempt_.challenge()->reasons.front().text);
        return text + attempt_.challenge()->why;
    }
    add("## " + std::string(failure->standing.title));
    add(attempt_.challenge()->why);
    if (attempt_.gap_quiz().was_missed())
        add(game::gap_disclosure(replay_.play().machine().program(),
                                 *attempt_.gap_quiz().question()));
    if (!has_detail()) return text;
    std::string lead = attempt_.challenge()->why.empty() ? "" : "**In your run:** ";
    for (const std::string& sentence : failure->standing.explanation)
        add(std::exchange(lead, "") + game::with_step_links(replay_.story().retold(sentence)));
    return text;
}

void ResultCard::draw_why(Ui& ui, Rect area, Shell& shell) {
    const Stage stage = replay_.stage(ui);
    if (!is_lesson_due(attempt_)) draw_processor(ui, area, shell);
    if (!has_detail()) {
        Rect picture = area.cut_left(std::round(area.w * 0.6F), ui.px(24));
        replay_.draw_caption(ui, picture.cut_bottom(ui.px(34), ui.px(2)));
        replay_.draw_scene(ui, picture, stage);
        Rect bar = area.cut_bottom(ui.px(kButtonHeight), ui.px(6));
        button_at_left(ui, bar,
                       {.id = "result.detail",
                        .label = "Your run, step by step",
                        .action =
                            [this] {
                                shows_detail_ = true;
                                sheet_ = 0;
                            },
                        .key = 'd'});
        sheets_ = draw_sheet(ui, why_text(), area, sheet_);
        return;
    }
    Rect left = area.cut_left(std::round(area.w * 0.46F), ui.px(20));
    const float graph = shown_.finding == vm::FindingKind::Deadlock
                            ? wait_graph_height(ui, replay_.at_its_end())
                            : 0;
    if (graph > 0 && graph < left.h * 0.6F) {
        draw_wait_graph(ui, left.cut_top(graph, ui.px(8)), replay_.at_its_end());
    } else if (left.h > ui.px(400)) {
        replay_.draw_scene(ui, left.cut_top(std::round(left.h * 0.42F), ui.px(8)), stage);
    }
    replay_.draw_story(ui, left);
    sheets_ = draw_sheet(ui, why_text(), area, sheet_,
                         {.go_to_step = [this](std::size_t line) { replay_.go_to_line(line); }});
}

void ResultCard::draw_cure(Ui& ui, Rect area, Shell& shell) {
    draw_processor(ui, area, shell);
    sheets_ = draw_sheet(ui, attempt_.level()->lesson, area, sheet_);
}

void ResultCard::draw_processor(Ui& ui, Rect& area, Shell& shell) const {
    const game::RealThreadLab& lab = shell.lab();
    std::string text = has_run_threads_ ? game::processor_news(lab, shown_) : "";
    if (text.empty())
        text = lab.busy() ? "Running it on your own processor\u2026"
                          : "**Real threads** runs it on your own processor.";
    if (!lab.failure().empty()) text = "Real threads could not run it: " + literal(lab.failure());
    if (!shell.why_no_threads().empty())
        text = "This page cannot run it on your processor. **Real threads** says why.";
    if (lab.busy() && lab.trials()) text = game::processor_progress(lab, shown_);
    const bool is_roomy = area.h > ui.px(440);
    const TextStyle style{.size = is_roomy ? 19.F : 0};
    const float sign = ui.px(is_roomy ? 84 : 54);
    const float text_width = area.w - sign - ui.px(10);
    const float text_height = markdown_size(ui, text, text_width, style).y;
    const float caption = is_roomy ? ui.px(20) : 0;
    // Its height holds still while the count runs up.
    const Rect box = area.cut_bottom(
        std::max(ui.px(is_roomy ? 92 : 56), text_height + caption + ui.px(12)), ui.px(10));
    ui.anchor("result.processor", box, !lab.busy() && has_run_threads_);
    ui.fill(box, faded(ui.theme->call, 0.14F), 8);
    ui.outline(box, faded(ui.theme->call, 0.6F), 8);
    Rect inner = box;
    draw_icon(ui, inner.cut_left(sign).centre(), sign * 0.64F, icon_named("memory"),
              ui.theme->call);
    inner = {inner.x, std::round(inner.centre().y - (text_height + caption) / 2), text_width,
             box.h};
    if (is_roomy) draw_caption(ui, inner.cut_top(caption), "Meanwhile, on real threads");
    draw_markdown(ui, text, inner, style);
    if (lab.busy() && lab.trials())
        draw_bar(ui, Rect(box).cut_bottom(ui.px(3)).inset(ui.px(8), 0),
                 lab.trials()->tally.elapsed / game::RealThreadLab::kTrialBudget, ui.theme->call);
}

void ResultCard::draw_buttons(Ui& ui, Rect bar, Shell& shell, const std::function<void()>& close) {
    const std::vector<Page> all = pages();
    const auto here = std::ranges::find(all, page_);
    const bool is_asking = page_ == Page::Question && attempt_.awaits_answer();
    const bool is_last = here + 1 == all.end() && sheet_ + 1 >= sheets_;
    Button onward = onward_button(shell);
    if (sheet_ + 1 < sheets_) {
        onward = {.id = {}, .label = "Read on \u2192", .action = [this] { ++sheet_; }};
    } else if (!is_last && !attempt_.awaits_reason()) {
        onward = {.id = {},
                  .label = fmt::format("{} \u2192", title_of(here[1])),
                  .action = [this, &ui, next = here[1]] { turn_to(ui, next); }};
    }
    onward.id = "result.next";
    if (is_last) ui.anchor("result.last", bar);
    if (!is_asking) {
        onward.key = Key::Enter;
        onward.style = Button::Style::Primary;
        onward.shows_key = true;
        if (attempt_.editing() && ui.pressed(ctrl(Key::Enter))) ui.later(onward.action);
    }
    const bool asks_gap = is_asking && !attempt_.awaits_reason();
    std::vector<Button> buttons =
        asks_gap ? question_.gap_buttons(onward.action) : std::vector{onward};
    if (const std::optional<Button> detour = side_room_button(shell); detour && is_last)
        buttons.push_back(*detour);
    buttons.push_back({.id = "result.close",
                       .label = attempt_.editing() ? "Back to the code" : "Back to the board",
                       .action = close,
                       .key = Key::Escape,
                       .style = Button::Style::Quiet});
    for (const Button& button : buttons) button_at_right(ui, bar, button);

    if (here == all.begin() && sheet_ == 0) return;
    button_at_left(
        ui, bar,
        {.id = "result.back",
         .label = sheet_ > 0 ? "\u2190 Back" : fmt::format("\u2190 {}", title_of(here[-1])),
         .action =
             [this, &ui, previous = sheet_ > 0 ? page_ : here[-1]] {
                 sheet_ > 0 ? void(--sheet_) : turn_to(ui, previous);
             },
         .key = Key::Backspace,
         .style = Button::Style::Quiet});
}

void ResultCard::draw(Ui& ui, Shell& shell, Rect area, const std::function<void()>& close) {
    const Layer layer("result", area, true);
    ui.fill(area, faded(ui.theme->background, 0.82F * animate(ui, opened_at_, Motion::kSeconds)));
    const Rect box = Rect::around(area.centre(), std::min(ui.px(1180), area.w - ui.px(24)),
                                  std::min(ui.px(720), area.h - ui.px(16)));
    ui.anchor("result", box);
    ui.fill(box, ui.theme->panel, 12);
    ui.outline(box, ui.theme->good, 12, 2);
    Rect inner = box.inset(ui.px(16), ui.px(10));
    draw_header(ui, inner, shell);
    inner.cut_bottom(ui.px(2));
    const Rect bar = inner.cut_bottom(ui.px(kButtonHeight), ui.px(10));
    // The buttons that lead on.
    ui.kept_clear.push_back(Rect(bar).cut_right(bar.w / 2));
    sheets_ = 1;
    switch (page_) {
        case Page::Scene: draw_what_happened(ui, inner); break;
        case Page::Question: question_.draw(ui, inner); break;
        case Page::Why: draw_why(ui, inner, shell); break;
        case Page::Cure: draw_cure(ui, inner, shell); break;
    }
    sheet_ = std::min(sheet_, sheets_ - 1);
    if (std::ranges::contains(pages(), page_)) draw_buttons(ui, bar, shell, close);
    // Nothing is typed into code that cannot be seen.
    if (attempt_.editing() && ui.event &&
        (ui.event->kind == Event::Kind::Text || ui.event->kind == Event::Kind::Key)) {
        const bool is_menu_key = std::ranges::any_of(menu_items(shell), [&](const Button& item) {
            return item.key == ui.event->shortcut && item.key.key != Key::None;
        });
        if (!is_menu_key) ui.event.reset();
    }
}

}  // namespace interleave::ui
