#pragma once

#include <cstdint>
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
    /// In the order of FindingKind.
    [[nodiscard]] const std::vector<Finding>& findings() const { return findings_; }

    void add(Finding finding, Route route);

private:
    const vm::Machine& machine_;
    const Request& request_;
    vm::FindingSet kinds_;
    std::vector<Finding> findings_;
};

}  // namespace interleave::prover
