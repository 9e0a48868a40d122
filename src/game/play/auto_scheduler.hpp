#pragma once

#include <cstdint>
#include <optional>
#include <random>

#include "game/play/player_run.hpp"

namespace interleave::game {

/// A scheduler other than the player.
class AutoScheduler {
public:
    enum class Policy : std::uint8_t { Random, RoundRobin };

    explicit AutoScheduler(std::uint32_t seed) : random_(seed) {}

    /// Empty once the play is over.
    [[nodiscard]] std::optional<vm::Move> pick(const PlayerRun& play, Policy policy);

private:
    std::mt19937 random_;
};

}  // namespace interleave::game
