// How often each level is won without thinking, and whether the core path meets its targets.
// Given level files or ids, it measures only those.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "level/pack.hpp"
#include "support/blind_play.hpp"

namespace {

using namespace interleave;
using blind_play::Luck;

constexpr int kPlays = 1000;

std::vector<double> ranks_of(const std::vector<double>& values) {
    std::vector<double> ranks;
    ranks.reserve(values.size());
    for (const double value : values) {
        const auto below =
            std::ranges::count_if(values, [&](double other) { return other < value; });
        ranks.push_back(static_cast<double>(below) +
                        static_cast<double>(std::ranges::count(values, value) - 1) / 2);
    }
    return ranks;
}

/// Spearman's, between each value and its place.
double trend_of(const std::vector<double>& values) {
    const std::vector<double> ranks = ranks_of(values);
    const double middle = static_cast<double>(values.size() - 1) / 2;
    double together = 0;
    double places = 0;
    double spread = 0;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
        const double place = static_cast<double>(i) - middle;
        together += place * (ranks[i] - middle);
        places += place * place;
        spread += (ranks[i] - middle) * (ranks[i] - middle);
    }
    return together / std::sqrt(places * spread);
}

/// A guess, not a measurement: reading at 150 words a minute, and an allowance for each challenge.
double minutes_for(const level::Level& level) {
    std::string prose = level.intro + level.lesson + level.code;
    double minutes = 0;
    for (const level::Challenge& challenge : level.challenges) {
        prose += challenge.why;
        minutes +=
            challenge.is_fill_in ? 8 : std::array{2.0, 3.0, 4.0, 3.0}[index_of(challenge.type)];
    }
    return minutes + static_cast<double>(std::ranges::count(prose, ' ')) / 150;
}

std::optional<Luck> print_row(const level::Level& level, std::string_view path) {
    const std::optional<Luck> luck = blind_play::luck_of(level, kPlays);
    if (!luck) {
        const bool is_repair = level.challenges.front().type == level::ChallengeType::Repair;
        fmt::print("| `{}` | {} | {} | | | |\n", level.id, path,
                   is_repair ? "a repair" : "unbreakable");
        return luck;
    }
    fmt::print("| `{}` | {} | {:.1f} % | {:.1f} % | {} | {} |\n", level.id, path,
               luck->by_statement.random_percent, luck->by_micro_op.random_percent,
               luck->by_statement.alternation_wins ? "wins" : "",
               luck->by_micro_op.alternation_wins ? "wins" : "");
    return luck;
}

double mean_of(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void measure_campaign() {
    std::vector<double> rates;
    std::vector<double> rates_after_opening;
    std::size_t won_by_alternation = 0;
    std::size_t place = 0;
    double minutes = 0;
    for (const level::PackEntry* entry : level::campaign().entries()) {
        if (entry->is_side_room) {
            print_row(*entry->level, "");
            continue;
        }
        minutes += minutes_for(*entry->level);
        const std::optional<Luck> luck = print_row(*entry->level, fmt::format("core {}", ++place));
        if (!luck) continue;
        rates.push_back(luck->random_percent());
        if (place > blind_play::kOpeningLevels) rates_after_opening.push_back(rates.back());
        won_by_alternation += luck->alternation_wins() ? 1 : 0;
    }
    fmt::print(
        "\nThe core path has {} levels, and stepping can win {}. By the better of the two random "
        "rates:\n"
        "- after the first {}, random play wins {:.1f} % on average (target: at most {:.0f} %), "
        "and "
        "{:.1f} % at most\n"
        "- alternation wins {} (target: at most {})\n"
        "- rank correlation of the random rate with the place on the path: {:.2f}\n"
        "- estimated time for the whole path: {:.0f} minutes\n",
        place, rates.size(), blind_play::kOpeningLevels, mean_of(rates_after_opening),
        blind_play::kMostRandomPercent, std::ranges::max(rates_after_opening), won_by_alternation,
        blind_play::kMostWonByAlternation, trend_of(rates), minutes);
}

}  // namespace

int main(int argc, char** argv) {
    fmt::print(
        "| Level | Path | Random, by statement | Random, by micro-op | Alternating, by statement | "
        "Alternating, by micro-op |\n|---|---|--:|--:|---|---|\n");
    if (argc == 1) measure_campaign();
    for (const char* name : std::span(argv, argc).subspan(1))
        print_row(level::load_level_or_builtin(name), "");
}
