#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "game/play/win_advisor.hpp"

namespace interleave::game {

/// The ladder of help: the author's hints, then the next switch, then the whole way.
class HintLadder {
public:
    using Found = std::optional<std::set<vm::Outcome>>;
    enum class Rung : std::uint8_t { Author, Nudge, ShowMe, None };

    /// Without an advisor, there are only the author's.
    HintLadder(std::vector<std::string> authors, WinAdvisor* advisor)
        : authors_(std::move(authors)), advisor_(advisor) {}

    void set_advisor(WinAdvisor* advisor) { advisor_ = advisor; }
    [[nodiscard]] std::span<const std::string> shown() const {
        return std::span(authors_).first(shown_);
    }
    [[nodiscard]] Rung next_rung() const;
    void climb(const PlayerRun& play, const Found& found);
    /// "Can I still win from here?" It gives no move away, so it costs nothing.
    void ask_outlook(const PlayerRun& play, const Found& found);
    void cancel();
    /// Carries out "show me" once the advisor has a plan, and says whether it just did.
    bool update(PlayerRun& play, const Found& found);

    /// The advisor's word on the present position, in Markdown; empty if it has none.
    [[nodiscard]] std::string advice_text(const PlayerRun& play) const;
    /// The last position from which the goal could be reached, if it no longer can; or, for
    /// "Can I still win?", reached in par.
    [[nodiscard]] std::optional<std::size_t> rewind_target() const;
    /// The prover has given moves away.
    [[nodiscard]] bool assisted() const { return assisted_; }
    void note_assisted() { assisted_ = true; }

private:
    enum class Wish : std::uint8_t { Nothing, Outlook, Nudge, ShowMe, Shown };

    /// Wording a plan takes a replay, and it is shown in every frame.
    struct Nudge {
        std::uint64_t version = 0;
        vm::Schedule plan;
        std::string text;
    };

    void ask(Wish wish, const PlayerRun& play, const Found& found);
    /// Empty unless following the plan would cost the star for par.
    [[nodiscard]] std::string par_warning(const Run& run, const vm::Schedule& plan) const;

    std::vector<std::string> authors_;
    std::size_t shown_ = 0;
    WinAdvisor* advisor_;
    Wish wish_ = Wish::Nothing;
    std::uint64_t asked_at_ = 0;
    mutable Nudge nudge_;
    bool assisted_ = false;
    bool aims_at_an_outcome_ = false;
};

}  // namespace interleave::game
