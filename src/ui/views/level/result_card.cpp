#include "ui/views/level/result_card.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "game/words/names.hpp"
#include "ui/kit/icons.hpp"
#include "ui/views/level/level_parts.hpp"
#include "ui/views/menu.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

constexpr double kSecondsPerStar = 0.16;

}  // namespace

ResultCard::ResultCard(game::Attempt& attempt) : attempt_(attempt), replay_(attempt) {
    if (const game::Failure* failure = replay_.play().failure())
        shown_.finding = failure->standing.finding;
    shown_.ruled_out = attempt.play().goal();
    shown_.outcomes = attempt.collected().size();
}

void ResultCard::open(const Ui& ui) {
    opened_at_ = ui.now;
    replay_.begin(ui);
}

void ResultCard::update(Ui& ui, Shell& shell) {
    replay_.update(ui);
    // What the processor does could give the reason away, or seem to deny it.
    if (attempt_.awaits_reason() || std::exchange(has_run_threads_, true)) return;
    game::RealThreadLab& lab = shell.lab();
    if (&lab.machine().program() != &replay_.play().machine().program()) return;
    lab.plan().refusal ? lab.follow(replay_.schedule()) : lab.run_trials();
}

void ResultCard::draw_header(Ui& ui, Rect bar, Shell& shell) {
    const float size = ui.px(42);
    for (int star = 0; star < game::kMostStars; ++star) {
        const Point centre = bar.cut_left(size - ui.px(3)).centre();
        draw_icon(ui, centre, size, icon_named("star_border"), ui.theme->muted);

        if (star >= attempt_.victory()->stars) continue;
        const float time = animate(ui, opened_at_ + kSecondsPerStar * star, 2 * kSecondsPerStar);
        ui.glow(centre, size * 0.8F, faded(ui.theme->glow, 0.3F * time));
        draw_icon(ui, centre, size, icon_named("star"), ui.theme->paint(level::Paint::Gold),
                  eased(2 * time) + 1.6F * time * (1 - time));
    }
    bar.cut_left(ui.px(14));
    bar.cut_left(ui.label(bar, Face::Title, ui.theme->good, victory_word(attempt_)) + ui.px(18));
    std::string account = attempt_.star_account();
    if (const level::Chapter* chapter = shell.finished_chapter())
        account += " **Every window on the " + literal(chapter->title) + " floor is lit.**";
    draw_markdown(ui, account, bar.inset(0, (bar.h - markdown_size(ui, account, bar.w).y) / 2),
                  {false, ui.theme->muted});
}

void ResultCard::add_reasons(Ui& ui, Scroll& scroll) {
    const bool is_open = attempt_.awaits_reason();
    add_markdown(ui, scroll,
                 is_open ? "## Why does it hold?\n\nOne of these is the reason. You have one try."
                         : "## Why it holds");
    for (std::size_t i = 0; i < attempt_.reasons().size(); ++i) {
        const bool is_right = !is_open && attempt_.is_right_reason(i);
        if (!is_open && !is_right && attempt_.picked_reason() != i) continue;
        const std::string& text = attempt_.reasons()[i];
        const Rect box =
            scroll.take(markdown_size(ui, text, scroll.width - ui.px(56)).y + ui.px(20), ui.px(8));
        const Touch touch = touch_area(ui, "reason." + std::to_string(i), box, is_open);
        const Colour colour =
            is_open ? ui.theme->accent : (is_right ? ui.theme->good : ui.theme->bad);
        ui.fill(box, is_open && touch.hovered ? ui.theme->hover : ui.theme->raised, 8);
        ui.outline(box, faded(colour, is_open && !touch.hovered ? 0.4F : 1), 8);
        Rect inner = box.inset(ui.px(10));
        const Rect sign = inner.cut_left(ui.px(24), ui.px(12)).cut_top(ui.px(22));
        if (is_open) ui.outline(sign, colour, 4);
        ui.label(sign, Face::Bold, colour,
                 is_open ? std::to_string(i + 1) : (is_right ? "\u2713" : "\u2717"), Align::Centre);
        draw_markdown(ui, text, inner);
        if (is_open && (touch.clicked || ui.pressed(digit_for(i))))
            ui.later([this, i] { attempt_.pick_reason(i); });
    }
}

void ResultCard::add_story(Ui& ui, Scroll& scroll) {
    const game::Failure* failure = replay_.play().failure();
    if (failure != nullptr) {
        add_markdown(ui, scroll,
                     "## " + std::string(game::finding_title(*failure->standing.finding)));
        add_why(ui, scroll, attempt_);
        add_caption(ui, scroll, "In your run");
        add_explanation(ui, scroll, replay_.play(), failure->standing);
        if (failure->standing.finding == vm::FindingKind::Deadlock)
            draw_wait_graph(ui, scroll.take(wait_graph_height(ui, replay_.at_its_end()), ui.px(10)),
                            replay_.at_its_end());
    }
    add_markdown(ui, scroll, attempt_.victory()->proof);
    if (!attempt_.reasons().empty()) add_reasons(ui, scroll);
    if (failure == nullptr) add_why(ui, scroll, attempt_);
    add_lesson(ui, scroll, attempt_);
}

void ResultCard::draw_code(Ui& ui, Rect box) {
    const lang::Source source(attempt_.level()->code);
    std::string block;
    for (int line = 1; line <= source.line_count(); ++line)
        (block += "    ").append(source.text(source.line_span(line))) += '\n';
    Scroll scroll(ui, "result.code", box);
    ui.has_large_prose = true;
    add_markdown(ui, scroll, block);
    ui.has_large_prose = false;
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
    const float sign = ui.px(54);
    // Its height holds still while the count runs up.
    const Rect box = area.cut_bottom(
        std::max(ui.px(62), markdown_size(ui, text, area.w - sign - ui.px(10)).y + ui.px(18)),
        ui.px(8));
    ui.anchor("result.processor", box, !lab.busy() && has_run_threads_);
    ui.fill(box, faded(ui.theme->call, 0.12F), 8);
    Rect inner = box;
    draw_icon(ui, inner.cut_left(sign).centre(), ui.px(34), icon_named("memory"), ui.theme->call);
    inner.cut_right(ui.px(10));
    draw_markdown(ui, text, inner.inset(0, (inner.h - markdown_size(ui, text, inner.w).y) / 2));
    if (lab.busy() && lab.trials())
        draw_bar(ui, Rect(box).cut_bottom(ui.px(3)).inset(ui.px(8), 0),
                 lab.trials()->tally.elapsed / game::RealThreadLab::kTrialBudget, ui.theme->call);
}

void ResultCard::draw_manager(Ui& ui, Rect& area) const {
    const std::string& words = attempt_.challenge()->manager;
    if (words.empty() || attempt_.awaits_reason()) return;
    const Rect box =
        area.cut_bottom(std::min(area.h / 3, manager_height(ui, words, area.w)), ui.px(8));
    draw_manager_saying(ui, box, words, !shown_.finding);
}

void ResultCard::draw(Ui& ui, Shell& shell, Rect area, const std::function<void()>& close) {
    const Layer layer("result", area, true);
    ui.fill(area, faded(ui.theme->background, 0.82F * animate(ui, opened_at_, Motion::kSeconds)));
    const Rect box = Rect::around(area.centre(), std::min(ui.px(1320), area.w - ui.px(36)),
                                  std::min(ui.px(760), area.h - ui.px(24)));
    ui.anchor("result", box);
    ui.fill(box, ui.theme->panel, 12);
    ui.outline(box, ui.theme->good, 12, 2);
    Rect inner = box.inset(ui.px(16), ui.px(10));
    draw_header(ui, inner.cut_top(ui.px(48), ui.px(6)), shell);
    inner.cut_bottom(ui.px(4));

    Rect left = inner.cut_left(std::round(inner.w * 0.52F), ui.px(16));
    Rect bar = inner.cut_bottom(ui.px(kButtonHeight), ui.px(10));
    Button onward = onward_button(shell);
    onward.id = "result.next";
    onward.shows_key = !attempt_.awaits_reason();
    if (!attempt_.awaits_reason()) onward.key = Key::Enter;
    if (attempt_.editing() && ui.pressed(ctrl(Key::Enter))) ui.later(onward.action);
    button_at_right(ui, bar, onward);
    if (const std::optional<Button> detour = side_room_button(shell);
        detour && !attempt_.awaits_reason())
        button_at_right(ui, bar, *detour);
    button_at_right(ui, bar,
                    {.id = "result.close",
                     .label = attempt_.editing() ? "Back to the code" : "Back to the board",
                     .action = close,
                     .key = Key::Escape});
    draw_manager(ui, inner);
    if (attempt_.awaits_reason()) {
        draw_code(ui, left);
    } else {
        draw_processor(ui, left, shell);
        replay_.draw(ui, left);
    }
    {
        Scroll scroll(ui, "result", inner);
        scroll.follow_keys(Key::PageUp, Key::PageDown);
        scroll.follow_keys(Key::Up, Key::Down);
        const float top = scroll.y;
        ui.has_large_prose = inner.w >= ui.px(540) && !is_long_;
        add_story(ui, scroll);
        ui.has_large_prose = false;
        if (scroll.y - top > inner.h + ui.px(10) && !std::exchange(is_long_, true))
            ui.wake_by(ui.now);
    }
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
