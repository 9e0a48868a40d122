#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "game/words/cell_view.hpp"
#include "level/scene/scene.hpp"
#include "ui/kit/geometry.hpp"

/// Shared variables and objects as things to lay out. Sizes are in units, which grow with the room.
namespace interleave::ui {

namespace units {
constexpr float kGap = 10;
constexpr float kPad = 7;
constexpr float kTitle = 18;
constexpr float kBody = 42;
constexpr float kHeight = 84;
constexpr float kSlot = 28;
constexpr float kFace = 25;
constexpr float kNameSize = 13;
constexpr float kNoteSize = 11;
/// Of a monitor: the queue outside its door, and the spot within.
constexpr float kPorch = 44;
}  // namespace units

struct Exhibit {
    /// Inside and Handover are parts of a Room: who is in it, and the queue of those owed it.
    enum class Kind : std::uint8_t { Values, Object, Room, Inside, Handover };

    Kind kind = Kind::Values;
    vm::Cell cell;
    std::string name;
    /// Of Values: how many elements from `cell` on.
    std::uint32_t count = 1;
    /// Of an Object: the width of what stands between its queues and its holders, and the places
    /// in each of its rows. More threads than that stand closer together.
    float emblem_width = 0;
    std::vector<std::size_t> slots{};
    /// A part's is within its room's.
    Rect box{};
    std::vector<Exhibit> parts{};
};

/// All but those that the scene, if there is one, shows itself.
[[nodiscard]] std::vector<Exhibit> exhibits_of(const vm::Machine& machine,
                                               const level::Scene* scene);
/// Places them in centred rows, and gives the size of the whole. That is wider than `width` if one
/// of them is.
Point arrange(std::span<Exhibit> exhibits, float width);
[[nodiscard]] float row_width(const game::ThreadRow& row, std::size_t slots);

}  // namespace interleave::ui
