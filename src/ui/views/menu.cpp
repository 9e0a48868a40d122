#include "ui/views/menu.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "sync/os.hpp"
#include "ui/kit/markdown.hpp"

namespace interleave::ui {
namespace {

class Menu final : public View {
public:
    [[nodiscard]] std::string_view name() const override { return "menu"; }

    void draw(Ui& ui, Shell& shell) override {
        const std::vector<Button> items = menu_items(shell);
        const float row = ui.px(30);
        const Rect area = draw_dialog(ui, shell, "Menu", {420, 76 + 30 * real(items.size())});
        if (ui.pressed_or_held(Key::Down)) selected_ = (selected_ + 1) % items.size();
        if (ui.pressed_or_held(Key::Up)) selected_ = (selected_ + items.size() - 1) % items.size();
        Scroll scroll(ui, "menu", area);
        for (std::size_t i = 0; i < items.size(); ++i) {
            const Button& item = items[i];
            const Rect box = scroll.take(row);
            const Touch touch = touch_area(ui, item.id, box, item.enabled);
            if (touch.hovered || i == selected_)
                ui.fill(box, touch.hovered ? ui.theme->hover : ui.theme->raised, 6);
            if (i == selected_) scroll.reveal(box, i);
            ui.label(box.inset(ui.px(10), 0), Face::Body,
                     item.enabled ? ui.theme->text : faded(ui.theme->muted, 0.6F), item.label);
            if (item.key.key != Key::None)
                ui.label(box.inset(ui.px(10), 0), Face::Small, ui.theme->muted,
                         shortcut_text(ui.key_style, item.key), Align::Right);
            if (item.enabled && (touch.clicked || (i == selected_ && ui.pressed(Key::Enter)) ||
                                 ui.pressed(item.key))) {
                ui.later([&shell, action = item.action] {
                    shell.show_overlay(nullptr);
                    action();
                });
            }
        }
    }

private:
    std::size_t selected_ = 0;
};

}  // namespace

std::vector<Button> menu_items(Shell& shell) {
    const bool in_level = shell.attempt() != nullptr;
    const bool in_sandbox = in_level && shell.attempt()->challenge() == nullptr;
    const auto item = [&](const char* id, std::string label, Shortcut key, bool enabled,
                          void (*action)(Shell&)) {
        return Button{.id = std::string("menu.") + id,
                      .label = std::move(label),
                      .action = [&shell, action] { action(shell); },
                      .key = key,
                      .enabled = enabled};
    };
    std::vector<Button> items{
        item("open", "Open a program, level or pack\u2026", ctrl('o'), true, ask_to_open),
        item("campaign", "The campaign", {}, true, [](Shell& s) { s.open_path({}); }),
        item("sandbox", "Sandbox", ctrl('n'), true, [](Shell& s) { s.open_sandbox(); }),
        item("save", "Save the sandbox as a level\u2026", ctrl('s'), in_sandbox, ask_to_save_level),
        item("export", "Export this run\u2026", ctrl('e'), in_level, ask_to_export_trace),
        item("exam", "Export an exam question\u2026", ctrl(shift('e')), in_level,
             ask_to_export_exam),
        item("trace",
             in_level && !shell.presenting && !shell.attempt()->victory() &&
                     shell.attempt()->help_costs_a_star()
                 ? "Load a saved run\u2026  " + std::string(kOneStar)
                 : "Load a saved run\u2026",
             ctrl('l'), in_level, ask_to_load_trace),
        item("hand_in", "Export my hand-in\u2026", ctrl('h'), true, ask_to_hand_in),
        item("export_progress", "Export my progress\u2026", {}, true, ask_to_export_progress),
        item("import_progress", "Import progress\u2026", {}, true, ask_to_import_progress),
        item("present", shell.presenting ? "Leave the projector" : "Present on a projector",
             Key::F5, in_level, [](Shell& s) { s.present(!s.presenting); }),
        item("theme", shell.settings.light_theme ? "Dark theme" : "Light theme", ctrl('t'), true,
             [](Shell& s) { s.toggle_theme(); }),
        item("motion", shell.settings.has_motion ? "Turn motion off" : "Turn motion on", ctrl('m'),
             true, [](Shell& s) { s.toggle_motion(); }),
        item("zoom_in", "Zoom in", ctrl('+'), true, [](Shell& s) { s.zoom_by(1); }),
        item("zoom_out", "Zoom out", ctrl('-'), true, [](Shell& s) { s.zoom_by(-1); }),
        item("zoom_reset", "Reset the zoom", ctrl('0'), shell.settings.zoom != 100,
             [](Shell& s) { s.zoom_by(0); }),
        item("keys", "Keys", Key::F1, true, [](Shell& s) { s.show_overlay(make_keys_view()); }),
    };
    items.push_back(
        sync::os::kIsInBrowser
            ? item("link", in_sandbox ? "Copy a link to this program" : "Copy a link to here", {},
                   can_copy_link(shell), copy_link)
            : item("quit", "Quit", ctrl('q'), true, [](Shell& s) { s.quitting = true; }));
    return items;
}

std::unique_ptr<View> make_menu() {
    return std::make_unique<Menu>();
}

void draw_common_buttons(Ui& ui, Shell& shell, Rect& bar) {
    button_at_right(ui, bar,
                    {.id = "menu",
                     .label = "Menu",
                     .action = [&shell] { shell.show_overlay(make_menu()); },
                     .key = Key::F10,
                     .style = Button::Style::Quiet});
    button_at_right(ui, bar,
                    {.id = "glossary",
                     .label = "Glossary",
                     .action = [&shell] { shell.show_overlay(make_glossary_view()); },
                     .key = ctrl('g'),
                     .style = Button::Style::Quiet});
}

Rect draw_dialog(Ui& ui, Shell& shell, std::string_view title, Point size) {
    ui.fill(ui.screen, faded(ui.theme->background, 0.8F));
    const Rect box =
        Rect::around(ui.screen.centre(), std::min(ui.px(size.x), ui.screen.w - ui.px(24)),
                     std::min(ui.px(size.y), ui.screen.h - ui.px(24)));
    ui.card(box);
    Rect area = box.inset(ui.px(18), ui.px(14));
    Rect bar = area.cut_top(ui.px(32), ui.px(10));
    button_at_right(ui, bar,
                    {.id = "close",
                     .label = "Close",
                     .action = [&shell] { shell.show_overlay(nullptr); },
                     .key = Key::Escape});
    ui.label(bar, Face::Heading, ui.theme->text, title);
    return area;
}

}  // namespace interleave::ui
