#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <random>
#include <set>
#include <vector>

#include "game/course/verify_level.hpp"
#include "game/play/player_run.hpp"
#include "lang/limits.hpp"
#include "level/level.hpp"

/// How often a level is won without thinking. The climb benchmark reports it, and a test holds the
/// core path to its targets.
namespace interleave::blind_play {

/// The first levels of the core path are there to be won, and random play may win them.
constexpr std::size_t kOpeningLevels = 4;
/// The most that random play may win after those, on average.
constexpr double kMostRandomPercent = 20;
/// The most levels of the whole path that alternation may win.
constexpr std::size_t kMostWonByAlternation = 3;

/// After so many presses, a player would start again.
constexpr int kPatience = 200;
/// A collect must come to all its outcomes within so many runs.
constexpr int kRunsOfACollect = 10;

struct Odds {
    double random_percent = 0;
    /// Stepping the threads in turn wins, from some first thread.
    bool alternation_wins = false;
};

struct Luck {
    Odds by_statement;
    Odds by_micro_op;

    [[nodiscard]] double random_percent() const {
        return std::max(by_statement.random_percent, by_micro_op.random_percent);
    }
    [[nodiscard]] bool alternation_wins() const {
        return by_statement.alternation_wins || by_micro_op.alternation_wins;
    }
};

class Player {
public:
    /// `outcomes` is how many a collect has, and else 0.
    Player(const level::Level& level, std::size_t outcomes, game::Stride stride)
        : play_(level.compile(), level.challenges.front().goal),
          outcomes_(outcomes),
          stride_(stride) {}

    Odds odds(int plays) {
        int wins = 0;
        for (int i = 0; i < plays; ++i) wins += wins_once(std::nullopt) ? 1 : 0;
        Odds odds{100.0 * wins / plays};
        play_.reset();
        const std::vector<vm::Move> openings = play_.run().moves();
        for (const vm::Move opening : openings)
            odds.alternation_wins |= wins_once(index_of(opening.thread));
        return odds;
    }

private:
    /// The thread whose turn it is; nothing for random play.
    using Turn = std::optional<std::size_t>;
    static constexpr std::size_t kThreads = lang::limits::kThreads;

    bool wins_once(Turn first) {
        std::set<vm::Outcome> found;
        for (int run = 0; run < (outcomes_ > 0 ? kRunsOfACollect : 1); ++run) {
            play_out(first);
            if (outcomes_ > 0 && play_.run().has_outcome())
                found.insert(play_.machine().outcome(play_.run().state()));
        }
        return outcomes_ > 0 ? found.size() == outcomes_
                             : play_.standing().kind == game::Standing::Kind::GoalReached;
    }

    void play_out(Turn turn) {
        play_.reset();
        for (int presses = 0; presses < kPatience && !play_.is_over(); ++presses) {
            const vm::Move move = choose(turn);
            if (move.runs_op() && stride_ == game::Stride::Statement) {
                play_.step(move.thread);
            } else {
                play_.make(move);
            }
            if (!play_.question().empty())
                play_.answer(turn ? 0 : random_() % play_.question().size());
            if (turn) turn = (index_of(move.thread) + 1) % kThreads;
        }
    }

    vm::Move choose(Turn turn) {
        const std::vector<vm::Move>& moves = play_.run().moves();
        if (!turn) return moves[random_() % moves.size()];
        // The next thread that can run; anything else only when none can.
        return std::ranges::min(moves, {}, [&](vm::Move move) {
            return (index_of(move.thread) + kThreads - *turn) % kThreads +
                   (move.runs_op() ? 0 : kThreads);
        });
    }

    game::PlayerRun play_;
    std::size_t outcomes_;
    game::Stride stride_;
    std::mt19937 random_{1};
};

/// Of the first challenge, in so many seeded plays. Nothing if stepping cannot win it.
inline std::optional<Luck> luck_of(const level::Level& level, int plays) {
    const level::Challenge& first = level.challenges.front();
    if (first.type == level::ChallengeType::Repair) return std::nullopt;
    const prover::Report truth = prover::check(level.compile(), game::request_for(first, {}));
    const bool collects = first.type == level::ChallengeType::Collect;
    if (!collects && truth.findings.empty()) return std::nullopt;
    const auto odds = [&](game::Stride stride) {
        return Player(level, collects ? truth.outcomes.size() : 0, stride).odds(plays);
    };
    return Luck{odds(game::Stride::Statement), odds(game::Stride::MicroOp)};
}

}  // namespace interleave::blind_play
