// Watching for two threads in conflicting sections, with plain loads and stores only.
//
// A thread reads its rivals' counters as it enters and again as it leaves. An odd counter, or one
// that moved in between, means that a rival was inside at the same time. Under a lock that works,
// the lock's own ordering keeps both from being seen.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "native/interpret/interpreter.hpp"

namespace interleave::native {
namespace {

/// Long enough for a store to reach another core, or an empty section could never be seen to
/// overlap.
constexpr std::uint64_t kLongestDwellNanoseconds = 500;

bool is_reading(std::size_t counter) {
    return counter % 2 == 1;
}

std::uint32_t sections_of_kind(const lang::Op& op, std::size_t counter) {
    return is_reading(counter) ? op.reading_sections : op.critical_sections;
}

bool is_inside(const lang::Op& op, std::size_t counter) {
    return (sections_of_kind(op, counter) >> counter / 2 & 1U) != 0;
}

void cross(std::atomic<std::uint32_t>& counter) {
    counter.store(counter.load(std::memory_order_relaxed) + 1, std::memory_order_release);
}

}  // namespace

std::optional<std::uint32_t> Interpreter::rival_crossings(std::size_t counter) {
    const std::size_t critical = counter - counter % 2;
    std::uint32_t total = 0;
    for (const ThreadId rival : world_.machine().threads() - vm::ThreadSet::of(self_)) {
        for (std::size_t theirs = critical;
             theirs <= (is_reading(counter) ? critical : critical + 1); ++theirs) {
            const std::uint32_t crossings =
                world_.presence(rival).crossings[theirs].load(std::memory_order_acquire);
            if (crossings % 2 == 1) return std::nullopt;
            total += crossings;
        }
    }
    return total;
}

Flow Interpreter::enter_section(const lang::Op& op) {
    done(op);
    const std::size_t counter = 2 * op.extent + (op.code == lang::OpCode::EnterReading ? 1 : 0);
    if (role_ == Role::Timing || is_inside(op, counter)) return Flow::Next;
    cross(world_.presence(self_).crossings[counter]);
    const std::optional<std::uint32_t> seen = rival_crossings(counter);
    if (!seen) return fail(vm::Cause::Overlap);
    seen_on_entry_[counter] = *seen;
    return Flow::Next;
}

Flow Interpreter::leave_section(const lang::Op& op) {
    done(op);
    if (role_ == Role::Timing) return Flow::Next;
    for (const std::size_t counter : {2 * op.extent, 2 * op.extent + 1}) {
        if (!is_inside(op, counter) || is_inside(this->op(), counter)) continue;
        if (role_ == Role::Racing) spin_for(random_ticks(kLongestDwellNanoseconds));
        if (rival_crossings(counter) != seen_on_entry_[counter]) return fail(vm::Cause::Overlap);
        cross(world_.presence(self_).crossings[counter]);
    }
    return Flow::Next;
}

}  // namespace interleave::native
