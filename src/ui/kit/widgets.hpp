#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ui/kit/ui.hpp"

namespace interleave::ui {

struct Button {
    enum class Style : std::uint8_t { Plain, Primary, Quiet, Selected };

    /// Ours, never the user's: it names the anchor too.
    std::string id;
    std::string label;
    std::function<void()> action{};
    Shortcut key{};
    Style style = Style::Plain;
    bool enabled = true;
    /// Markdown. The key is added to it.
    std::string tip{};
    /// In place of the accent.
    std::optional<Colour> colour{};
    /// It is meant to be clicked again and again, so a new label does not make it a new button.
    bool takes_quick_clicks = false;
    /// What it costs, said on its face.
    std::string price{};
    bool shows_key = false;
};

constexpr std::string_view kOneStar = "\u22121 \u2605";
constexpr float kButtonHeight = 30;

[[nodiscard]] float button_width(Ui& ui, const Button& button);
void draw_button(Ui& ui, Rect box, const Button& button);
/// In rows, from the top left of `area`; gives the height used.
float draw_buttons(Ui& ui, Rect area, std::span<const Button> buttons);
[[nodiscard]] float buttons_height(Ui& ui, float width, std::span<const Button> buttons);
/// Each cuts its place off one end of a bar.
void button_at_left(Ui& ui, Rect& bar, const Button& button);
void button_at_right(Ui& ui, Rect& bar, const Button& button);

struct Touch {
    bool hovered = false;
    bool clicked = false;
    bool held = false;
};
/// An area that takes clicks, and draws nothing. With a new `meaning` it is a new control, to the
/// ClickGuard.
Touch touch_area(Ui& ui, const std::string& id, Rect box, bool enabled = true,
                 std::string_view meaning = {});

void draw_key_cap(Ui& ui, Rect box, Shortcut key, Colour ink);
/// A small heading in capitals.
void draw_caption(Ui& ui, Rect box, std::string_view text);
/// Filled and hollow, so that they differ in more than colour. Gives the width.
float draw_stars(Ui& ui, Point at, Face face, int stars);
void draw_bar(Ui& ui, Rect box, double fraction, Colour colour);

/// A region that scrolls up and down. Draw at `y`, and move `y` on.
class Scroll {
public:
    Scroll(Ui& ui, const std::string& id, Rect box);
    ~Scroll();
    Scroll(const Scroll&) = delete;
    Scroll& operator=(const Scroll&) = delete;

    /// The next `height` of the content, followed by a gap.
    Rect take(float height, float gap = 0) {
        y += height + gap;
        return {x, y - height - gap, width, height};
    }
    /// Brings a part into view, once for each new `stamp`, and so leaves the player free to scroll.
    void reveal(Rect part, std::uint64_t stamp, const char* reason = "focus") const;
    /// Goes back to the top, once for each new `stamp`.
    static void rewind_for(std::uint64_t stamp);
    /// Scrolls by these keys, without taking them: several regions may share a pair.
    void follow_keys(Shortcut up, Shortcut down) const;

    float x;
    float y;
    float width;

private:
    Ui& ui_;
    Rect box_;
    float top_;
};

/// An ImGui window with no looks of its own. Later ones lie on top, and take the mouse.
class Layer {
public:
    Layer(const char* id, Rect box, bool on_top);
    ~Layer() { ImGui::End(); }
    Layer(const Layer&) = delete;
    Layer& operator=(const Layer&) = delete;
};

/// The end of a tooltip, which names its key.
[[nodiscard]] std::string key_tip(const Ui& ui, Shortcut key);

}  // namespace interleave::ui
