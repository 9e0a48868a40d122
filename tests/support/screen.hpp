#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/player.hpp"
#include "ui/app.hpp"

namespace interleave::ui {

/// The game on a laptop's screen, with no window, and on a clock that the test holds.
class Screen : public test::PlayerTest {
protected:
    Screen() { ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset; }

    void show(std::string_view id) {
        for (const level::PackEntry* entry : level::campaign().entries()) {
            if (entry->level->id == id) app.shell().open_level(entry->reference, 0);
        }
        app.shell().attempt()->tour().skip();
        wait(1);
    }
    void wait(double seconds, std::span<const Event> events = {}) {
        display.now += seconds;
        app.frame(display, events, [this] { ++atlases; });
    }
    void press(Shortcut key) { wait(0, std::vector<Event>{{Event::Kind::Key, {}, key, {}}}); }
    void point_at(Rect box) {
        wait(0, std::vector<Event>(2, {Event::Kind::MouseMove, box.centre(), {}, {}}));
    }
    [[nodiscard]] Rect place_of(const std::string& name) { return app.ui().anchors.at(name).box; }
    /// The middle of whatever is drawn over all the panels.
    [[nodiscard]] static std::optional<Point> in_flight() {
        const ImVector<ImDrawVert>& vertices = ImGui::GetForegroundDrawList()->VtxBuffer;
        if (vertices.empty()) return std::nullopt;
        return Point{vertices.back().pos.x, vertices.back().pos.y};
    }
    [[nodiscard]] bool is_in(std::optional<Point> point, const std::string& name) {
        return point && place_of(name).overlap(Rect::around(*point, 2, 2)) > 0;
    }

    App app{folder(), {}, [] {}};
    App::Display display{{1366, 768}};
    int atlases = 0;
};

}  // namespace interleave::ui
