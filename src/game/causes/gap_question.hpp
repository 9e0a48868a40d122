#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stop_token>
#include <vector>

#include "game/causes/code_gaps.hpp"
#include "game/play/run.hpp"

/// "Where is the gap that let it happen?" A gap is closed when no other thread steps while a thread
/// that stands in it could go on; no store that is still in its buffer is overtaken there; and no
/// thread is left stuck there with something that another waits for. The gaps to blame are those of
/// a least set that the failure needs open. For a loop, they are those on the way into it.
namespace interleave::game {

/// What the prover makes of pointing at one place.
struct GapAnswer {
    enum class Kind : std::uint8_t {
        /// With that closed, no schedule fails in this way.
        TheCure,
        /// The failure rests on it, but can be had by other gaps too.
        OneOfSeveral,
        /// The failure rests on it; whether there are others is not known.
        ToBlame,
        /// With that closed, `run` fails.
        Harmless,
        /// The same, where `run` is the player's own.
        Unused,
        /// A thread there is in no gap.
        Idle,
    };

    Kind kind = Kind::Idle;
    vm::Schedule run{};

    [[nodiscard]] bool is_right() const { return kind <= Kind::ToBlame; }
};

struct GapQuestion {
    /// How the failure uses its gap.
    enum class Use : std::uint8_t { GetsIn, HoldsAndWaits, Overtakes };

    Use use = Use::GetsIn;
    /// The code to point in.
    std::vector<lang::Span> functions;
    /// Some are right, and some wrong.
    std::map<CodePlace, GapAnswer> answers;
};

/// `kind` must hold at the cursor, by way of `loop` for a cycle. Empty if the failure needs no gap,
/// if every place is one, or if that is too much work to tell; and for races and starvation.
[[nodiscard]] std::optional<GapQuestion> find_gap_question(const Run& run, vm::FindingKind kind,
                                                           const std::optional<Loop>& loop,
                                                           const std::stop_token& stop);

}  // namespace interleave::game
