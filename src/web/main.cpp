// The game has a thread of its own, so that it may wait for its jobs, and the page's stays free to
// start workers. Only drawing is done on the page's. Where there are no threads, all of it is.

#include <chrono>
#include <cstdlib>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "sync/semaphore.hpp"
#include "ui/browser/page_game.hpp"
#include "ui/renderer.hpp"
#include "web/bridge.hpp"

namespace interleave::web {
namespace {

using Work = std::function<void()>;

io::Json parsed(const char* text) {
    return io::parse_json({"the page", lang::Source(text)});
}

std::string call_page(const std::string& request) {
    const std::unique_ptr<char, void (*)(void*)> answer(page_call(request.c_str()), std::free);
    return answer.get();
}

class Loop {
public:
    explicit Loop(ui::PageOptions options) : options_(std::move(options)), inbox_(options_.keys) {
        if (!sync::os::has_threads()) return;
        std::thread([this] {
            for (;;) {
                ticks_.acquire();
                while (ticks_.try_acquire()) {
                }
                guarded_frame();
            }
        }).detach();
    }

    [[nodiscard]] ui::PageInbox& inbox() { return inbox_; }

    void tick() { sync::os::has_threads() ? ticks_.release() : guarded_frame(); }

private:
    void guarded_frame() {
        try {
            frame();
        } catch (const std::exception& error) {
            ui::PageLink(call_page).call(
                "giveUp", std::move(io::JsonOut::object().set("reason", error.what())));
        }
    }

    void frame() {
        ui::PageNews news = inbox_.take();
        if (!game_) game_.emplace(ui::PageLink(call_page), options_, page_wake);
        ui::Ui& ui = game_->app().ui();
        // A size of 0 leaves the canvas as it is.
        const auto on_page = [](Work work, ui::Point size = {}) {
            page_draw(&work, static_cast<int>(size.x), static_cast<int>(size.y));
        };
        if (!renderer_ || news.has_new_context) on_page([&] { renderer_.emplace(ui.fonts); });
        const std::chrono::duration<double> now = sync::Clock::now() - began_;
        game_->frame(std::move(news), now.count(),
                     [&] { on_page([&] { renderer_->take_atlas(); }); });
        on_page(
            [&] { renderer_->draw(static_cast<int>(ui.screen.w), static_cast<int>(ui.screen.h)); },
            {ui.screen.w, ui.screen.h});
        game_->send_status();
    }

    ui::PageOptions options_;
    ui::PageInbox inbox_;
    sync::WeakSemaphore ticks_;
    sync::Clock::time_point began_ = sync::Clock::now();
    std::optional<ui::PageGame> game_;
    std::optional<ui::Renderer> renderer_;
};

/// It lasts as long as the page.
Loop* loop = nullptr;

}  // namespace
}  // namespace interleave::web

using interleave::web::loop;

void interleave_start(const char* options) {
    const interleave::io::Json json = interleave::web::parsed(options);
    loop = new interleave::web::Loop({{json.require("hasCommandKey").as_bool()},
                                      json.text_at("whyNoThreads"),
                                      json.require("reports").as_bool()});
}

int interleave_send(const char* message) {
    return loop->inbox().receive(interleave::web::parsed(message)) ? 1 : 0;
}

void interleave_tick() {
    loop->tick();
}

void interleave_run(void* work) {
    (*static_cast<interleave::web::Work*>(work))();
}
