#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "game/repair/behaviour.hpp"

namespace interleave::game {

/// One kind of deed that a repair must keep, in order with the thread's milestones. Different
/// strands may be reordered freely.
struct Strand {
    Deed::Kind kind = Deed::Kind::Milestone;
    /// Of writes and operations: the original's variable, if they have one.
    std::optional<VariableId> variable{};

    auto operator<=>(const Strand&) const = default;
};

/// The values of the cells that matter, by the original's addresses.
using Sight = std::map<vm::Address, Word>;

/// A thread of the original, played beside that of the repair on the values that the repair sees.
/// It never waits for an object, and knows nothing of flags that are the repairer's to replace, so
/// it may be in several places at once.
class Shadow {
public:
    struct Place {
        lang::Pc pc = 0;
        /// Empty where it cannot know.
        std::vector<std::optional<Word>> frame;
        /// Writes of the repair that it has yet to pass. Assertions are not made ahead of those.
        int writes_ahead = 0;

        auto operator<=>(const Place&) const = default;
    };
    using Places = std::set<Place>;

    /// `locked` are lines. The original must not be dynamic.
    Shadow(const vm::Machine& original, ThreadId thread, Strand strand,
           const std::set<VariableId>& work, const std::vector<int>& locked);

    [[nodiscard]] Places start() const;
    /// Adds wherever it can get to with no deed of its strand. False if that is too many to follow.
    [[nodiscard]] bool look(Places& places, const Sight& sight) const;
    /// Whether the repair's deed is one that it must have a match for, or may.
    [[nodiscard]] bool follows(Deed::Kind kind, const lang::Op* op,
                               std::optional<vm::Cell> cell) const;
    /// Where it is after matching that deed. `cell` is the original's. None, if it cannot.
    [[nodiscard]] Places after(const Places& places, const Deed& deed, std::optional<vm::Cell> cell,
                               const lang::Program& repaired, const Sight& sight) const;
    /// Call when the repair has written to that variable of the original's.
    void note_write(Places& places, VariableId variable) const;
    /// Whether running the op would be a deed of its strand, or the end.
    [[nodiscard]] bool stops_at(const lang::Op& op) const;
    [[nodiscard]] const lang::Op& op_at(const Place& place) const { return code_.ops[place.pc]; }
    /// What the op there would leave in its cell, if it can tell.
    [[nodiscard]] std::optional<Word> value_written(const Place& place, const Sight& sight) const;

private:
    [[nodiscard]] std::optional<vm::Address> target_of(const Place& place) const;
    [[nodiscard]] std::optional<Word> value_there(const Place& place, const Sight& sight) const;
    [[nodiscard]] Place moved(Place place, lang::Pc pc, std::optional<Word> result) const;
    void step(const Place& place, const Sight& sight, std::vector<Place>& into) const;
    void step_privately(Place place, std::vector<Place>& into) const;
    [[nodiscard]] bool matches(const Place& place, const Deed& deed, std::optional<vm::Cell> cell,
                               const lang::Program& repaired, const Sight& sight) const;

    const vm::Machine& original_;
    const lang::Routine& code_;
    Strand strand_;
    const std::set<VariableId>& work_;
    const std::vector<int>& locked_;
};

}  // namespace interleave::game
