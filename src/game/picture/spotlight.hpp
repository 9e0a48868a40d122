#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "game/play/player_run.hpp"

namespace interleave::game {

/// Whose code is shown when there is no room for everyone's: the threads last moved or looked at.
class Spotlight {
public:
    void attend_to(ThreadId thread);
    /// After the run has changed: attends to whoever moved, had a move undone, or raced.
    void follow(const PlayerRun& play);
    /// A thread for each of at most `panes`. One that is shown already keeps its pane.
    [[nodiscard]] std::vector<ThreadId> assign(std::size_t panes,
                                               std::span<const ThreadId> present);

private:
    /// The latest first.
    std::vector<ThreadId> attended_;
    std::vector<ThreadId> shown_;
    std::size_t cursor_ = 0;
};

}  // namespace interleave::game
