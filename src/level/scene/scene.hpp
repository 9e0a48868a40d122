#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/json/json.hpp"
#include "level/scene/art.hpp"
#include "level/scene/formula.hpp"
#include "level/scene/icons.hpp"

namespace interleave::level {

/// A scene's own units, with y going down.
constexpr int kSceneWidth = 100;
constexpr int kSceneHeight = 50;
constexpr std::size_t kMaxProps = 200;
constexpr std::size_t kMaxCopies = 64;

/// Each theme has its own shade of these.
enum class Paint : std::uint8_t { Ink, Grey, Gold, Green, Red, Blue, Purple, Wood, Shade, Paper };
constexpr auto kPaintNames = std::to_array<std::string_view>(
    {"ink", "grey", "gold", "green", "red", "blue", "purple", "wood", "shade", "paper"});

enum class Side : std::uint8_t { Left, Right, Above, Below, On };
constexpr auto kSideNames =
    std::to_array<std::string_view>({"left", "right", "above", "below", "on"});

/// Text with formulas in it: "{count} guests".
using Caption = std::vector<std::variant<std::string, Formula>>;

/// How a prop looks. What is left out stays as an earlier look had it.
struct Look {
    std::optional<Formula> condition;
    /// Of its centre.
    std::optional<std::array<Formula, 2>> at;
    std::optional<std::array<Formula, 2>> box;
    std::optional<Formula> size;
    std::optional<Icon> icon;
    std::optional<Paint> paint;
    /// A thread, whose colour it takes.
    std::optional<Formula> tint;
    std::optional<Formula> lit;
    std::optional<Caption> text;
    std::optional<Caption> label;
    std::optional<const Art*> thing;
    std::optional<Formula> open;
    /// In degrees, clockwise.
    std::optional<Formula> turn;
    std::optional<const Art*> pose;
    std::optional<Side> facing;
    /// Null for empty hands.
    std::optional<const Art*> carries;
    /// Where its tag goes.
    std::optional<Side> tag;
};

struct Prop {
    enum class Kind : std::uint8_t { Thread, Thing, Icon, Box, Disc, Text };

    Kind kind = Kind::Icon;
    /// One thread, an array of them, or "*" for all.
    std::string thread;
    std::size_t copies = 1;
    /// The shared variable that it stands for.
    std::optional<Formula> shows;
    /// The first says whether it is there at all; the rest apply in turn, where they hold.
    std::vector<Look> looks;
};

/// How a thread is drawn: as a character or, if it is nobody, as a badge with the icon.
struct Role {
    const Art* character = nullptr;
    std::optional<Icon> icon;

    bool operator==(const Role&) const = default;
};

/// A picture of the state, drawn from back to front.
struct Scene {
    std::vector<Prop> props;
    /// By the name of a thread, or of an array of them.
    std::map<std::string, Icon, std::less<>> faces;
    std::map<std::string, const Art*, std::less<>> cast;
    /// The backdrop.
    const Art* set = find_art(ArtKind::Set, "room");
    /// It stands for the level on the map.
    std::optional<Icon> emblem;
    /// Where the wall meets the floor.
    int floor = 42;
    io::Json as_written;

    /// Whether every element of the variable always has a tag here, and so needs no other picture.
    [[nodiscard]] bool shows_whole(const lang::Program& program,
                                   const lang::Variable& variable) const;
};

/// Throws lang::SourceError.
[[nodiscard]] Scene read_scene(const io::TextFile& file, const io::Json& json,
                               const lang::Program& program);

/// By the scene, if there is one, and else by the thread's name. Both parts are empty if neither
/// says.
[[nodiscard]] Role role_of(const Scene* scene, std::string_view thread);

/// Whether a prop's "thread", or a key of "faces", stands for the thread of this name.
[[nodiscard]] inline bool names_thread(std::string_view pattern, std::string_view name) {
    return pattern == "*" || pattern == name || pattern == family_name(name);
}

}  // namespace interleave::level
