#pragma once

#include <cstdint>
#include <vector>

#include "game/causes/diagnosis.hpp"

namespace interleave::game {

/// How much a decision would tell a reader, if it proved decisive; the most comes first.
enum class Interest : std::uint8_t {
    /// Something happened unasked.
    Surprise,
    /// A store's time in its buffer changed the order.
    Buffered,
    /// A signal came too soon, a woken thread too late, or a change went unseen.
    MissedChance,
    /// Another sleeper was woken.
    Choice,
    /// A thread acted on a value that another was about to change.
    StaleValue,
    /// A write was wiped out; or, in a cycle, seen.
    Overwrite,
    /// Who got an object first.
    Object,
    /// A read saw a write; or a check came too soon.
    Observation,
    /// Something that had not happened yet, or one thread simply being first.
    Lateness,
};

struct Suspect {
    Interest interest{};
    Decision decision;
};

/// The decisions that the failure may rest on, in the order in which to try them.
[[nodiscard]] std::vector<Suspect> find_suspects(const Diagnosis& diagnosis);

}  // namespace interleave::game
