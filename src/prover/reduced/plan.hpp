#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "prover/folding/independence.hpp"
#include "prover/reduced/codec.hpp"
#include "prover/traces/finding_log.hpp"

namespace interleave::prover {

/// What one reduced search is for.
struct SearchPlan {
    FoldRules rules;
    Symmetry symmetry = Symmetry::None;
    Limits limits;
    /// With more states than this yet to be expanded, it ends as at the limit on states.
    std::size_t widest = SIZE_MAX;
    Route route = Route::Any;

    // These need `rules.keeps_fairness`.
    vm::FindingSet cycles;
    bool overtaking = false;
    /// Once those cycles are found, and waiting is seen to have no bound, it ends as if complete.
    bool stops_when_answered = false;

    /// It may first be tried with trust in hand-overs. That is not for `rules.keeps_fairness`.
    bool tries_hand_overs = false;
    /// Needs `rules.keeps_rests`; see CycleScreen.
    bool screens_cycles = false;
    /// Called with the work done, each time that it has doubled. False gives up.
    std::function<bool(std::uint64_t)> at_milestone;
};

/// Short cuts that a search found this program not to allow.
struct Lessons {
    /// See block_names.hpp.
    bool may_rename_blocks = true;
    /// See FoldRules.
    bool keeps_last_step = false;
    /// See CycleScreen.
    bool keeps_edges = false;
    /// Those that are not to be taken for twins.
    vm::ThreadSet apart;
    /// How many searches have left out a thread that then turned out to be a rival.
    int late_rivals = 0;
};

struct SearchResult {
    /// With no findings: those go to the log.
    Report report;
    /// Of livelock and starvation, those that it could not rule out.
    vm::FindingSet possible_cycles;
};

}  // namespace interleave::prover
