#pragma once

#include <cstdint>
#include <optional>

#include "vm/view.hpp"

namespace interleave::prover {

/// What a stretch of a run came to.
struct Playback {
    vm::State state;
    vm::Cause cause = vm::Cause::None;
    /// Taking the stretch as a cycle.
    std::optional<vm::FindingKind> cycle_finding;
};

enum class Stretch : std::uint8_t { Way, MaybeCycle };

/// Empty if a move is not legal.
[[nodiscard]] std::optional<Playback> play_back(const vm::Machine& machine, vm::State state,
                                                const vm::Schedule& moves,
                                                Stretch stretch = Stretch::MaybeCycle);

/// What a run has found on arriving here with that fault, or none; cycles aside. `choices` are
/// those of the state.
[[nodiscard]] vm::FindingSet findings_in(const vm::View& view, const vm::Fault& fault,
                                         const vm::Choices& choices, bool races);

}  // namespace interleave::prover
