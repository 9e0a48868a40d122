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
    /// Those `expected` that the run has not created have the next seats.
    explicit Cast(const Run& run, std::span<const ThreadId> expected = {});

    /// All the machine's slots, in the order in which the run creates them. A thread's place here
    /// gives it its number, key and colour.
    [[nodiscard]] const std::vector<ThreadId>& seats() const { return seats_; }
    /// Those created up to the cursor.
    [[nodiscard]] std::span<const ThreadId> present() const { return {seats_.data(), present_}; }
    /// With those that the undone future creates.
    [[nodiscard]] std::span<const ThreadId> on_timeline() const { return {seats_.data(), known_}; }
    /// With those that are expected, whose places are kept so that nothing moves when they come.
    [[nodiscard]] std::span<const ThreadId> awaited() const { return {seats_.data(), awaited_}; }
    [[nodiscard]] Life life_of(ThreadId thread) const { return lives_[index_of(thread)]; }

private:
    void seat(ThreadId thread);

    std::vector<ThreadId> seats_;
    std::vector<Life> lives_;
    std::size_t present_ = 0;
    std::size_t known_ = 0;
    std::size_t awaited_ = 0;
};

/// The threads that a run is likely to have, in the order in which a sample run creates them.
[[nodiscard]] std::vector<ThreadId> expected_threads(const vm::Machine& machine);

}  // namespace interleave::game
