#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "game/play/run.hpp"

namespace interleave::game {

/// Something that a step carried between a thread and shared memory.
struct Transfer {
    enum class Kind : std::uint8_t { Read, Take, Write, Give, Defer, Flush };

    Kind kind = Kind::Read;
    ThreadId thread{};
    vm::Address address = 0;
    /// Empty for a lock, a permit or a signal.
    std::string value;

    [[nodiscard]] bool goes_to_thread() const { return kind <= Kind::Take; }
};

/// Of the steps from `from` to the cursor: a few from each end, if there are many.
[[nodiscard]] std::vector<Transfer> transfers_since(const Run& run, std::size_t from);

/// What became of what a place held before.
struct Aftermath {
    enum class Fate : std::uint8_t {
        Replaced,
        /// Another thread wrote it, and nobody had read it.
        Unseen,
        /// Another thread wrote it after this one had read the place, so it was written over
        /// blindly.
        Lost,
        /// The place is an object, and its signal woke nobody.
        SignalLost,
    };

    Fate fate = Fate::Replaced;
    std::string value;
    Word word = 0;
};

/// For each place that the last click changed.
[[nodiscard]] std::map<vm::Address, Aftermath> aftermath_of(const Run& run);

}  // namespace interleave::game
