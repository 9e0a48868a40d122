#pragma once

#include <atomic>
#include <cstdint>

#include "sync/wait.hpp"

/// Objects at which threads wait for something to have happened.
namespace interleave::sync {

/// Stays set until it is reset. A waiter passes only if it looks while the event is set.
class Event {
public:
    explicit Event(bool is_set = false) : state_(is_set ? kSet : 0) {}

    void set();
    void reset() { state_.fetch_and(~kSet, std::memory_order_acq_rel); }
    [[nodiscard]] bool is_set() const {
        return (state_.load(std::memory_order_acquire) & kSet) != 0;
    }
    bool wait(const Limit& limit = {});

private:
    static constexpr std::uint32_t kSet = 2;

    os::WaitWord state_;
};

/// Counts down once; waiters pass at zero.
class Latch {
public:
    explicit Latch(std::int32_t count) : state_(static_cast<std::uint32_t>(count) * kOne) {}

    /// False, with no change, if it was already at zero.
    bool count_down();
    [[nodiscard]] bool try_wait() const { return state_.load(std::memory_order_acquire) < kOne; }
    bool wait(const Limit& limit = {});

private:
    static constexpr std::uint32_t kOne = 2;

    os::WaitWord state_;
};

/// The n-th arrival releases all n, and it is ready for the next round.
class Barrier {
public:
    enum class Arrival : std::uint8_t { GaveUp, Waited, Last };

    explicit Barrier(std::uint16_t parties) : parties_(parties) {}

    /// A thread that gives up no longer counts as having arrived.
    bool arrive_and_wait(const Limit& limit = {});
    /// The same, and tells one thread of each round that it was the last.
    Arrival arrive(const Limit& limit = {});
    [[nodiscard]] bool has_waiters() const {
        return state_.load(std::memory_order_acquire) % kRound >= kArrival;
    }

private:
    /// From the low bit: the sleepers' mark, 16 bits of arrivals, then the round.
    static constexpr std::uint32_t kArrival = 2;
    static constexpr std::uint32_t kRound = 1U << 17U;

    os::WaitWord state_{0};
    std::uint32_t parties_;
};

}  // namespace interleave::sync
