#pragma once

#include <optional>
#include <vector>

#include "sync/spinlock.hpp"
#include "vm/finding.hpp"

namespace interleave::native {

/// Tells, without any time-out, when real threads can get no further. Threads report to it only
/// as they fall asleep, finish, or find that they are going round in circles.
///
/// Deadlock: every unfinished thread is inside a sleep whose condition still holds. None can leave
/// without first reporting here, so nothing can change.
///
/// Livelock: the same, but some spin. Each spinner must then go round once more, changing nothing,
/// after the last report of any kind. It will do the same for ever.
class StallDetector {
public:
    using Epoch = std::uint64_t;

    explicit StallDetector(std::size_t threads) : threads_(threads) {}

    /// Only while no thread runs.
    void reset();

    // Each gives the finding, if this report completes one.
    [[nodiscard]] std::optional<vm::FindingKind> asleep(ThreadId thread, const sync::Sleep& sleep);
    [[nodiscard]] std::optional<vm::FindingKind> finished(ThreadId thread);
    /// The thread went round a loop to the same place and changed nothing. `began` is the epoch
    /// from before that lap.
    [[nodiscard]] std::optional<vm::FindingKind> circled(ThreadId thread, Epoch began);
    void active(ThreadId thread);

    [[nodiscard]] Epoch epoch() const { return epoch_.load(std::memory_order_acquire); }

private:
    enum class Doing : std::uint8_t { Working, Sleeping, Spinning, Finished };
    struct Entry {
        Doing doing = Doing::Working;
        sync::Sleep sleep;
        Epoch confirmed = 0;
    };

    void change(ThreadId thread, Doing doing);
    [[nodiscard]] std::optional<vm::FindingKind> verdict() const;

    sync::Spinlock lock_;
    std::atomic<Epoch> epoch_{1};
    std::vector<Entry> threads_;
};

}  // namespace interleave::native
