// The Manager, who has the last word.

#include <algorithm>
#include <string>

#include "ui/art/character.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

constexpr float kPortrait = 62;

void draw_manager(Ui& ui, Point centre, bool is_pleased) {
    const float scale = ui.px(kPortrait) / 100;
    const Pen pen{.origin = centre, .colours = {ink_named("gold").colour, kUsualSkin, kUsualHair}};
    draw_bust(ui, pen.scaled(scale, scale), art_named(level::ArtKind::Character, "manager"),
              is_pleased ? "rest" : "sulk");
}

}  // namespace

float manager_height(Ui& ui, const std::string& words, float width) {
    return std::max(ui.px(kPortrait),
                    markdown_size(ui, words, width - ui.px(kPortrait + 36)).y + ui.px(34));
}

void draw_manager_saying(Ui& ui, Rect box, const std::string& words, bool is_pleased) {
    ui.anchor("manager", box);
    draw_manager(ui, box.cut_left(ui.px(kPortrait), ui.px(12)).centre(), is_pleased);
    const float middle = box.centre().y;
    ui.list().AddTriangleFilled({box.x + 1, middle - ui.px(7)}, {box.x + 1, middle + ui.px(7)},
                                {box.x - ui.px(8), middle}, ui.theme->raised);
    ui.fill(box, ui.theme->raised, 10);
    Rect inner = box.inset(ui.px(12), ui.px(8));
    draw_caption(ui, inner.cut_top(ui.px(18)), "The Manager");
    ImGui::PushClipRect(box.min(), box.max(), true);
    draw_markdown(ui, words, inner);
    ImGui::PopClipRect();
}

}  // namespace interleave::ui
