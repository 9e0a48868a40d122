#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "game/play/run.hpp"

namespace interleave::game {

enum class Life : std::uint8_t { Unborn, Alive, Finished, Joined, Stopped };

/// The threads of a run. The machine may have room for more, which are never shown.
class Cast {
public:
    explicit Cast(const Run& run);

    /// All the machine's slots, in the order in which the run creates them. A thread's place here
    /// gives it its number, key and colour.
    [[nodiscard]] const std::vector<ThreadId>& seats() const { return seats_; }
    /// Those created up to the cursor.
    [[nodiscard]] std::span<const ThreadId> present() const { return {seats_.data(), present_}; }
    /// With those that the undone future creates.
    [[nodiscard]] std::span<const ThreadId> on_timeline() const { return {seats_.data(), known_}; }
    [[nodiscard]] Life life_of(ThreadId thread) const { return lives_[index_of(thread)]; }

private:
    void seat(ThreadId thread);

    std::vector<ThreadId> seats_;
    std::vector<Life> lives_;
    std::size_t present_ = 0;
    std::size_t known_ = 0;
};

/// How many threads a run is likely to have. Takes a sample run if the machine has spare slots.
[[nodiscard]] std::size_t expected_thread_count(const vm::Machine& machine);

}  // namespace interleave::game
