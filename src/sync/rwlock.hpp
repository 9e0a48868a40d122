#pragma once

#include <atomic>
#include <cstdint>

#include "sync/semaphore.hpp"

/// Reader-writer locks. They work with `std::scoped_lock` and `std::shared_lock`, and take up to
/// 32,767 readers and as many waiting writers.
namespace interleave::sync {

enum class Preference : std::uint8_t { Readers, Writers };

template <Preference kPreference>
class PreferringRwLock : public TimedLockable<PreferringRwLock<kPreference>> {
public:
    [[nodiscard]] bool try_lock() { return try_enter(kBlocksWriter, kWriter); }
    void lock() { (void)lock(Limit()); }
    [[nodiscard]] bool lock(const Limit& limit) { return try_lock() || wait_to_write(limit); }
    void unlock() {
        std::uint32_t alone = kWriter;
        if (!state_.compare_exchange_strong(alone, 0, std::memory_order_release,
                                            std::memory_order_relaxed))
            leave(kWriter);
    }

    [[nodiscard]] bool try_lock_shared() { return try_enter(kBlocksReader, kReader); }
    void lock_shared() { (void)lock_shared(Limit()); }
    [[nodiscard]] bool lock_shared(const Limit& limit) {
        return try_lock_shared() || wait_to_read(limit);
    }
    void unlock_shared() { leave(kReader); }

private:
    static constexpr std::uint32_t kReader = 1;
    static constexpr std::uint32_t kWaitingWriter = 1U << 15U;
    static constexpr std::uint32_t kWriter = 1U << 30U;
    static constexpr std::uint32_t kSleepers = 1U << 31U;
    static constexpr std::uint32_t kReaders = kWaitingWriter - 1;
    static constexpr std::uint32_t kWaitingWriters = kWriter - kWaitingWriter;
    static constexpr std::uint32_t kBlocksWriter = kWriter | kReaders;
    static constexpr std::uint32_t kBlocksReader =
        kWriter | (kPreference == Preference::Writers ? kWaitingWriters : 0);

    bool try_enter(std::uint32_t blockers, std::uint32_t change) {
        std::uint32_t state = state_.load(std::memory_order_relaxed);
        while ((state & blockers) == 0) {
            if (state_.compare_exchange_weak(state, state + change, std::memory_order_acquire,
                                             std::memory_order_relaxed))
                return true;
        }
        return false;
    }

    /// Wakes the sleepers unless other readers remain, and so nothing has changed for them.
    void leave(std::uint32_t share) {
        std::uint32_t state = state_.load(std::memory_order_relaxed);
        std::uint32_t next = 0;
        do {
            next = state - share;
            if (share != kReader || (next & kReaders) == 0) next &= ~kSleepers;
        } while (!state_.compare_exchange_weak(state, next, std::memory_order_release,
                                               std::memory_order_relaxed));
        if (((state ^ next) & kSleepers) != 0) os::wake_all(state_);
    }

    template <std::uint32_t kBlockers>
    bool wait_to_enter(std::uint32_t change, const Limit& limit) {
        const Sleep::Test blocked = [](std::uint32_t now, std::uint32_t) {
            return (now & kBlockers) != 0;
        };
        for (Patience patience(Patience::For::Lock); !try_enter(kBlockers, change);) {
            if (patience.pause()) continue;
            std::uint32_t state = state_.load(std::memory_order_relaxed);
            if (!blocked(state, 0) ||
                !state_.compare_exchange_weak(state, state | kSleepers, std::memory_order_relaxed))
                continue;
            if (!sleep_on({&state_, state | kSleepers, blocked}, limit)) return false;
        }
        return true;
    }

    bool wait_to_read(const Limit& limit) { return wait_to_enter<kBlocksReader>(kReader, limit); }

    bool wait_to_write(const Limit& limit) {
        if (kPreference == Preference::Readers) return wait_to_enter<kBlocksWriter>(kWriter, limit);
        state_.fetch_add(kWaitingWriter, std::memory_order_relaxed);
        if (wait_to_enter<kBlocksWriter>(kWriter - kWaitingWriter, limit)) return true;
        leave(kWaitingWriter);
        return false;
    }

    os::WaitWord state_{0};
};

/// A reader enters whenever no writer is inside. Writers can starve.
using ReaderFirstRwLock = PreferringRwLock<Preference::Readers>;
/// A waiting writer keeps new readers out. Readers can starve.
using WriterFirstRwLock = PreferringRwLock<Preference::Writers>;

/// In order of arrival, through a turnstile; readers next to each other in line still overlap.
class FairRwLock : public TimedLockable<FairRwLock> {
public:
    [[nodiscard]] bool try_lock() { return turnstile_.try_acquire() && pass(room_.try_lock()); }
    void lock() { (void)lock(Limit()); }
    [[nodiscard]] bool lock(const Limit& limit) {
        return turnstile_.acquire(limit) && pass(room_.lock(limit));
    }
    void unlock() { room_.unlock(); }

    [[nodiscard]] bool try_lock_shared() {
        return turnstile_.try_acquire() && pass(room_.try_lock_shared());
    }
    void lock_shared() { (void)lock_shared(Limit()); }
    [[nodiscard]] bool lock_shared(const Limit& limit) {
        return turnstile_.acquire(limit) && pass(room_.lock_shared(limit));
    }
    void unlock_shared() { room_.unlock_shared(); }

private:
    bool pass(bool entered) {
        turnstile_.release();
        return entered;
    }

    Semaphore turnstile_{1};
    ReaderFirstRwLock room_;
};

}  // namespace interleave::sync
