#include "game/play/auto_scheduler.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace interleave::game {

std::optional<vm::Move> AutoScheduler::pick(const PlayerRun& play, Policy policy) {
    if (play.is_over()) return std::nullopt;
    const std::vector<vm::Move>& moves = play.run().moves();
    if (policy == Policy::Random) return moves[random_() % moves.size()];
    // Threads take turns, and then their store buffers; a spurious wake-up is nobody's turn.
    const auto seat = [](vm::Move move) { return std::countr_zero(agent_of(move)); };
    const int last = play.run().cursor() == 0 ? -1 : seat(play.run().past().back().move);
    const auto turns_away = [&](vm::Move move) {
        return agent_of(move) == 0 ? INT32_MAX : (seat(move) - last + 127) % 64;
    };
    return *std::min_element(moves.begin(), moves.end(),
                             [&](vm::Move a, vm::Move b) { return turns_away(a) < turns_away(b); });
}

}  // namespace interleave::game
