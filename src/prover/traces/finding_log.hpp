#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "prover/check.hpp"

namespace interleave::prover {

/// Whether a trace is as direct as any, or may wander.
enum class Route : std::uint8_t { Shortest, Any };

/// The first finding of each kind, made fit to read and passed on as it comes.
class FindingLog {
public:
    FindingLog(const vm::Machine& machine, const Request& request)
        : machine_(machine), request_(request) {}

    [[nodiscard]] bool wants(vm::FindingKind kind) const {
        return !kinds_.contains(kind) && !has_enough();
    }
    [[nodiscard]] bool has_enough() const { return !(request_.stops_at & kinds_).empty(); }
    [[nodiscard]] vm::FindingSet kinds() const { return kinds_; }
    /// As in a Report.
    [[nodiscard]] const std::vector<Finding>& findings() const { return findings_; }
    [[nodiscard]] const Finding* find(vm::FindingKind kind) const {
        const auto found = std::ranges::find(findings_, kind, &Finding::kind);
        return found != findings_.end() ? &*found : nullptr;
    }

    void add(Finding finding, Route route);

    /// All the stages of a search add to them.
    Cautions cautions;

private:
    /// Adds what is found with no spurious wake-ups, up to a finding of that kind.
    void search_calmly(vm::FindingKind kind);
    void keep(Finding finding);
    const vm::Machine& machine_;
    const Request& request_;
    vm::FindingSet kinds_;
    std::vector<Finding> findings_;
    /// Whether that search was complete, once one has run to its end.
    std::optional<bool> is_calm_complete_;
};

}  // namespace interleave::prover
