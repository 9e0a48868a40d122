#include "ui/browser/page_inbox.hpp"

#include <string_view>

#include "io/text_file.hpp"
#include "ui/kit/markdown.hpp"

namespace interleave::ui {
namespace {

bool flag_at(const io::Json& message, std::string_view key) {
    const io::Json* value = message.find(key);
    return value != nullptr && value->as_bool();
}

float number_at(const io::Json& message, std::string_view key) {
    return static_cast<float>(message.require(key).as_integer(INT32_MIN, INT32_MAX));
}

Point point_in(const io::Json& message) {
    return {number_at(message, "x"), number_at(message, "y")};
}

PageKey key_in(const io::Json& message) {
    return {message.text_at("key"),      message.text_at("code"),   flag_at(message, "control"),
            flag_at(message, "command"), flag_at(message, "alt"),   flag_at(message, "altGraph"),
            flag_at(message, "shift"),   flag_at(message, "repeat")};
}

}  // namespace

void PageInbox::receive_pointer(const std::string& type, const io::Json& message) {
    std::vector<Event>& events = news_.events;
    if (type == "move" || type == "leave") {
        add_pointer_move(events, type == "move" ? point_in(message) : kNowhere);
    } else if (type == "wheel") {
        if (events.empty() || events.back().kind != Event::Kind::Wheel)
            events.push_back({Event::Kind::Wheel, {}, {}, {}});
        events.back().at = events.back().at + point_in(message);
    } else {
        Shortcut held;
        held.shift = flag_at(message, "shift");
        events.push_back(
            {type == "down" ? Event::Kind::MouseDown : Event::Kind::MouseUp, {}, held, {}});
        keys_.forget_stand_in();
    }
}

bool PageInbox::receive(const io::Json& message) {
    const std::scoped_lock guard(mutex_);
    const std::string type = message.text_at("type");
    if (type == "key")
        return keys_.press(key_in(message), flag_at(message, "presenting"), news_.events);
    if (type == "text") {
        news_.events.push_back({Event::Kind::Text, {}, {}, message.text_at("text")});
    } else if (type == "paste") {
        news_.pasted = message.text_at("text");
        news_.events.push_back({Event::Kind::Key, {}, ctrl('v'), {}});
    } else if (type == "copy" || type == "cut") {
        news_.events.push_back({Event::Kind::Key, {}, ctrl(type == "cut" ? 'x' : 'c'), {}});
    } else if (type == "files") {
        news_.events.push_back({Event::Kind::Drop, {}, {}, message.text_at("folder")});
    } else if (type == "go") {
        news_.destination = {io::path_from(message.text_at("folder")), message.text_at("level"),
                             flag_at(message, "sandbox"), flag_at(message, "present")};
    } else if (type == "size") {
        news_.size = point_in(message);
        news_.content_scale = number_at(message, "percent") / 100;
    } else if (type == "notice") {
        news_.notices.push_back({literal(message.text_at("text")), flag_at(message, "problem")});
    } else if (type == "stored") {
        news_.is_store_changed = true;
    } else if (type == "context") {
        news_.has_new_context = true;
    } else {
        receive_pointer(type, message);
    }
    return true;
}

PageNews PageInbox::take() {
    const std::scoped_lock guard(mutex_);
    news_.follows_stand_in = keys_.follows_stand_in();
    return std::exchange(news_,
                         {{}, {}, {}, false, false, news_.size, news_.content_scale, news_.pasted});
}

}  // namespace interleave::ui
