#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "game/play/player_run.hpp"
#include "level/level.hpp"

namespace interleave::game {

/// Leads a new player through a level's `guide`. It never forbids a move: a player who strays is
/// shown the way back.
class Tour {
public:
    using Action = level::GuideStep::Action;

    explicit Tour(std::vector<level::GuideStep> steps = {}) : steps_(std::move(steps)) {}

    /// What to point at now. Empty once the tour is over.
    [[nodiscard]] std::optional<level::GuideStep> current(const PlayerRun& play) const;
    [[nodiscard]] std::size_t position() const { return position_; }
    [[nodiscard]] std::size_t length() const { return steps_.size(); }

    /// Call with the play as it was just before the player did `action`, and again after.
    void before(const PlayerRun& play, Action action, ThreadId thread);
    void after(const PlayerRun& play);
    /// Passes a stop that is only looked at.
    void acknowledge(const PlayerRun& play);
    void skip() { position_ = steps_.size(); }

private:
    std::vector<level::GuideStep> steps_;
    std::size_t position_ = 0;
    /// The run as the last stop left it.
    vm::Schedule expected_;
    bool advancing_ = false;
};

}  // namespace interleave::game
