#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "sync/os.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

/// A row with no keys is a heading.
using Row = std::pair<std::string_view, std::string_view>;

constexpr auto kPlaying = std::to_array<Row>({
    {"", "Stepping"},
    {"1 to 9", "Step that thread"},
    {"Shift+digit", "Expand it, and take one micro-step"},
    {"Ctrl+digit", "Flush, time out, wake or stay"},
    {"E", "Expand or close all"},
    {"Ctrl+Z, Ctrl+Y", "Undo, redo"},
    {"\u2190 \u2192, Home, End", "Move along the timeline"},
    {"R, Space", "Reset; play or pause the timeline"},
    {"Click a line", "Run that thread up to it"},
    {"", "The challenge"},
    {"H, W", "A hint; can I still win?"},
    {"U", "Unbreakable; no more outcomes"},
    {"Enter", "The highlighted button"},
    {"Ctrl+Enter", "Submit a repair; play the sandbox"},
    {"Tab", "Next challenge of the level"},
    {"Esc", "Out of the editor; to the map"},
    {"Ctrl+I, Ctrl+K", "Into the editor; a hint there"},
    {"Alt+\u2191 \u2193", "Move a line in the editor"},
    {"", "Looking"},
    {"T, S", "Real threads; the state graph"},
    {"B", "Hide or show the side panel"},
    {"\u2191 \u2193, Shift+\u2191 \u2193", "Scroll the code; memory"},
    {"Page Up, Page Down", "Scroll the side panel"},
});

constexpr auto kElsewhere = std::to_array<Row>({
    {"", "Anywhere"},
    {"Ctrl +, Ctrl -, Ctrl+0", "Zoom"},
    {"Ctrl+T, Ctrl+M", "Dark or light; motion on or off"},
    {"Ctrl+G", "Glossary"},
    {"F10", "Menu, with the keys for files"},
    {"", "Longer programs"},
    {"G, F", "Run on: to shared; to the end"},
    {"A", "Arguments and -D values, in C"},
    {"", "The map"},
    {"Arrows, Enter", "Choose a level, and play it"},
    {"Page Up, Page Down", "A floor up or down"},
    {"", "The projector (F5)"},
    {"Page Down, Page Up", "Next step, previous step"},
    {"W", "Compute a winning run"},
    {"Space", "Auto-play"},
    {"Tab", "Random or round-robin"},
    {"+, -", "Faster, slower"},
    {"M or .", "Hide or reveal the values"},
    {"V, then A to L", "Letter the moves; take one"},
    {"N, P", "Next or previous level"},
    {"F6", "Next monitor"},
});

/// What changes in a browser; see is_kept_by_browser.
constexpr auto kInBrowser = std::to_array<Row>({
    {"Ctrl+digit", "Ctrl+B then digit"},
    {"Ctrl+T, Ctrl+M", "Ctrl+B then T or M"},
    {"The projector (F5)", "The projector (Ctrl+B then F)"},
    {"Next monitor", "Full screen, or not"},
});

std::string as_here(KeyStyle style, std::string_view desktop) {
    const auto* other = std::ranges::find(kInBrowser, desktop, &Row::first);
    std::string text(sync::os::kIsInBrowser && other != kInBrowser.end() ? other->second : desktop);
    constexpr std::string_view kCtrl = "Ctrl";
    for (std::size_t at = 0; (at = text.find(kCtrl, at)) != std::string::npos; ++at)
        text.replace(at, kCtrl.size(), style.modifier());
    return text;
}

class KeysView final : public View {
public:
    [[nodiscard]] std::string_view name() const override { return "keys"; }

    void draw(Ui& ui, Shell& shell) override {
        Scroll scroll(ui, "keys", draw_dialog(ui, shell, "Keys", {950, 640}));
        scroll.follow_keys(Key::Up, Key::Down);
        if (ui.pressed(Key::F1)) ui.later([&shell] { shell.show_overlay(nullptr); });
        Flow flow({scroll.x, scroll.y}, scroll.width, ui.px(12));
        for (const std::span<const Row> rows :
             {std::span<const Row>(kPlaying), std::span<const Row>(kElsewhere)}) {
            Rect column = flow.place(ui.px(436), ui.px(25) * real(rows.size()));
            for (const auto& [keys, meaning] : rows) {
                Rect line = column.cut_top(ui.px(25));
                if (keys.empty()) {
                    draw_caption(ui, line, as_here(ui.key_style, meaning));
                    continue;
                }
                ui.label(line.cut_left(ui.px(176)), Face::Bold, ui.theme->accent,
                         as_here(ui.key_style, keys));
                ui.label(line, Face::Body, ui.theme->text, as_here(ui.key_style, meaning));
            }
        }
        scroll.take(flow.height());
    }
};

}  // namespace

std::unique_ptr<View> make_keys_view() {
    return std::make_unique<KeysView>();
}

}  // namespace interleave::ui
