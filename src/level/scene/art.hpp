#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

/// The index of assets/art, whose format is in docs/art.md. Only the window reads the shapes.
namespace interleave::level {

enum class ArtKind : std::uint8_t { Set, Thing, Character, Pose, Part, Colour };
constexpr auto kArtKinds =
    std::to_array<std::string_view>({"set", "thing", "character", "pose", "part", "colour"});

struct Art {
    ArtKind kind = ArtKind::Part;
    std::string_view name;
    /// The words after its name.
    std::vector<std::string_view> heading;
    /// The indented lines under that.
    std::vector<std::string_view> lines;
};

[[nodiscard]] std::span<const Art> all_art();
/// Null if there is none.
[[nodiscard]] const Art* find_art(ArtKind kind, std::string_view name);
[[nodiscard]] std::vector<std::string_view> art_names(ArtKind kind);
/// Who usually plays a thread of this name, in any case; null if nobody does.
[[nodiscard]] const Art* character_called(std::string_view name);

/// Leaves out empty pieces.
[[nodiscard]] std::vector<std::string_view> split_at(char separator, std::string_view text);

}  // namespace interleave::level
