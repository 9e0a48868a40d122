#pragma once

#include <cstddef>
#include <cstdint>

#include "prover/folding/folder.hpp"
#include "prover/traces/finding_log.hpp"

namespace interleave::prover {

/// Plays seeded schedules of the kinds that tend to show a bug. It proves nothing, but it goes deep
/// at once; and what it sees of who shares what spares a search from starting again.
class Hunt {
public:
    Hunt(const vm::Machine& machine, const Request& request, FindingLog& log)
        : machine_(machine), request_(request), log_(log) {}

    // Each call spends about `work` micro-ops, on schedules that have not been tried.
    /// Few preemptions, threads in step, and plain chance. A run that will end is let go on to
    /// `work_per_run`.
    void for_failures(Sharing& sharing, std::uint64_t work, std::uint64_t work_per_run);
    /// Turns in a fixed order, one thread being slighted, until a state comes round again. It
    /// ends once it has those kinds.
    void for_cycles(Sharing& sharing, std::uint64_t work, vm::FindingSet kinds);

private:
    [[nodiscard]] bool is_over() const {
        return log_.has_enough() || request_.limits.stop.stop_requested();
    }

    const vm::Machine& machine_;
    const Request& request_;
    FindingLog& log_;
    std::uint32_t failure_runs_ = 0;
    std::uint32_t cycle_runs_ = 0;
    /// In strides. The first run, with no preemption, finds it out.
    std::size_t longest_run_ = SIZE_MAX;
};

}  // namespace interleave::prover
