#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/json/json.hpp"
#include "ui/browser/page_keys.hpp"
#include "ui/shell.hpp"

namespace interleave::ui {

/// What a link asks for.
struct Destination {
    /// Of copied files; empty for the campaign.
    std::filesystem::path folder;
    std::string level;
    bool is_sandbox = false;
    bool presents = false;
};

/// What the page has sent since the last frame.
struct PageNews {
    /// A Wheel is in pixels, and a Drop is of a folder of copies.
    std::vector<Event> events;
    std::optional<Destination> destination;
    std::vector<Notice> notices;
    /// Another tab has saved something.
    bool is_store_changed = false;
    /// What was on the graphics card has been lost.
    bool has_new_context = false;

    // These stand until they change.
    Point size;
    float content_scale = 1;
    std::string pasted;
    bool follows_stand_in = false;
};

/// The page's thread puts messages in, and the game's takes them out.
class PageInbox {
public:
    explicit PageInbox(KeyStyle style) : keys_(style) {}

    /// One of `Message` in src/web/page/types.d.ts. False if it is a key that the browser should
    /// have.
    bool receive(const io::Json& message);
    [[nodiscard]] PageNews take();

private:
    void receive_pointer(const std::string& type, const io::Json& message);

    std::mutex mutex_;
    PageKeys keys_;
    PageNews news_;
};

}  // namespace interleave::ui
