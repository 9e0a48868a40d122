#pragma once

#include <functional>
#include <string>

#include "ui/app.hpp"
#include "ui/browser/page_inbox.hpp"
#include "ui/browser/script_page.hpp"

namespace interleave::ui {

struct PageOptions {
    KeyStyle keys;
    /// See Page.
    std::string why_no_threads;
    /// Each status then has App::report.
    bool reports = false;
};

/// The game in a page, but for drawing: what a window's loop does on the desktop.
class PageGame {
public:
    PageGame(PageLink link, const PageOptions& options, game::Waker wake);

    [[nodiscard]] App& app() { return app_; }

    /// As App::frame.
    void frame(PageNews news, double now, const std::function<void()>& atlas_changed);
    /// Tells the page what the frame showed: `Status` in src/web/page/types.d.ts.
    void send_status();

private:
    void go_to(const Destination& destination);
    void prepare(Event& event);

    ScriptPage page_;
    App app_;
    std::string pasted_;
};

}  // namespace interleave::ui
