#include "ui/notices.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "ui/kit/markdown.hpp"
#include "ui/kit/popups.hpp"

namespace interleave::ui {

void draw_notices(Ui& ui, std::vector<Notice>& notices, std::span<const Rect> clear) {
    constexpr double kNoticeSeconds = 5;
    std::erase_if(
        notices, [&](const Notice& notice) { return notice.expires && *notice.expires <= ui.now; });
    if (notices.empty()) return;
    // Good news does not queue up; problems do.
    while (notices.size() > 1 && !notices.front().is_problem) notices.erase(notices.begin());
    Notice& notice = notices.front();
    if (!notice.is_problem && !notice.expires) notice.expires = ui.now + kNoticeSeconds;
    if (notice.expires) ui.wake_by(*notice.expires);
    const float pad = ui.px(notice.is_problem ? 12 : 8);
    const float button = notice.is_problem ? ui.px(60) : 0;
    const float wrap = std::min(ui.px(560), ui.screen.w - 6 * pad - button);
    const Point size = markdown_size(ui, notice.text, wrap);
    const Rect middle = Rect::around(ui.screen.centre(), size.x + 2 * pad + button,
                                     std::max(size.y, button / 2) + 2 * pad);
    // Each is moved onto the screen: the top, the bottom, and the bottom corners.
    std::vector<Rect> places{{middle.x, 0, middle.w, middle.h}};
    for (const float x : {middle.x, ui.screen.w, 0.F})
        places.push_back({x, ui.screen.h, middle.w, middle.h});
    const Rect box =
        clearest_place(ui, std::span(places).subspan(notice.is_problem ? 1 : 0), clear);
    std::optional<Layer> layer;
    if (notice.is_problem) {
        // Taking the focus would cancel a click that is under way elsewhere.
        if (!ImGui::IsAnyItemActive()) ImGui::SetNextWindowFocus();
        layer.emplace("notice", box.inset(-2), true);
    }
    ui.layer = notice.is_problem ? nullptr : ImGui::GetForegroundDrawList();
    ui.anchor("notice", box);
    ui.fill(box, ui.theme->raised, 8);
    ui.outline(box, notice.is_problem ? ui.theme->bad : ui.theme->good, 8, 2);
    Rect inner = box.inset(pad);
    if (notice.is_problem)
        button_at_right(ui, inner,
                        {.id = "notice.dismiss",
                         .label = "OK",
                         .action = [&notices] { notices.erase(notices.begin()); },
                         .key = Key::Escape});
    draw_markdown(ui, notice.text, {inner.x, inner.y + (inner.h - size.y) / 2, wrap, 0});
    ui.layer = nullptr;
}

void draw_key_prompt(Ui& ui) {
    const std::string text =
        "Now press a key.\n\n"
        "**1** to **9**: that thread's flush, time-out or wake-up\n\n"
        "**N** sandbox \u00B7 **F** projector \u00B7 **H** hand-in \u00B7 **L** load a run\n\n"
        "**R** original code \u00B7 **T** theme \u00B7 **M** motion";
    const Point size = markdown_size(ui, text, std::min(ui.px(520), ui.screen.w - ui.px(40)));
    const Rect box = Rect::around({ui.screen.centre().x, ui.screen.h - size.y / 2 - ui.px(24)},
                                  size.x + ui.px(24), size.y + ui.px(20));
    const OnTop on_top(ui);
    ui.fill(box, ui.theme->raised, 8);
    ui.outline(box, ui.theme->accent, 8, 2);
    draw_markdown(ui, text, {box.x + ui.px(12), box.y + ui.px(10), size.x + 1, 0});
}

}  // namespace interleave::ui
