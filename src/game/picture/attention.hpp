#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "game/picture/boxes.hpp"
#include "game/play/run.hpp"

/// What the threads point to, have just written, and are about to touch.
namespace interleave::game {

/// A pointer in a thread's local or register.
struct HeldPointer {
    ThreadId thread{};
    std::string name;
    Word pointer = 0;
    const lang::DataType* pointee = nullptr;
};
[[nodiscard]] std::vector<HeldPointer> held_pointers(const vm::View& view);
/// Those that any word of the state points into.
[[nodiscard]] std::set<lang::BlockId> blocks_pointed_to(const vm::View& view);

/// What the picture marks. Long arrays are cut down to the parts that have some.
struct Attention {
    struct Aim {
        vm::Address address;
        Intent intent;
    };

    std::vector<Aim> aims;
    /// Aimed at, just written, or pointed to by a thread.
    std::vector<vm::Address> places;
    std::optional<vm::Address> race;
};
[[nodiscard]] Attention attention_of(const Run& run, std::span<const HeldPointer> held);

/// Where Undo would go.
[[nodiscard]] std::size_t start_of_last_action(const Run& run);

}  // namespace interleave::game
