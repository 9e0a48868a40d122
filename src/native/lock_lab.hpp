#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <stop_token>
#include <string_view>

#include "native/trials.hpp"

/// The same level over each lock of the library.
namespace interleave::native {

struct LockInfo {
    LockKind kind;
    std::string_view id;
    std::string_view name;
    std::string_view traits;
};

constexpr auto kLocks = std::to_array<LockInfo>({
    {LockKind::TestAndSet, "tas", "Test-and-set", "spins, barging"},
    {LockKind::Backoff, "backoff", "Back-off", "spins, barging"},
    {LockKind::Ticket, "ticket", "Ticket", "spins, FIFO"},
    {LockKind::Sleeping, "mutex", "Adaptive mutex", "sleeps, barging"},
    {LockKind::Fifo, "fifo", "FIFO semaphore", "sleeps, FIFO"},
});

struct LockMeasurement {
    LockInfo lock;
    double acquisitions_per_second = 0;
    /// CPU time over wall time: 2 is two cores kept busy.
    double cores_busy = 0;
    /// Jain's index over the threads that lock: 1 if all got equal shares, 1/n if one got all.
    double fairness = 0;
    Seconds longest_wait{};
    /// Times the level deadlocked or failed, and was started again.
    std::uint64_t restarts = 0;
};

/// Runs the level for `budget` with this lock behind every mutex and spinlock, each held for
/// `extra_hold` beyond what the code takes. Threads that end start again; nothing is checked.
[[nodiscard]] LockMeasurement measure_lock(const vm::Machine& machine, const Plan& plan,
                                           const LockInfo& lock, Seconds budget,
                                           std::chrono::nanoseconds extra_hold,
                                           const std::stop_token& stop);

}  // namespace interleave::native
