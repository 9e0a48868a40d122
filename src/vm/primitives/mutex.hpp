#pragma once

#include "vm/stepper.hpp"

/// Mutexes, recursive mutexes, spinlocks, and the way into a monitor. None has a queue.
/// Word 0: the tag of the owner. Word 1, if recursive: how many times it holds it.
namespace interleave::vm::mutex {

[[nodiscard]] inline ThreadSet owner(const View& view, Address lock) {
    return tagged(view[lock]);
}
[[nodiscard]] inline Word depth(const View& view, Address recursive_lock) {
    return view[recursive_lock + 1];
}
/// The owner, unless that is `thread` and its op may lock again.
[[nodiscard]] ThreadSet in_the_way(const View& view, ThreadId thread, Address lock);

/// At a held spinlock, this is one failed try.
void lock(Stepper& step, Address lock);
void try_lock(Stepper& step, Address lock);
void unlock(Stepper& step, Address lock);
/// Gives up every hold, for a wait on a condition, and returns how many there were. Fails and
/// gives nothing if the thread is not the owner.
[[nodiscard]] std::optional<Word> release_all(Stepper& step, const lang::Place& place,
                                              Address lock);

}  // namespace interleave::vm::mutex
