#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "game/play/player_run.hpp"
#include "level/scene/scene.hpp"
#include "vm/layout.hpp"

namespace interleave::game {

/// One copy of a prop at one position of a run, in the scene's units. Text is plain.
struct PropPicture {
    enum class Light : std::uint8_t { Plain, Off, On };

    level::Prop::Kind kind = level::Prop::Kind::Icon;
    bool is_shown = true;
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
    /// Of its icon, face or text.
    std::optional<int> size;
    level::Icon icon{};
    std::optional<level::Paint> paint;
    /// Whose colour it has; for a thread, itself.
    std::optional<ThreadId> thread;
    Light light = Light::Plain;
    std::string text;
    std::string label;
    /// What it is or, for a thread, what it carries.
    const level::Art* thing = nullptr;
    bool is_open = false;
    int turn = 0;
    /// A thread always has one.
    const level::Art* pose = nullptr;
    /// A thread that is at fault, or one of those that are in a section together.
    bool is_to_blame = false;
    /// It is always in the same place.
    bool is_fixed = true;
    bool faces_left = false;
    /// What its tag names.
    std::optional<vm::Cell> shows;
    level::Side tag = level::Side::Below;

    bool operator==(const PropPicture&) const = default;
};

/// Hidden props are kept, so that each has the same index all through a run.
[[nodiscard]] std::vector<PropPicture> picture_scene(const level::Scene& scene,
                                                     const PlayerRun& play, bool hides_values);

/// Whether a character has to go somewhere, between two pictures of one scene.
[[nodiscard]] bool anyone_walks(std::span<const PropPicture> before,
                                std::span<const PropPicture> after);

}  // namespace interleave::game
