#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lang/program/program.hpp"
#include "native/timing.hpp"
#include "sync/gates.hpp"
#include "sync/spinlock.hpp"
#include "vm/finding.hpp"

namespace interleave::native {

/// Which of the program's threads exist, and what they returned. A `pthread_t` is a thread's tag.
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

    /// Gives the tag of the first vacant slot for that function.
    [[nodiscard]] Answer reserve(Word function);
    /// Gives what the thread returned; empty if the limit came first.
    [[nodiscard]] std::optional<Answer> join(Word tag, const sync::Limit& limit);
    [[nodiscard]] vm::Cause detach(Word tag);
    void end(ThreadId thread, Word result);

private:
    enum class Life : std::uint8_t { Vacant, Joinable, Detached, Ended };
    struct alignas(kCacheLine) Slot {
        Life life = Life::Vacant;
        Word result = 0;
        /// Set unless it is Joinable.
        sync::Event needs_no_wait;
    };

    /// Null if it cannot be joined or detached.
    [[nodiscard]] Slot* find(Word tag);

    const lang::Program& program_;
    std::vector<Slot> slots_;
    alignas(kCacheLine) sync::Spinlock lock_;
};

}  // namespace interleave::native
