#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "game/causes/what_if.hpp"

namespace interleave::game {

/// Something that the scheduler decided, and could have decided otherwise.
struct Decision {
    Alteration change;
    /// The run, and then what some thread would have done next if `second` never came to pass.
    std::shared_ptr<const History> history;
    /// For an ordering: the two accesses, in that history, as they came.
    const Access* first = nullptr;
    const Access* second = nullptr;
    /// The run with it changed, which does not fail in the same way.
    vm::Schedule escape;
};

struct Diagnosis {
    Breakdown failure;
    /// The run as it was.
    std::shared_ptr<const History> history;
    /// At most two. None if no change that was tried helps.
    std::vector<Decision> decisions;
    /// It takes both changes to escape; otherwise either will do.
    bool needs_both = false;
    /// UntilChanged if the escape also takes a kinder order after the change.
    Loyalty loyalty = Loyalty::ToTheEnd;
};

/// Works back from a failure, through the write that each read saw, to the orderings that it rests
/// on. Each is then put to the test of playing the run with it reversed. `kind` must hold at the
/// cursor, by way of `loop` for a cycle, and not be a data race. It refers to the run's machine.
[[nodiscard]] Diagnosis diagnose(const Run& run, vm::FindingKind kind,
                                 const std::optional<Loop>& loop);

}  // namespace interleave::game
