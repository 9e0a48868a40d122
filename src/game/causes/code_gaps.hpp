#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "vm/view.hpp"

namespace interleave::game {

/// Somewhere in the text that a player can point at.
struct CodePlace {
    enum class Kind : std::uint8_t { Before, Within };

    /// Of the whole source, headers included.
    int line = 0;
    Kind kind = Kind::Before;

    auto operator<=>(const CodePlace&) const = default;
};

/// Where a thread stands between two ops that others could notice. It is known by the second, so
/// private work on the way makes no new gap, and threads that share their code share their gaps.
enum class GapId : std::uint32_t {};

/// The gaps of a program, and the places in its text that they lie at. A thread that is starting,
/// resting, joining or finished is in none.
class CodeGaps {
public:
    /// Without `within_sections`, nor is a thread in a critical section.
    CodeGaps(const lang::Program& program, bool within_sections);

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::optional<GapId> gap_of(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] const std::map<CodePlace, std::set<GapId>>& places() const { return places_; }
    /// The threads and functions that the places are in, in the order of the text.
    [[nodiscard]] const std::vector<lang::Span>& functions() const { return functions_; }

private:
    /// All by pc.
    struct Route {
        /// The noticeable ops that a thread can come to first, this one included.
        std::vector<std::vector<lang::Pc>> ahead;
        std::vector<bool> is_under_way;
        std::vector<std::optional<GapId>> gaps;
    };

    void add_places(const lang::Program& program, const lang::Routine& code, const Route& route);
    [[nodiscard]] bool counts(const lang::Op& op) const {
        return within_sections_ || (op.critical_sections | op.reading_sections) == 0;
    }

    bool within_sections_;
    std::size_t count_ = 0;
    /// By thread.
    std::vector<Route> routes_;
    std::map<CodePlace, std::set<GapId>> places_;
    std::vector<lang::Span> functions_;
};

}  // namespace interleave::game
