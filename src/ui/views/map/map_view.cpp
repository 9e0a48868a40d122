#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "ui/panels/stage.hpp"
#include "ui/views/map/map_parts.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using level::Chapter;
using level::PackEntry;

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
        selected_.floor = std::min(selected_.floor, pack.chapters.size() - 1);
        selected_.door =
            std::min(selected_.door, pack.chapters[selected_.floor].entries.size() - 1);
        take_keys(ui, shell);

        const MapState map{shell, &selected_, next};
        Rect area = ui.screen.inset(ui.px(20), ui.px(12));
        draw_top(ui, shell, area.cut_top(ui.px(44), ui.px(10)), next);
        draw_hotel(ui, area.cut_left(std::round(area.w * 0.56F), ui.px(20)), map, 0);
        const Rect foot =
            area.cut_bottom(std::round(std::min(area.w / 2, area.h * 0.36F)), ui.px(8));

        if (const float height = markdown_size(ui, pack.summary, area.w).y;
            selected_.floor == 0 && !pack.summary.empty())
            draw_markdown(ui, pack.summary, area.cut_top(std::min(height, area.h / 3), ui.px(8)),
                          {false, ui.theme->muted});
        draw_floor_list(ui, area, map);
        draw_preview(ui, foot, map.entry(selected_));
    }

private:
    /// The first level of the core path that is left. Those before the first win, or before a win
    /// on their own floor, were passed over, and wait until there is no other; side rooms come
    /// last.
    static const PackEntry* next_to_play(Shell& shell) {
        const PackEntry* first_on_path = nullptr;
        const PackEntry* first = nullptr;
        bool has_begun = false;
        for (const Chapter& floor : shell.pack().chapters) {
            const PackEntry* after_last_win = nullptr;
            for (const PackEntry& entry : floor.entries) {
                const game::LevelScore score = game::score_of(shell.progress, shell.pack(), entry);
                if (score.challenges == 0) continue;
                if (score.is_won()) {
                    has_begun = true;
                    after_last_win = nullptr;
                    continue;
                }
                if (first == nullptr) first = &entry;
                if (entry.is_side_room) continue;
                if (first_on_path == nullptr) first_on_path = &entry;
                if (after_last_win == nullptr) after_last_win = &entry;
            }
            if (has_begun && after_last_win != nullptr) return after_last_win;
        }
        return first_on_path != nullptr ? first_on_path : first;
    }

    void select(const level::Pack& pack, const std::string& reference) {
        for (std::size_t c = 0; c < pack.chapters.size(); ++c) {
            for (std::size_t l = 0; l < pack.chapters[c].entries.size(); ++l) {
                if (pack.chapters[c].entries[l].reference == reference) selected_ = {c, l};
            }
        }
    }

    void take_keys(Ui& ui, Shell& shell) {
        const std::vector<Chapter>& chapters = shell.pack().chapters;
        const auto last_door = [&] { return chapters[selected_.floor].entries.size() - 1; };
        const auto climb = [&](bool up, std::size_t door) {
            selected_.floor = (selected_.floor + (up ? 1 : chapters.size() - 1)) % chapters.size();
            selected_.door = std::min(door, last_door());
        };
        if (ui.pressed_or_held(Key::Right))
            selected_.door == last_door() ? climb(true, 0) : void(++selected_.door);
        if (ui.pressed_or_held(Key::Left))
            selected_.door == 0 ? climb(false, SIZE_MAX) : void(--selected_.door);
        if (ui.pressed_or_held(Key::Up)) climb(true, selected_.door);
        if (ui.pressed_or_held(Key::Down)) climb(false, selected_.door);
        if (ui.pressed_or_held(Key::PageUp) || ui.pressed_or_held(Key::Tab)) climb(true, 0);
        if (ui.pressed_or_held(Key::PageDown) || ui.pressed_or_held(shift(Key::Tab)))
            climb(false, 0);
        const std::string reference = chapters[selected_.floor].entries[selected_.door].reference;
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
        if (shell.pack().is_single_level)
            button_at_right(ui, bar,
                            {.id = "campaign", .label = "The campaign", .action = [&shell] {
                                 shell.open_path({});
                             }});
        const game::LevelScore total = game::score_of(shell.progress, shell.pack());
        if (total.is_won() && shell.pack().entries().size() > 1)
            button_at_right(ui, bar,
                            {.id = "ending", .label = "See the morning", .action = [&shell] {
                                 shell.show_ending();
                             }});
        if (next != nullptr) {
            button_at_right(
                ui, bar,
                {.id = "continue",
                 .label = total.stars == 0 ? "\u25B6 Start" : "\u25B6 Continue",
                 .action = [&shell, reference = next->reference] { shell.open_level(reference); },
                 .key = Key::Space,
                 .style = Button::Style::Primary,
                 .tip = literal(next->level->title)});
        }
        const std::string score = fmt::format("\u2605 {} / {}", total.stars, total.most_stars());
        ui.label(bar.cut_right(ui.width(Face::Bold, score) + ui.px(10), ui.px(8)), Face::Bold,
                 ui.theme->accent, score);
        draw_logo(ui, bar.cut_left(ui.px(36), ui.px(12)));
        bar.cut_left(ui.label(bar, Face::Title, ui.theme->text, "Interleave") + ui.px(16));
        bar.cut_top(ui.px(8));
        if (bar.w > ui.px(170))
            ui.label(bar, Face::Body, ui.theme->muted,
                     shell.pack().path.empty() ? "You are the scheduler." : shell.pack().title);
    }

    /// The level's scene, before its first step.
    void draw_preview(Ui& ui, Rect box, const PackEntry& entry) {
        if (!entry.level || !entry.level->scene) return;
        if (std::exchange(previewed_, entry.level) != entry.level)
            preview_.emplace(entry.level->compile(), vm::FindingSet());
        draw_scene(ui, box, cache_.stage_for(ui, *preview_, *entry.level));
    }

    std::optional<std::string> start_at_;
    Room selected_;
    std::shared_ptr<const level::Level> previewed_;
    std::optional<game::PlayerRun> preview_;
    StageCache cache_;
};

}  // namespace

void MapState::offer(Ui& ui, const std::string& kind, Room room, Rect box) const {
    const PackEntry& level = entry(room);
    const Touch touch =
        touch_area(ui, kind + (level.level ? level.level->id : level.reference), box);
    if (touch.hovered && ui.is_pointing) *selected = room;
    if (touch.clicked)
        ui.later([&owner = shell, reference = level.reference] { owner.open_level(reference); });
}

std::unique_ptr<View> make_map_view(std::string reference) {
    return std::make_unique<MapView>(std::move(reference));
}

}  // namespace interleave::ui
