#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "game/repair/work.hpp"

namespace interleave::game {

/// One kind of deed that a repair must keep, in order with the thread's milestones. Different
/// strands may be reordered freely.
struct Strand {
    Deed::Kind kind = Deed::Kind::Milestone;
    /// Of writes, and of operations on objects.
    std::optional<PartId> part{};
    /// Of creations: the original's function.
    Word start = 0;

    auto operator<=>(const Strand&) const = default;
};

/// A deed of the repair's, in the original's terms.
struct Act {
    Strand strand;
    const lang::Op* op = nullptr;
    std::optional<Atlas::Cell> cell{};
    Word value = 0;
    /// The original need not do it too.
    bool is_extra = false;
    /// See find_live_values.
    bool is_live = false;
    /// Of an assertion: the cells that it ever reads.
    std::span<const Spot> read{};
};

/// A thread of the original, played beside that of the repair on the values that the repair sees.
/// It never waits for an object, and knows nothing of flags that are the repairer's to replace, so
/// it may be in several places at once. Nor does it know its argument, or what `malloc` gives: an
/// access through such a pointer is tried on each cell that it could be.
class Shadow {
public:
    /// Empty where it cannot know.
    using Frame = std::vector<std::optional<Word>>;
    struct Place {
        lang::Pc pc = 0;
        Frame frame;
        /// Of calls that are not expanded in place.
        std::vector<std::pair<lang::Pc, Frame>> callers{};
        /// Writes of the repair that it has yet to pass. Assertions are not made ahead of those.
        int writes_ahead = 0;

        auto operator<=>(const Place&) const = default;
    };
    using Places = std::set<Place>;

    /// `thread` is the repair's.
    Shadow(const Work& work, const Role& role, Strand strand, const lang::Program& repaired,
           ThreadId thread)
        : work_(work), role_(role), strand_(strand), repaired_(repaired), thread_(thread) {}

    [[nodiscard]] Strand strand() const { return strand_; }
    [[nodiscard]] Places start() const;
    /// Adds wherever it can get to with no deed of its strand. False if that is too many to follow.
    [[nodiscard]] bool look(Places& places, const Sight& sight) const;
    /// Whether the act is one that it must have a match for, or may.
    [[nodiscard]] bool follows(Strand strand, const lang::Op* op) const;
    /// Where it is after matching the act. Nowhere, if it cannot.
    [[nodiscard]] Places after(const Places& places, const Act& act, const Sight& sight) const;
    /// Call when the repair has written to that part.
    void note_write(Places& places, PartId part) const;
    /// Whether running the op could be a deed of its strand.
    [[nodiscard]] bool stops_at(const lang::Op& op) const;
    [[nodiscard]] const lang::Op& op_at(const Place& place) const {
        return role_.code.ops[place.pc];
    }
    /// What the op there would leave in the cell, if it can tell.
    [[nodiscard]] std::optional<Word> value_written(const Place& place, const Seen* cell) const;

private:
    /// Whether what comes of the op can depend on the repair. No other place need be kept.
    [[nodiscard]] bool rests_at(const lang::Op& op) const;
    [[nodiscard]] std::optional<Spot> target_of(const Place& place) const;
    [[nodiscard]] Place aimed_at(Place place, Spot spot) const;
    [[nodiscard]] Place moved(Place place, lang::Pc pc, std::optional<Word> result = {}) const;
    void step(Place place, const Sight& sight, std::vector<Place>& into) const;
    void step_privately(Place place, std::vector<Place>& into) const;
    void step_in_memory(const Place& place, const Sight& sight, std::vector<Place>& into) const;
    void step_on(const Place& place, const Seen& cell, std::vector<Place>& into) const;
    [[nodiscard]] bool matches(const Place& place, const Act& act, const Sight& sight) const;
    void pass_merged_assertions(const Place& from, const Act& act, const Sight& sight,
                                Places& into) const;

    const Work& work_;
    const Role& role_;
    Strand strand_;
    const lang::Program& repaired_;
    ThreadId thread_;
};

/// Whether a thread that stands at the op is as good as finished.
[[nodiscard]] inline bool is_last(const lang::Op& op) {
    return op.code == lang::OpCode::End || op.code == lang::OpCode::Exit;
}

}  // namespace interleave::game
