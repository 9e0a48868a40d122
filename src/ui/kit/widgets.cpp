#include "ui/kit/widgets.hpp"

#include <algorithm>
#include <utility>

namespace interleave::ui {
namespace {

constexpr float kButtonGap = 6;

float key_cap_width(Ui& ui, const Button& button) {
    return button.shows_key && button.key.key != Key::None
               ? std::max(
                     ui.px(17),
                     ui.width(Face::SmallBold, shortcut_text(ui.key_style, button.key)) + ui.px(9))
               : 0;
}

/// Of what follows its label.
float extras_width(Ui& ui, const Button& button) {
    const float cap = key_cap_width(ui, button);
    return (cap > 0 ? cap + ui.px(7) : 0) +
           (button.price.empty() ? 0 : ui.width(Face::SmallBold, button.price) + ui.px(7));
}

void draw_button_face(Ui& ui, Rect box, const Button& button, Colour ink) {
    float extras = extras_width(ui, button);
    // In a narrow place the key is left to the tooltip.
    const bool has_cap = key_cap_width(ui, button) > 0 &&
                         ui.width(Face::SmallBold, button.label) + extras + ui.px(6) <= box.w;
    if (!has_cap && button.price.empty()) extras = 0;
    const Face face = ui.width(Face::Bold, button.label) + extras + ui.px(8) > box.w
                          ? Face::SmallBold
                          : Face::Bold;
    Rect row = Rect::around(
        box.centre(), std::min(box.w - ui.px(6), ui.width(face, button.label) + extras), box.h);
    if (has_cap)
        draw_key_cap(ui, row.cut_right(key_cap_width(ui, button), ui.px(7)), button.key, ink);
    if (!button.price.empty())
        ui.label(row.cut_right(ui.width(Face::SmallBold, button.price), ui.px(7)), Face::SmallBold,
                 button.style == Button::Style::Primary || !button.enabled ? ink : ui.theme->accent,
                 button.price);
    ui.label(row, face, ink, button.label);
}

}  // namespace

Touch touch_area(Ui& ui, const std::string& id, Rect box, bool enabled, std::string_view meaning) {
    ui.anchor(id, box, enabled);
    if (box.w < 1 || box.h < 1) return {};
    ImGui::SetCursorScreenPos(box.min());
    const bool clicked = ImGui::InvisibleButton(id.c_str(), {box.w, box.h});
    const bool hovered = ImGui::IsItemHovered();
    const bool is_new =
        hovered && enabled && !ui.click_guard.hover(id + '\n' + std::string(meaning));
    if (is_new) ui.anchor(id, box, false);
    return {hovered && !is_new, clicked && enabled && ui.click_guard.click_counts(),
            ImGui::IsItemActive() && enabled};
}

std::string key_tip(const Ui& ui, Shortcut key) {
    return key.key == Key::None ? "" : "\n\nKey: **" + shortcut_text(ui.key_style, key) + "**";
}

void draw_key_cap(Ui& ui, Rect box, Shortcut key, Colour ink) {
    const Rect cap = Rect::around(box.centre(), box.w, ui.px(18));
    ui.outline(cap, faded(ink, 0.6F), 4);
    ui.fill({cap.x + ui.px(2), cap.bottom() - ui.px(2), cap.w - ui.px(4), ui.px(2)},
            faded(ink, 0.6F));
    ui.label({cap.x, cap.y - 1, cap.w, cap.h}, Face::SmallBold, ink,
             shortcut_text(ui.key_style, key), Align::Centre);
}

float button_width(Ui& ui, const Button& button) {
    return ui.width(Face::Bold, button.label) + extras_width(ui, button) + ui.px(20);
}

void draw_button(Ui& ui, Rect box, const Button& button) {
    using Style = Button::Style;
    const Theme& theme = *ui.theme;
    const Touch touch = touch_area(ui, button.id, box, button.enabled,
                                   button.takes_quick_clicks ? std::string_view() : button.label);
    const bool lit = touch.hovered && button.enabled;
    const Colour tint = button.colour.value_or(theme.accent);
    Colour ink = button.enabled ? theme.text : faded(theme.muted, 0.6F);
    if (button.style == Style::Primary && button.enabled) {
        ui.fill(box, touch.held ? faded(tint, 0.7F) : (lit ? faded(tint, 0.86F) : tint), 6);
        ink = button.colour ? theme.on_thread : theme.on_accent;
    } else if (button.style == Style::Selected) {
        ui.fill(box, faded(tint, lit ? 0.26F : 0.16F), 6);
        ui.outline(box, tint, 6);
    } else if (button.style != Style::Quiet || lit) {
        ui.fill(box, lit ? theme.hover : faded(theme.raised, button.enabled ? 1 : 0.5F), 6);
        if (button.style != Style::Quiet && button.enabled) ui.outline(box, theme.border, 6);
    }
    draw_button_face(ui, box, button, ink);
    if (touch.hovered && (!button.tip.empty() || button.key.key != Key::None)) {
        ui.tooltip = button.tip + key_tip(ui, button.key);
    }
    if (button.enabled && button.action && (touch.clicked || ui.pressed(button.key)))
        ui.later(button.action);
}

float buttons_height(Ui& ui, float width, std::span<const Button> buttons) {
    Flow flow({}, width, ui.px(kButtonGap));
    for (const Button& button : buttons) flow.place(button_width(ui, button), ui.px(kButtonHeight));
    return flow.height();
}

float draw_buttons(Ui& ui, Rect area, std::span<const Button> buttons) {
    Flow flow(area.min(), area.w, ui.px(kButtonGap));
    for (const Button& button : buttons)
        draw_button(ui, flow.place(button_width(ui, button), ui.px(kButtonHeight)), button);
    return flow.height();
}

void button_at_left(Ui& ui, Rect& bar, const Button& button) {
    const Rect place = bar.cut_left(button_width(ui, button), ui.px(kButtonGap));
    draw_button(ui, Rect::around(place.centre(), place.w, std::min(place.h, ui.px(kButtonHeight))),
                button);
}

void button_at_right(Ui& ui, Rect& bar, const Button& button) {
    const Rect place = bar.cut_right(button_width(ui, button), ui.px(kButtonGap));
    draw_button(ui, Rect::around(place.centre(), place.w, std::min(place.h, ui.px(kButtonHeight))),
                button);
}

void draw_caption(Ui& ui, Rect box, std::string_view text) {
    std::string capitals(text);
    for (char& c : capitals) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    ui.label(box, Face::SmallBold, ui.theme->muted, capitals);
}

float draw_stars(Ui& ui, Point at, Face face, int stars) {
    float x = at.x;
    for (int i = 0; i < 3; ++i)
        x += ui.text({x, at.y}, face, i < stars ? ui.theme->accent : ui.theme->muted,
                     i < stars ? "\u2605" : "\u2606");
    return x - at.x;
}

void draw_bar(Ui& ui, Rect box, double fraction, Colour colour) {
    ui.fill(box, ui.theme->hover, 3);
    // However rare, what happened must not look like what did not.
    if (fraction > 0)
        ui.fill({box.x, box.y, std::max(ui.px(3), box.w * real(std::min(fraction, 1.0))), box.h},
                colour, 3);
}

Scroll::Scroll(Ui& ui, const std::string& id, Rect box) : ui_(ui), box_(box) {
    ImGui::SetCursorScreenPos(box.min());
    ImGui::BeginChild(id.c_str(), {std::max(box.w, 1.F), std::max(box.h, 1.F)}, 0,
                      ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoNav);
    x = box.x;
    top_ = y = ImGui::GetCursorScreenPos().y;
    // Room is always left for the scroll bar, so that text does not wrap anew when it appears.
    width = std::max(1.F, box.w - ImGui::GetStyle().ScrollbarSize - ui.px(2));
}

Scroll::~Scroll() {
    ImGui::SetCursorScreenPos({x, top_});
    ImGui::Dummy({1, y - top_});
    ImGui::EndChild();
}

void Scroll::reveal(Rect part, std::uint64_t stamp, const char* reason) const {
    // A new size can hide the part too.
    const int mark = static_cast<int>(
        (stamp * 31 + static_cast<std::uint64_t>(box_.h * 7 + (part.bottom() - top_))) % INT32_MAX);
    const ImGuiID key = ImGui::GetID(reason);
    if (ImGui::GetStateStorage()->GetInt(key, -1) == mark) return;
    const float margin = std::clamp((box_.h - part.h) / 2, 0.F, ui_.px(44));
    const float below = part.bottom() + margin - box_.bottom();
    const float above = box_.y - (part.y - margin);
    if (above > 0 || below > 0)
        ImGui::SetScrollY(
            std::max(0.F, ImGui::GetScrollY() + (above > 0 ? -above : std::min(below, -above))));
    ImGui::GetStateStorage()->SetInt(key, mark);
}

void Scroll::rewind_for(std::uint64_t stamp) {
    const int mark = static_cast<int>(stamp % INT32_MAX);
    int& last = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("rewind"), -1);
    if (std::exchange(last, mark) != mark) ImGui::SetScrollY(0);
}

void Scroll::follow_keys(Shortcut up, Shortcut down) const {
    if (!ui_.event || ui_.event->kind != Event::Kind::Key) return;
    const float step = up.key == Key::PageUp ? box_.h * 0.8F : ui_.px(40);
    if (ui_.event->shortcut == up) ImGui::SetScrollY(std::max(0.F, ImGui::GetScrollY() - step));
    if (ui_.event->shortcut == down) ImGui::SetScrollY(ImGui::GetScrollY() + step);
}

Layer::Layer(const char* id, Rect box, bool on_top) {
    ImGui::SetNextWindowPos(box.min());
    ImGui::SetNextWindowSize({box.w, box.h});
    ImGui::Begin(id, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoNav |
                     ImGuiWindowFlags_NoScrollWithMouse |
                     (on_top ? 0 : ImGuiWindowFlags_NoBringToFrontOnFocus));
}

}  // namespace interleave::ui
