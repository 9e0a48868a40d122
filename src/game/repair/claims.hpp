#pragma once

#include <string>

#include "game/repair/behaviour.hpp"
#include "level/level.hpp"

namespace interleave::game {

/// An expression over the original's memory, to be tried on that of repairs. It is false where it
/// follows a pointer to nothing. Immutable.
class Claim {
public:
    /// The level's reader has seen that it compiles, and only reads.
    Claim(const level::Level& level, std::string text);
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;

    /// The behaviour must be complete. Each throws RuleBroken.
    void check_always(const Behaviour& repair) const;
    void check_possible(const Behaviour& repair) const;

private:
    /// A shortest run to a state in which it comes to that.
    [[nodiscard]] Behaviour::Trail find(bool truth, const Behaviour& repair) const;
    [[nodiscard]] bool holds_in(const Sight& sight) const;

    std::string text_;
    /// The original, with the claim in it.
    vm::Machine machine_;
    Atlas atlas_;
    lang::Routine code_;
};

}  // namespace interleave::game
