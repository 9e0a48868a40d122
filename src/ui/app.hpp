#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "ui/shell.hpp"

namespace interleave::ui {

/// The whole game but the window: events in, ImGui draw data out. It runs with no display too.
class App {
public:
    App(const std::filesystem::path& data_folder, const std::filesystem::path& path,
        game::Waker wake, level::ProgramSetup setup = {});
    App(Page& page, game::Waker wake);
    ~App();
    App(const App&) = delete;
    App& operator=(const App&) = delete;

    [[nodiscard]] Shell& shell() { return shell_; }
    [[nodiscard]] Ui& ui() { return ui_; }

    struct Display {
        Point size;
        /// The monitor's own scale.
        float content_scale = 1;
        double now = 0;
    };

    /// Takes the events, and leaves ImGui's draw data showing what came of them. `atlas_changed` is
    /// called when the fonts have been rasterised anew.
    void frame(const Display& display, std::span<const Event> events,
               const std::function<void()>& atlas_changed);

    /// The first half of `frame`: the events alone.
    void take(const Display& display, std::span<const Event> events,
              const std::function<void()>& atlas_changed);

    /// What the last frame showed, as JSON, for tests that drive the real window.
    [[nodiscard]] std::string report();

private:
    /// True if the pass changed something, so that what it drew is out of date.
    bool pass(const Display& display, const std::function<void()>& atlas_changed);
    void apply_scale(const Display& display);
    void draw();

    void run_commands();

    std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> context_{ImGui::CreateContext(),
                                                                    ImGui::DestroyContext};
    Ui ui_;
    Shell shell_;
    std::uint64_t frames_ = 0;
    std::uint64_t inputs_ = 0;
};

/// As reports give one: [x, y, width, height].
[[nodiscard]] io::JsonOut box_json(Rect box);

}  // namespace interleave::ui
