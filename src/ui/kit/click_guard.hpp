#pragma once

#include <optional>
#include <string>

#include "ui/kit/input.hpp"

namespace interleave::ui {

/// Keeps a click off a control that has only just appeared under the pointer, as the second half
/// of a double click would find it. A control that the pointer was moved onto takes one at once.
class ClickGuard {
public:
    /// The longest that desktops allow between the halves of a double click.
    static constexpr double kSeconds = 0.5;

    /// A new frame: what the last one drew has been on screen since `now`, at the latest.
    void begin_frame(double now);
    /// Before the pass for an event. A move of less than `slack` is only an unsteady hand.
    void take(const Event& event, float slack);
    /// During a pass, for the enabled control under the pointer: whether it is ready for a click.
    /// `identity` changes when what the control does changes.
    [[nodiscard]] bool hover(const std::string& identity);
    void end_pass();

    /// The button went down on the control under the pointer, and it was ready then.
    [[nodiscard]] bool click_counts() const { return click_counts_; }
    /// When a frame is next needed, for the control to come to life.
    [[nodiscard]] std::optional<double> wake_at() const;

private:
    [[nodiscard]] bool is_ready() const { return ready_at_ && now_ >= *ready_at_; }

    double now_ = 0;
    std::string hovered_;
    bool hovered_in_pass_ = false;
    /// Unknown until a frame has shown the control, which may take longer than the wait itself.
    std::optional<double> ready_at_ = 0;
    /// The last event brought the pointer to where it is, or scrolled under it.
    bool is_aiming_ = false;
    bool is_away_ = false;
    bool click_counts_ = false;
    Point pointer_;
    std::optional<Point> last_click_;
    double clicked_at_ = 0;
};

}  // namespace interleave::ui
