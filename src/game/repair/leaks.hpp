#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>

#include "game/repair/behaviour.hpp"

namespace interleave::game {

/// The most heap blocks that a program leaves when it ends.
struct Leftovers {
    /// Those that nothing points to.
    std::size_t lost = 0;
    /// Lost or not, of each kind that it ever frees; see Atlas::kind_of.
    std::map<std::string, std::size_t> unfreed;
};

/// Empty if it allocates, and no run ends.
[[nodiscard]] std::optional<Leftovers> most_left_over(const Behaviour& runs, const Atlas& atlas);

/// No run ends with more left over than is `allowed`. Blocks like none of the original's count only
/// with `counts_new_kinds`. Throws RuleBroken.
void check_leaks(const Leftovers& allowed, bool counts_new_kinds, const Behaviour& repair,
                 const Atlas& atlas);

}  // namespace interleave::game
