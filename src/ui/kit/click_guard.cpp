#include "ui/kit/click_guard.hpp"

#include <utility>

namespace interleave::ui {

void ClickGuard::begin_frame(double now) {
    now_ = now;
    is_aiming_ = false;
    if (!ready_at_) ready_at_ = now + kSeconds;
}

void ClickGuard::take(const Event& event, float slack) {
    if (event.kind == Event::Kind::MouseMove) {
        // A window manager that watches for clicks takes the pointer away for a moment at each.
        const bool was_away = std::exchange(is_away_, event.at.x == kNowhere.x);
        if (is_away_) return;
        pointer_ = event.at;
        // A finger leaves after each tap, and so aims anew at the same place.
        const bool is_back = was_away && now_ >= clicked_at_ + kSeconds;
        if (last_click_ && (is_back || (pointer_ - *last_click_).length() > slack))
            last_click_.reset();
    }
    is_aiming_ =
        event.kind == Event::Kind::Wheel || (event.kind == Event::Kind::MouseMove && !last_click_);
    if (event.kind == Event::Kind::MouseDown) {
        last_click_ = pointer_;
        clicked_at_ = now_;
        click_counts_ = is_ready();
    }
}

bool ClickGuard::hover(const std::string& identity) {
    hovered_in_pass_ = true;
    if (identity != hovered_) {
        hovered_ = identity;
        ready_at_ = is_aiming_ ? std::optional(now_) : std::nullopt;
        click_counts_ = false;
    }
    return is_ready();
}

void ClickGuard::end_pass() {
    if (!std::exchange(hovered_in_pass_, false) && !is_away_) hovered_.clear();
}

std::optional<double> ClickGuard::wake_at() const {
    if (hovered_.empty() || is_ready()) return std::nullopt;
    return ready_at_.value_or(now_);
}

}  // namespace interleave::ui
