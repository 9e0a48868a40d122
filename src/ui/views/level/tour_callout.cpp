#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ui/kit/popups.hpp"
#include "ui/views/level/level_parts.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;

std::string anchor_for(const level::GuideStep& step, const game::PlayerRun& play) {
    const std::size_t thread = index_of(step.thread);
    // The Micro-step button is there only while the statement is open.
    if (step.action == Action::MicroStep)
        return fmt::format("{}.{}", play.is_expanded(step.thread) ? "micro" : "expand", thread);
    const std::string_view name = level::kGuideActionNames[index_of(step.action)];
    return step.names_thread() ? fmt::format("{}.{}", name, thread) : std::string(name);
}

Point nearest_in(Rect box, Point to) {
    return {std::clamp(to.x, box.x, box.right()), std::clamp(to.y, box.y, box.bottom())};
}

/// Next to its target, on the side where it hides least of what the tour talks of.
Rect callout_place(const Ui& ui, Rect target, Point size) {
    std::vector<Rect> places;
    const float reach = ui.px(24);
    for (const float x : {target.centre().x - size.x / 2, target.right() + ui.px(76) - size.x,
                          target.right() - size.x, target.x}) {
        places.push_back({x, target.bottom() + reach, size.x, size.y});
        places.push_back({x, target.y - reach - size.y, size.x, size.y});
    }
    for (const float x : {target.right() + reach, target.x - reach - size.x})
        places.push_back({x, target.centre().y - size.y / 2, size.x, size.y});
    std::vector<Rect> clear(3, target.inset(-ui.px(12)));
    for (const auto& [name, anchor] : ui.anchors) {
        const Rect box = anchor.box;
        for (const std::string_view part : {"goal", "character.", "step.", "micro.", "other.",
                                            "undo", "reset", "timeline.", "map"}) {
            if (name.starts_with(part)) clear.push_back(box);
        }
        // The parts of these that are not blank.
        if (name.starts_with("thread.")) clear.push_back({box.x, box.y, box.w * 0.5F, box.h});
        if (name == "goal" || name == "timeline") clear.insert(clear.end(), 3, box);
        if (name == "memory") clear.push_back(box.inset(box.w * 0.3F, 0));
        if (name == "scene") clear.push_back(box.inset(std::max(0.F, box.w / 2 - box.h * 0.6F), 0));
        if (name == "side_panel") clear.insert(clear.end(), 2, {box.x, box.y, box.w, box.h * 0.5F});
    }
    return clearest_place(ui, places, clear);
}

}  // namespace

void draw_tour(Ui& ui, game::Attempt& attempt) {
    game::Tour& tour = attempt.tour();
    const std::optional<level::GuideStep> step = tour.current(attempt.play());
    if (!step) return;
    const auto found = ui.anchors.find(anchor_for(*step, attempt.play()));
    const Rect target =
        found != ui.anchors.end() ? found->second.box : Rect::around(ui.screen.centre(), 0, 0);
    ui.anchor("tour.target", target);

    const float pad = ui.px(12);
    const float width = ui.px(256);
    const float text_height = markdown_size(ui, step->say, width - 2 * pad).y;
    const Rect box = callout_place(ui, target, {width, text_height + ui.px(26) + 2.5F * pad});
    ui.anchor("tour", box);
    ui.kept_clear.insert(ui.kept_clear.end(), {box, target});
    {
        const OnTop on_top(ui);
        const Rect halo = target.inset(-ui.px(4));
        ui.outline(halo, ui.theme->accent, 9, 3);
        // Towards the middle of the target, so that it does not seem to mean a neighbour.
        const Point tail = nearest_in(box.inset(ui.px(24)), target.centre());
        const Point tip = nearest_in(halo.inset(-ui.px(2)), tail);
        const Point edge = nearest_in(box, tip);
        if ((tip - edge).length() > ui.px(10)) ui.arrow(edge, tip, ui.theme->accent);
    }

    const Layer layer("tour", box.inset(-ui.px(2)), true);
    ui.fill(box, ui.theme->raised, 8);
    ui.outline(box, ui.theme->accent, 8, 2);
    Rect inner = box.inset(pad);
    Rect bar = inner.cut_bottom(ui.px(26));
    draw_markdown(ui, step->say, inner);
    if (step->is_look()) {
        button_at_right(ui, bar,
                        {.id = "tour.next",
                         .label = "Next",
                         .action = [&attempt] { attempt.tour().acknowledge(attempt.play()); },
                         .key = Key::Enter,
                         .style = Button::Style::Primary});
    }
    button_at_right(ui, bar,
                    {.id = "tour.skip",
                     .label = "Skip the tour",
                     .action = [&tour] { tour.skip(); },
                     .key = 'k',
                     .style = Button::Style::Quiet});
    ui.label(bar, Face::Small, ui.theme->muted,
             fmt::format("{} of {}", tour.position() + 1, tour.length()));
}

}  // namespace interleave::ui
