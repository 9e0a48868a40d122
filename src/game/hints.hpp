#pragma once

#include "game/coach.hpp"

namespace interleave::game {

/// The ladder of help: the author's hints, then which thread to move, then the whole way.
class Hints {
public:
    using Found = std::optional<std::set<vm::Outcome>>;
    enum class Rung : std::uint8_t { Author, Nudge, ShowMe, None };

    /// Without a coach, there are only the author's.
    Hints(std::vector<std::string> authors, Coach* coach)
        : authors_(std::move(authors)), coach_(coach) {}

    void set_coach(Coach* coach) { coach_ = coach; }
    [[nodiscard]] std::span<const std::string> shown() const {
        return std::span(authors_).first(shown_);
    }
    [[nodiscard]] Rung next_rung() const;
    void climb(const Play& play, const Found& found);
    /// "Can I still win from here?" It gives no move away, so it costs nothing.
    void ask_outlook(const Play& play, const Found& found);
    void cancel();
    /// Carries out "show me" once the coach has a plan.
    void update(Play& play, const Found& found);

    /// The coach's word on the present position, in Markdown; empty if it has none.
    [[nodiscard]] std::string advice_text(const Play& play) const;
    /// The last position from which the goal could be reached, if it no longer can.
    [[nodiscard]] std::optional<std::size_t> rewind_target() const;
    /// The prover has given moves away.
    [[nodiscard]] bool assisted() const { return assisted_; }
    void note_assisted() { assisted_ = true; }

private:
    enum class Wish : std::uint8_t { Nothing, Outlook, Nudge, ShowMe, Shown };

    void ask(Wish wish, const Play& play, const Found& found);

    std::vector<std::string> authors_;
    std::size_t shown_ = 0;
    Coach* coach_;
    Wish wish_ = Wish::Nothing;
    std::uint64_t asked_at_ = 0;
    bool assisted_ = false;
};

}  // namespace interleave::game
