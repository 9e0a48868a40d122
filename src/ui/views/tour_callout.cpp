#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "ui/views/level_parts.hpp"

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
    const float width = ui.px(300);
    const float text_height = markdown_size(ui, step->say, width - 2 * pad).y;
    Rect box = Rect::around(target.centre(), width, text_height + ui.px(26) + 2.5F * pad);
    const float reach = ui.px(26);
    // Code and registers are above a thread's buttons, and the tour talks about them; so go below
    // where there is room, and keep to the right, clear of memory and the steps taken.
    const bool goes_below =
        target.bottom() + reach + box.h < ui.screen.bottom() && step->action != Action::Memory;
    box.y = goes_below ? target.bottom() + reach : target.y - reach - box.h;
    if (step->action == Action::Memory) box.x = target.x + ui.px(8);
    if (!step->is_look() && step->names_thread()) box.x = std::max(box.x, ui.screen.w * 0.3F);
    box.x = std::clamp(box.x, pad, std::max(pad, ui.screen.right() - width - pad));
    box.y = std::max(box.y, pad);

    ui.layer = ImGui::GetForegroundDrawList();
    ui.outline(target.inset(-ui.px(4)), ui.theme->accent, 9, 3);
    const float tip_x = std::clamp(box.centre().x, target.x + std::min(pad, target.w / 2),
                                   target.right() - std::min(pad, target.w / 2));
    const Point start{std::clamp(tip_x, box.x + pad, box.right() - pad),
                      goes_below ? box.y : box.bottom()};
    ui.arrow(start, {tip_x, goes_below ? target.bottom() + ui.px(6) : target.y - ui.px(6)},
             ui.theme->accent);
    ui.layer = nullptr;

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
