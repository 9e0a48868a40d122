#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ui/panels/stage.hpp"

namespace interleave::ui {

/// "was 0", "wiped out the 1"; empty if there is nothing to tell. An object has no `value_now`.
[[nodiscard]] std::string aftermath_words(const game::Aftermath& aftermath,
                                          const std::string& value_now);

/// The centre of something of `size` that stands on that side of `owner`.
[[nodiscard]] Point beside(Rect owner, Point size, level::Side side);

/// What is written over a scene: names, tags and speech. Each keeps clear of those before it, as
/// far as there is room.
class SceneNotes {
public:
    SceneNotes(Ui& ui, Rect box, const Stage& stage, float unit);

    /// A face, which nothing should cover.
    void keep_clear(Rect place) { taken_.push_back(place); }
    void draw_label(Rect owner, const std::string& text, Colour colour, float opacity);
    /// The name and value of what the prop shows. It is outlined if the thread that is pointed at
    /// is about to touch it.
    void draw_tag(Rect owner, const game::PropPicture& prop, std::optional<ThreadId> pointed_at);
    void draw_bubble(Rect speaker, const std::string& text, float opacity);
    /// What became of the values that the tags had before.
    void draw_aftermaths();

    [[nodiscard]] Face face() const { return face_; }

private:
    struct Tag {
        Rect box;
        vm::Address address;
        std::string value;
    };

    /// The first of `centres` that covers least of what is `avoided`.
    Rect claim(Point size, std::span<const Point> centres, std::span<const Rect> avoided);
    /// For a name or a tag, which gives way only to others of its kind, and so keeps still as
    /// people pass.
    Rect pin(Point size, Point centre);

    Ui& ui_;
    Rect box_;
    const Stage& stage_;
    /// Text has stopped shrinking with the scene, so there is little room for it.
    bool is_cramped_;
    Face face_;
    std::vector<Rect> taken_;
    std::vector<Rect> pinned_;
    std::vector<Tag> tags_;
};

}  // namespace interleave::ui
