#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lang/program/program.hpp"
#include "native/interpret/holds.hpp"
#include "native/timing.hpp"
#include "sync/gates.hpp"
#include "sync/spinlock.hpp"
#include "vm/finding.hpp"

namespace interleave::native {

/// Which of the program's threads exist, and what they returned.
class ThreadTable {
public:
    /// A value, unless there is a cause.
    struct Answer {
        Word value = 0;
        vm::Cause cause = vm::Cause::None;
    };

    explicit ThreadTable(const lang::Program& program)
        : program_(program), slots_(program.threads.size()) {}

    /// Only while no thread runs.
    void reset();

    /// Gives a `pthread_t` for the first vacant slot for that function: `id`, unless that is zero.
    [[nodiscard]] Answer reserve(Word function, Word id);
    /// The thread is to stand in for `patron`, with its locks. Joining it gives them back.
    void lend(ThreadId thread, ThreadId patron, Holds holds);
    /// Sets the locks that a new thread starts with, and gives its persona.
    [[nodiscard]] ThreadId begin(ThreadId thread, Holds& holds);
    /// Of a thread that is running.
    [[nodiscard]] Word serial_of(ThreadId thread) const {
        return index_of(thread) < slots_.size() ? slots_[index_of(thread)].serial : 0;
    }
    /// Gives what the thread returned; empty if the limit came first.
    [[nodiscard]] std::optional<Answer> join(Word id, const sync::Limit& limit, Holds& holds);
    [[nodiscard]] vm::Cause detach(Word id);
    void end(ThreadId thread, Word result, Holds& holds);

private:
    enum class Life : std::uint8_t { Vacant, Joinable, Detached, Ended };
    struct alignas(kCacheLine) Slot {
        Life life = Life::Vacant;
        Word result = 0;
        Word serial = 0;
        Word next_serial = 0;
        std::optional<ThreadId> patron;
        Holds lent;
        /// Set unless it is Joinable.
        sync::Event needs_no_wait;
    };

    /// Null if it cannot be joined or detached.
    [[nodiscard]] Slot* find(Word id);

    const lang::Program& program_;
    std::vector<Slot> slots_;
    alignas(kCacheLine) sync::Spinlock lock_;
};

}  // namespace interleave::native
