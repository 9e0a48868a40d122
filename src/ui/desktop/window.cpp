#include "ui/desktop/window.hpp"

#include <glad/gl.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "io/platform/platform.hpp"
#include "ui/app.hpp"
#include "ui/desktop/glfw_input.hpp"
#include "ui/renderer.hpp"

namespace interleave::ui {
namespace {

std::atomic<bool> was_woken{false};
std::atomic<bool> was_told_to_end{false};

std::string glfw_complaint() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "no reason was given";
}

bool is_wayland() {
#ifdef GLFW_PLATFORM_WAYLAND
    return glfwGetPlatform() == GLFW_PLATFORM_WAYLAND;
#else
    return std::string_view(glfwGetVersionString()).find("Wayland") != std::string_view::npos;
#endif
}

/// `wanted`, at the monitor's scale and within its room, in the units that windows are sized in.
std::array<int, 2> first_size(std::array<int, 2> wanted, GLFWmonitor& monitor) {
    float scale = 1;
    std::array<int, 2> room{};
    glfwGetMonitorContentScale(&monitor, &scale, nullptr);
    glfwGetMonitorWorkarea(&monitor, nullptr, nullptr, room.data(), &room[1]);
    scale = std::max(scale, 1.F);
    // Wayland scales a window itself, though it gives the monitor in pixels. Nor does it say how
    // much of it the panels and the title bar take.
    const float room_per_pixel = is_wayland() ? 0.9F / scale : 1;
    for (std::size_t i = 0; i < 2; ++i) {
        const float size = real(wanted[i]) * (is_wayland() ? 1 : scale);
        wanted[i] =
            static_cast<int>(std::max(400.F, std::min(size, real(room[i]) * room_per_pixel)));
    }
    return wanted;
}

Renderer renderer_for(App& app) {
    try {
        return Renderer(app.ui().fonts);
    } catch (const std::runtime_error&) {
        throw NoWindow("OpenGL 3.3 could not be set up");
    }
}

struct Glfw {
    Glfw() {
#if defined(GLFW_PLATFORM_WAYLAND) && !defined(_WIN32)
        // Else it tries Wayland even in an X session, which prints an error.
        if (std::getenv("DISPLAY") != nullptr && std::getenv("WAYLAND_DISPLAY") == nullptr)
            glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
        if (glfwInit() != GLFW_TRUE)
            throw NoWindow("there is no display to open a window on (" + glfw_complaint() + ")");
    }
    ~Glfw() { glfwTerminate(); }
    Glfw(const Glfw&) = delete;
    Glfw& operator=(const Glfw&) = delete;
};

class Window {
public:
    Window() {
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
        // A lecturer clicks on the other screen without the projector going blank.
        glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
        glfwWindowHintString(GLFW_X11_CLASS_NAME, "Interleave");
        glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "interleave");
#ifdef GLFW_WAYLAND_APP_ID
        // The desktop finds the icon by this, the name of our .desktop file.
        glfwWindowHintString(GLFW_WAYLAND_APP_ID, "interleave");
#endif
        if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) size_ = first_size(size_, *monitor);
        handle_ = glfwCreateWindow(size_[0], size_[1], "Interleave", nullptr, nullptr);
        if (handle_ == nullptr)
            throw NoWindow("the window needs OpenGL 3.3, which this display does not offer (" +
                           glfw_complaint() + ")");
        glfwMakeContextCurrent(handle_);
        if (gladLoadGL(glfwGetProcAddress) < GLAD_MAKE_VERSION(3, 3))
            throw NoWindow("the window needs OpenGL 3.3, which could not be loaded");
        glfwSwapInterval(1);
        glfwSetWindowSizeLimits(handle_, 400, 300, GLFW_DONT_CARE, GLFW_DONT_CARE);
        listen(handle_, inbox_);
    }

    void run(App& app) {
        Renderer renderer = renderer_for(app);
        app.ui().clipboard = {
            [this] {
                const char* text = glfwGetClipboardString(handle_);
                return std::string(text != nullptr ? text : "");
            },
            [this](const std::string& text) { glfwSetClipboardString(handle_, text.c_str()); }};
        const char* report_file = std::getenv("INTERLEAVE_UI_REPORT");
        if (report_file != nullptr) app.ui().transcript.emplace();

        while (glfwWindowShouldClose(handle_) == GLFW_FALSE && !app.shell().quitting &&
               !was_told_to_end) {
            const std::optional<double> wake_at = app.ui().wake_at;
            const bool is_due = wake_at && glfwGetTime() >= *wake_at;
            if (was_woken.exchange(false) || inbox_.exposed || !inbox_.events.empty() || is_due) {
                draw(app, renderer);
                if (report_file != nullptr) write_report(report_file, app.report());
                follow_wishes(app.shell());
                glfwPollEvents();
            } else {
                // A signal does not end GLFW's wait, so it is cut into pieces. Nothing is drawn for
                // that.
                glfwWaitEventsTimeout(
                    std::clamp(wake_at.value_or(1e9) - glfwGetTime(), 0.001, 0.5));
            }
        }
    }

private:
    void draw(App& app, Renderer& renderer) {
        int width = 0;
        int height = 0;
        float content_scale = 1;
        glfwGetFramebufferSize(handle_, &width, &height);
        glfwGetWindowContentScale(handle_, &content_scale, nullptr);
        inbox_.exposed = false;
        const App::Display display{{real(std::max(width, 400)), real(std::max(height, 300))},
                                   content_scale,
                                   glfwGetTime()};
        app.frame(display, std::exchange(inbox_.events, {}), [&] { renderer.take_atlas(); });
        renderer.draw(width, height);
        const bool points = ImGui::GetMouseCursor() == ImGuiMouseCursor_Hand;
        if (std::exchange(shows_hand_, points) != points)
            glfwSetCursor(handle_, points ? hand_ : nullptr);
        glfwSwapBuffers(handle_);
    }

    static void write_report(const std::string& file, const std::string& text) {
        glFinish();
        std::error_code ignored;
        std::ofstream(file + ".new", std::ios::binary) << text;
        std::filesystem::rename(file + ".new", file, ignored);
    }

    void follow_wishes(const Shell& shell) {
        int count = 0;
        GLFWmonitor** monitors = glfwGetMonitors(&count);
        GLFWmonitor* wanted = shell.presenting && count > 0
                                  ? monitors[shell.monitor % static_cast<std::size_t>(count)]
                                  : nullptr;
        GLFWmonitor* current = glfwGetWindowMonitor(handle_);
        if (wanted == current) return;
        if (current == nullptr) {
            glfwGetWindowPos(handle_, place_.data(), &place_[1]);
            glfwGetWindowSize(handle_, size_.data(), &size_[1]);
        }
        if (const GLFWvidmode* mode = wanted != nullptr ? glfwGetVideoMode(wanted) : nullptr) {
            glfwSetWindowMonitor(handle_, wanted, 0, 0, mode->width, mode->height,
                                 mode->refreshRate);
        } else if (current != nullptr) {
            glfwSetWindowMonitor(handle_, nullptr, place_[0], place_[1], size_[0], size_[1],
                                 GLFW_DONT_CARE);
        }
    }

    GLFWwindow* handle_ = nullptr;
    Inbox inbox_;
    /// GLFW frees it when it ends.
    GLFWcursor* hand_ = glfwCreateStandardCursor(GLFW_HAND_CURSOR);
    bool shows_hand_ = false;

    /// Of the window when it is not full screen.
    std::array<int, 2> place_{};
    std::array<int, 2> size_{1280, 720};
};

}  // namespace

void run_window(const WindowRequest& request) {
    // A mistake in the file is worth hearing of even with no display.
    try {
        if (!request.path.empty()) (void)level::load_pack(request.path, request.setup);
    } catch (const io::InputError& error) {
        // The window opens on C that does not compile, and waits for it to be mended.
        if (!game::is_c_source(request.path)) throw;
        std::fputs(error.what(), stderr);
    }
    const Glfw glfw;
    App app(
        io::platform::data_folder(), request.path,
        [] {
            was_woken = true;
            glfwPostEmptyEvent();
        },
        request.setup);
    Shell& shell = app.shell();
    shell.monitor = request.monitor;
    for (const level::PackEntry* entry : shell.pack().entries()) {
        if (entry->level && shell.attempt() == nullptr &&
            (request.present || !request.trace.empty()))
            shell.open_level(entry->reference, 0);
    }
    if (request.present && shell.attempt() != nullptr) {
        shell.open_challenge(0);
        shell.present(true);
    }
    if (!request.trace.empty() && shell.attempt() != nullptr) shell.load_trace(request.trace);
    // Ending by way of the destructors saves the draft in the editor.
    for (const int number : {SIGINT, SIGTERM})
        std::signal(number, [](int) { was_told_to_end = true; });
    Window window;
    io::platform::leave_own_console();
    window.run(app);
}

}  // namespace interleave::ui
