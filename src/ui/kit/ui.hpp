#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/program/program.hpp"
#include "ui/kit/click_guard.hpp"
#include "ui/kit/fonts/fonts.hpp"
#include "ui/kit/input.hpp"
#include "ui/kit/key_names.hpp"
#include "ui/kit/theme.hpp"

namespace interleave::ui {

enum class Align : std::uint8_t { Left, Centre, Right };

struct Clipboard {
    std::function<std::string()> get = [] { return std::string(); };
    std::function<void(const std::string&)> set = [](const std::string&) {};
};

/// One pass over the screen: what panels draw with, and read input from. Text is drawn straight
/// into draw lists, and so is never an ImGui label or a format string.
class Ui {
public:
    /// Where something with a name was drawn: for the tour to point at, and tests to click.
    struct Anchor {
        Rect box;
        bool enabled = true;
        bool fully_visible = true;
    };

    /// Where text can be typed: for a page to raise a keyboard, place an input method, and copy.
    struct Typing {
        std::vector<Rect> boxes;
        Rect caret;
        std::string selection;
    };

    Fonts fonts;
    Clipboard clipboard;
    KeyStyle key_style;
    /// kStandIn has just been pressed.
    bool awaits_second_key = false;
    const Theme* theme = &theme_named(ThemeName::Dark);
    float scale = 1;
    Rect screen;
    /// Seconds since the program began.
    double now = 0;
    /// The event that this pass is for, until something takes it.
    std::optional<Event> event;
    /// The key that is down has given its one command, so its repeats and its text are dropped.
    bool key_is_spent = false;
    ClickGuard click_guard;
    /// Its threads' names are drawn in their colours.
    const lang::Program* program = nullptr;

    /// Threads in the order in which they are numbered, if that is not the program's.
    std::vector<ThreadId> seats;
    /// By thread: who plays it.
    std::vector<level::Role> faces;
    bool has_motion = true;
    /// While set, prose is set a size larger.
    bool has_large_prose = false;
    /// The pointer has moved since the last click or key.
    bool is_pointing = false;

    // Gathered during a pass.
    std::map<std::string, Anchor> anchors;
    std::vector<std::string> shortened_texts;
    /// Every text drawn, if anyone is to read it.
    std::optional<std::string> transcript;
    std::vector<std::function<void()>> commands;
    std::string tooltip;
    Typing typing;
    std::optional<double> wake_at;
    /// Something is on its way, so another frame will follow at once.
    bool is_animating = false;
    /// What tooltips and notices must not cover.
    std::vector<Rect> kept_clear;

    /// The only place where sizes are scaled.
    [[nodiscard]] float px(float size) const { return std::round(size * scale); }
    /// Takes the event, if it is this key going down.
    [[nodiscard]] bool pressed(Shortcut shortcut);
    /// The same, and again while it is held. Only for moving, stepping and undoing.
    [[nodiscard]] bool pressed_or_held(Shortcut shortcut);
    /// Changes to the game wait until the pass is over, so that nothing changes under a panel.
    void later(std::function<void()> command) { commands.push_back(std::move(command)); }
    void wake_by(double time) { wake_at = std::min(wake_at.value_or(time), time); }
    void anchor(const std::string& name, Rect box, bool enabled = true);
    [[nodiscard]] static bool hovers(Rect box);
    [[nodiscard]] static bool is_visible(Rect box) {
        return ImGui::IsRectVisible(box.min(), box.max());
    }
    /// Markdown.
    void tip(Rect box, const std::function<std::string()>& text) {
        if (hovers(box)) tooltip = text();
    }

    /// From 0: a thread's key, colour and usual face go by it.
    [[nodiscard]] std::size_t seat_of(ThreadId thread) const;
    [[nodiscard]] Colour colour_of(ThreadId thread) const {
        return theme->thread(id_at<ThreadId>(seat_of(thread)));
    }

    [[nodiscard]] float line(Face face) const { return fonts.size(face); }
    [[nodiscard]] float width(Face face, std::string_view text);
    /// With an ellipsis, if it does not fit.
    [[nodiscard]] std::string cut_to(Face face, std::string text, float room);
    /// Gives the width drawn.
    float text(Point at, Face face, Colour colour, std::string_view text);
    /// Centred from top to bottom. If it is too long it is cut short, and shown whole on hovering.
    float label(Rect box, Face face, Colour colour, std::string_view text,
                Align align = Align::Left);

    void fill(Rect box, Colour colour, float rounding = 0) const;
    void outline(Rect box, Colour colour, float rounding = 0, float thickness = 1) const;
    void stroke(Point from, Point to, Colour colour, float thickness = 1) const;
    void arrow(Point from, Point to, Colour colour) const;
    /// Along a cubic Bézier curve.
    void curve(const std::array<Point, 4>& points, Colour colour, float thickness) const;
    void curved_arrow(const std::array<Point, 4>& points, Colour colour, float thickness) const;
    void disc(Point centre, float radius, Colour colour) const;
    void ring(Point centre, float radius, Colour colour, float thickness = 1) const;
    /// The surface that each panel sits on.
    void card(Rect box) const;
    /// Fading out from the centre.
    void glow(Point centre, float radius, Colour colour) const;
    void gradient(Rect box, Colour top, Colour bottom) const;

    /// Drawing goes here if set, and else to the current window.
    ImDrawList* layer = nullptr;

    [[nodiscard]] ImDrawList& list() const {
        return layer != nullptr ? *layer : *ImGui::GetWindowDrawList();
    }
};

/// While it lives, drawing goes over every window.
class OnTop {
public:
    explicit OnTop(Ui& ui)
        : ui_(ui), outer_(std::exchange(ui.layer, ImGui::GetForegroundDrawList())) {}
    ~OnTop() { ui_.layer = outer_; }
    OnTop(const OnTop&) = delete;
    OnTop& operator=(const OnTop&) = delete;

private:
    Ui& ui_;
    ImDrawList* outer_;
};

}  // namespace interleave::ui
