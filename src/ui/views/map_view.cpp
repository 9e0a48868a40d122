#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "lang/text/plain_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using level::Chapter;
using level::PackEntry;

int stars_of(Shell& shell, const PackEntry& entry) {
    return entry.level ? shell.progress.stars(game::key_of(shell.pack(), entry), *entry.level) : 0;
}

bool can_be_won(const PackEntry& entry) {
    return entry.level && !entry.level->challenges.empty();
}

/// Two threads, taking turns.
void draw_logo(Ui& ui, Rect box) {
    const float unit = box.w / 4;
    for (int i = 0; i < 4; ++i) {
        const Rect cell{box.x + real(i) * unit, box.centre().y - (i % 2 == 0 ? 1.5F * unit : 0),
                        unit - ui.px(1), 1.5F * unit};
        ui.fill(cell, ui.colour_of(static_cast<ThreadId>(i % 2)), 2);
    }
}

class MapView final : public View {
public:
    explicit MapView(std::string reference) : start_at_(std::move(reference)) {}

    [[nodiscard]] std::string_view name() const override { return "map"; }

    void draw(Ui& ui, Shell& shell) override {
        const level::Pack& pack = shell.pack();
        const PackEntry* next = next_to_play(shell);
        if (start_at_)
            select(pack, start_at_->empty() && next != nullptr ? next->reference : *start_at_);
        start_at_.reset();
        chapter_ = std::min(chapter_, pack.chapters.size() - 1);
        level_ = std::min(level_, pack.chapters[chapter_].entries.size() - 1);

        Rect area = ui.screen.inset(ui.px(20), ui.px(14));
        draw_top(ui, shell, area.cut_top(ui.px(48), ui.px(12)), next);
        const Rect rail = area.cut_left(std::min(ui.px(270), area.w * 0.32F), ui.px(10));
        across_ = static_cast<std::size_t>(std::max(1.F, area.w / ui.px(225)));
        take_keys(ui, shell);
        draw_chapters(ui, shell, rail);
        draw_levels(ui, shell, area, next);
    }

private:
    /// The first level not won that comes after the last that was.
    static const PackEntry* next_to_play(Shell& shell) {
        const PackEntry* first = nullptr;
        const PackEntry* after_last_win = nullptr;
        for (const PackEntry* entry : shell.pack().entries()) {
            if (!can_be_won(*entry)) continue;
            const bool won = stars_of(shell, *entry) > 0;
            if (won || after_last_win == nullptr) after_last_win = won ? nullptr : entry;
            if (!won && first == nullptr) first = entry;
        }
        return after_last_win != nullptr ? after_last_win : first;
    }

    void select(const level::Pack& pack, const std::string& reference) {
        for (std::size_t c = 0; c < pack.chapters.size(); ++c) {
            for (std::size_t l = 0; l < pack.chapters[c].entries.size(); ++l) {
                if (pack.chapters[c].entries[l].reference == reference)
                    std::tie(chapter_, level_) = std::pair(c, l);
            }
        }
    }

    void take_keys(Ui& ui, Shell& shell) {
        const std::vector<Chapter>& chapters = shell.pack().chapters;
        const std::size_t count = chapters[chapter_].entries.size();
        const auto turn = [&](bool forward) {
            chapter_ = (chapter_ + (forward ? 1 : chapters.size() - 1)) % chapters.size();
            level_ = 0;
        };
        const auto move = [&](bool forward, std::size_t distance) {
            if (forward ? level_ / distance == (count - 1) / distance : level_ < distance)
                return turn(forward);
            level_ = forward ? std::min(level_ + distance, count - 1) : level_ - distance;
        };
        if (ui.pressed_or_held(Key::Right)) move(true, 1);
        if (ui.pressed_or_held(Key::Left)) move(false, 1);
        if (ui.pressed_or_held(Key::Down)) move(true, across_);
        if (ui.pressed_or_held(Key::Up)) move(false, across_);
        if (ui.pressed_or_held(Key::PageDown) || ui.pressed_or_held(Key::Tab)) turn(true);
        if (ui.pressed_or_held(Key::PageUp) || ui.pressed_or_held(shift(Key::Tab))) turn(false);
        const std::string reference = chapters[chapter_].entries[level_].reference;
        if (ui.pressed(Key::Enter)) ui.later([&shell, reference] { shell.open_level(reference); });
        if (ui.pressed(Key::F5)) {
            ui.later([&shell, reference] {
                shell.open_level(reference, 0);
                if (shell.attempt() != nullptr) shell.present(true);
            });
        }
    }

    static void draw_top(Ui& ui, Shell& shell, Rect bar, const PackEntry* next) {
        draw_common_buttons(ui, shell, bar);
        button_at_right(ui, bar,
                        {.id = "sandbox",
                         .label = "Sandbox",
                         .action = [&shell] { shell.open_sandbox(); },
                         .key = ctrl('n'),
                         .style = Button::Style::Quiet,
                         .tip = "Type any program, play it, and prove it."});
        int stars = 0;
        int most = 0;
        for (const PackEntry* entry : shell.pack().entries()) {
            stars += stars_of(shell, *entry);
            most += can_be_won(*entry) ? game::kMostStars : 0;
        }
        if (next != nullptr) {
            button_at_right(
                ui, bar,
                {.id = "continue",
                 .label = stars == 0 ? "\u25B6 Start" : "\u25B6 Continue",
                 .action = [&shell, reference = next->reference] { shell.open_level(reference); },
                 .key = Key::Space,
                 .style = Button::Style::Primary,
                 .tip = literal(next->level->title)});
        }
        const std::string score = fmt::format("\u2605 {} / {}", stars, most);
        ui.label(bar.cut_right(ui.width(Face::Bold, score) + ui.px(10), ui.px(8)), Face::Bold,
                 ui.theme->accent, score);
        draw_logo(ui, bar.cut_left(ui.px(36), ui.px(12)));
        bar.cut_left(ui.label(bar, Face::Title, ui.theme->text, "Interleave") + ui.px(16));
        bar.cut_top(ui.px(8));
        if (bar.w > ui.px(170))
            ui.label(bar, Face::Body, ui.theme->muted,
                     shell.pack().path.empty() ? "You are the scheduler." : shell.pack().title);
    }

    void draw_chapters(Ui& ui, Shell& shell, Rect area) {
        Scroll scroll(ui, "chapters", area);
        const std::vector<Chapter>& chapters = shell.pack().chapters;
        for (std::size_t c = 0; c < chapters.size(); ++c) {
            const Rect row = scroll.take(ui.px(54), ui.px(4));
            if (c == chapter_) scroll.reveal(row, c);
            if (!Ui::is_visible(row)) continue;
            const Touch touch = touch_area(ui, "chapter." + std::to_string(c), row);
            if (touch.clicked) std::tie(chapter_, level_) = std::pair(c, 0);
            if (c == chapter_) ui.card(row);
            if (c != chapter_ && touch.hovered) ui.fill(row, ui.theme->raised, 8);
            const std::vector<PackEntry>& entries = chapters[c].entries;
            const auto total = std::count_if(entries.begin(), entries.end(), can_be_won);
            const auto won =
                std::count_if(entries.begin(), entries.end(),
                              [&](const PackEntry& entry) { return stars_of(shell, entry) > 0; });
            const bool is_done = total > 0 && won == total;
            Rect inner = row.inset(ui.px(10), ui.px(8));
            const Rect stop = inner.cut_left(ui.px(28), ui.px(10));
            const Colour colour =
                is_done ? ui.theme->good : (c == chapter_ ? ui.theme->accent : ui.theme->muted);
            if (c + 1 < chapters.size())
                ui.stroke(stop.centre() + Point{0, ui.px(14)}, stop.centre() + Point{0, ui.px(44)},
                          ui.theme->border, 2);
            ui.ring(stop.centre(), ui.px(13), colour, 2);
            ui.label(stop, Face::Bold, colour, is_done ? "\u2713" : std::to_string(c + 1),
                     Align::Centre);
            ui.label(inner.cut_top(ui.px(21)), Face::Bold, ui.theme->text, chapters[c].title);
            ui.label(inner.cut_right(ui.px(44), ui.px(4)), Face::Small, ui.theme->muted,
                     fmt::format("{}/{}", won, total), Align::Right);
            draw_bar(ui, Rect::around(inner.centre(), inner.w, ui.px(5)),
                     total == 0 ? 0 : static_cast<double>(won) / static_cast<double>(total),
                     ui.theme->good);
        }
    }

    void draw_levels(Ui& ui, Shell& shell, Rect area, const PackEntry* next) {
        const Chapter& chapter = shell.pack().chapters[chapter_];
        Scroll scroll(ui, "levels", area);
        const Rect top = scroll.take(0);
        if (const io::Diagnostic* error = shell.file_error())
            add_note(ui, scroll, diagnostic_markdown(*error), ui.theme->bad);
        if (chapter_ == 0) add_markdown(ui, scroll, shell.pack().summary, {false, ui.theme->muted});
        ui.label(scroll.take(ui.px(40)), Face::Title, ui.theme->text, chapter.title);
        add_markdown(ui, scroll, chapter.summary, {false, ui.theme->muted});
        const float gap = ui.px(12);
        const Point size{std::floor((scroll.width + gap) / real(across_) - gap), ui.px(108)};
        Flow flow({scroll.x, scroll.y + ui.px(4)}, scroll.width + 1, gap);
        for (std::size_t l = 0; l < chapter.entries.size(); ++l) {
            const Rect box = flow.place(size.x, size.y);
            if (l == level_) scroll.reveal(l < across_ ? top : box, chapter_ * 8191 + l);
            if (Ui::is_visible(box))
                draw_level(ui, shell, box, chapter.entries[l], l, &chapter.entries[l] == next);
        }
        scroll.take(flow.height() + gap);
    }

    void draw_level(Ui& ui, Shell& shell, Rect box, const PackEntry& entry, std::size_t index,
                    bool is_next) const {
        const Touch touch =
            touch_area(ui, "level." + (entry.level ? entry.level->id : entry.reference), box);
        if (touch.clicked)
            ui.later([&shell, reference = entry.reference] { shell.open_level(reference); });
        ui.card(box);
        if (touch.hovered) ui.fill(box, faded(ui.theme->hover, 0.5F), 8);
        if (index == level_) ui.outline(box, ui.theme->accent, 8, 2);
        Rect inner = box.inset(ui.px(14), ui.px(11));
        Rect top = inner.cut_top(ui.px(20), ui.px(3));
        ui.label(top, Face::SmallBold, is_next ? ui.theme->accent : ui.theme->muted,
                 fmt::format("{}.{}{}", chapter_ + 1, index + 1, is_next ? "  \u25B6 NEXT" : ""));
        const std::string& title = entry.level ? entry.level->title : entry.reference;
        ui.label(inner.cut_top(ui.px(30)),
                 ui.width(Face::Heading, title) > inner.w ? Face::Bold : Face::Heading,
                 ui.theme->text, title);
        Rect foot = inner.cut_bottom(ui.px(22));
        if (entry.error) {
            ui.label(foot, Face::Small, ui.theme->bad, "\u26A0 Its file has a mistake");
            ui.tip(box, [&] { return diagnostic_markdown(*entry.error); });
            return;
        }
        if (can_be_won(entry))
            draw_stars(ui, top.cut_right(3 * ui.width(Face::Body, "\u2605")).min(), Face::Body,
                       stars_of(shell, entry));
        if (!can_be_won(entry)) ui.label(foot, Face::Small, ui.theme->muted, "Sandbox");
        std::string score;
        const game::LevelKey key = game::key_of(shell.pack(), entry);
        const std::size_t shown = shell.progress.challenges_shown(key, *entry.level);
        for (std::size_t i = 0; i < shown; ++i) {
            const game::ChallengeRecord& record =
                shell.progress.record(key, game::challenge_key(*entry.level, i));
            const std::string word =
                (record.stars > 0 ? "\u2713 " : "") +
                lang::capitalised(
                    std::string(level::kChallengeNames[index_of(entry.level->challenges[i].type)]));
            const float width = ui.width(Face::SmallBold, word) + ui.px(14);
            if (width > foot.w) break;
            const Rect pill = foot.cut_left(width, ui.px(5));
            ui.fill(pill, record.stars > 0 ? faded(ui.theme->good, 0.16F) : ui.theme->raised, 11);
            ui.label(pill, Face::SmallBold, record.stars > 0 ? ui.theme->good : ui.theme->muted,
                     word, Align::Centre);
            if (record.switches && record.par)
                score = fmt::format("{} / par {}", *record.switches, *record.par);
        }
        if (ui.width(Face::Small, score) <= foot.w)
            ui.label(foot, Face::Small, ui.theme->muted, score, Align::Right);
    }

    std::optional<std::string> start_at_;
    std::size_t chapter_ = 0;
    std::size_t level_ = 0;
    std::size_t across_ = 1;
};

}  // namespace

std::unique_ptr<View> make_map_view(std::string reference) {
    return std::make_unique<MapView>(std::move(reference));
}

}  // namespace interleave::ui
