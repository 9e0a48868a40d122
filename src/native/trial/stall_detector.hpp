#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "native/interpret/holds.hpp"
#include "sync/spinlock.hpp"
#include "vm/state.hpp"

namespace interleave::native {

/// Tells, without any time-out, when real threads can get no further. Threads report to it only
/// as they fall asleep, finish, or find that they are going round in circles.
///
/// Deadlock: every unfinished thread is inside a sleep whose condition still holds. None can leave
/// without first reporting here, so nothing can change.
///
/// Livelock: the same, but some spin. Each spinner must then go round once more, changing nothing,
/// after the last report of any kind. It will do the same for ever.
///
/// Threads locked out for good are a deadlock too, whatever the rest are doing. And if all that
/// sleep are daemons, the trial has simply ended.
class StallDetector {
public:
    enum class Verdict : std::uint8_t {
        None,
        Deadlock,
        Livelock,
        OnlyDaemonsLeft,
        /// A deadlock only because an object was destroyed just as a thread began to wait for it.
        ObjectGone
    };

    /// What a thread that has stopped holds, and what it has stopped at. It stays so until
    /// the thread reports again.
    struct Locks {
        const Holds* holds = nullptr;
        const Object* awaited = nullptr;
        bool wants_to_lock = false;
        bool wants_to_read = false;
        /// The one that it joins.
        vm::ThreadSet joins{};
        bool holds_permit = false;
        bool wants_permit_as_lock = false;
    };
    using Epoch = std::uint64_t;

    /// `declared` are those that run from the start.
    StallDetector(std::size_t threads, vm::ThreadSet declared, vm::ThreadSet daemons)
        : threads_(threads), declared_(declared), daemons_(daemons) {}

    /// Only while no thread runs.
    void reset();

    // Each gives the verdict, if this report completes one.
    [[nodiscard]] Verdict asleep(ThreadId thread, const sync::Sleep& sleep, const Locks& locks);
    [[nodiscard]] Verdict finished(ThreadId thread, const Locks& locks);
    /// The thread went round a loop to the same place and changed nothing. `began` is the epoch
    /// from before that lap.
    [[nodiscard]] Verdict circled(ThreadId thread, Epoch began);
    void active(ThreadId thread);
    /// Its creator reports this, maybe before the last thread of that slot has reported its end.
    void created(ThreadId thread);

    /// `main` has only sleeping, printing and ending left; see vm::left_by_main.
    [[nodiscard]] Verdict main_winds_down(const Locks& locks);
    /// Whether any but this one is at work.
    [[nodiscard]] bool has_company(ThreadId thread);
    [[nodiscard]] Epoch epoch() const { return epoch_.load(std::memory_order_acquire); }

private:
    enum class Doing : std::uint8_t { Working, Sleeping, Spinning, Finished };
    struct Entry {
        Doing doing = Doing::Working;
        sync::Sleep sleep;
        Epoch confirmed = 0;
        Locks locks;
        /// How often it has yet to finish.
        int lives = 0;
    };

    void change(ThreadId thread, Doing doing);
    [[nodiscard]] Verdict verdict() const;
    [[nodiscard]] Verdict deadlock() const;
    [[nodiscard]] bool any_locked_out() const;
    [[nodiscard]] bool are_left_in_deadlock() const;

    sync::Spinlock lock_;
    std::atomic<Epoch> epoch_{1};
    std::vector<Entry> threads_;
    vm::ThreadSet declared_;
    vm::ThreadSet daemons_;
    /// What `main` holds, once it winds down.
    std::optional<Locks> idle_main_;
    bool any_ended_ = false;
};

}  // namespace interleave::native
