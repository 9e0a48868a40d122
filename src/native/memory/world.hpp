#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "lang/limits.hpp"
#include "native/memory/blocks.hpp"
#include "native/memory/console.hpp"
#include "native/memory/object_pool.hpp"
#include "native/memory/thread_table.hpp"
#include "native/timing.hpp"
#include "sync/sync.hpp"
#include "vm/machine.hpp"

namespace interleave::native {

/// What stands behind a level's mutexes and spinlocks.
enum class LockKind : std::uint8_t { AsWritten, TestAndSet, Backoff, Ticket, Sleeping, Fifo };

/// One element of a variable that has no address, alone on its cache line.
struct alignas(kCacheLine) Cell {
    /// The value and its marks; or an object's settings and starting count, as in a block.
    std::array<Word, 2> words{};
    /// The first in a program that has settings, else the second.
    ObjectPlace place{nullptr};
    Object object;
};

/// How often a thread has entered and left each section: odd while it is inside. Only that thread
/// writes it, with plain stores, so watching for overlap adds no fence.
struct alignas(kCacheLine) Presence {
    std::array<std::atomic<std::uint32_t>, 2 * lang::limits::kSections> crossings{};
};

struct WorldOptions {
    LockKind locks = LockKind::AsWritten;
    /// A script says who wakes, so weak semaphores must be able to hand over.
    bool scripted = false;
};

/// The shared memory and objects of one trial.
class World {
public:
    World(const vm::Machine& machine, WorldOptions options);

    /// Only while no thread runs.
    void reset();
    /// Pulls the variables into this core's cache, where a store must then wait for the others.
    void warm() const;
    void read_outcome(vm::Outcome& into) const;

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    /// Of an element that exists.
    [[nodiscard]] Location location(VariableId variable, std::size_t element) const {
        const Elements& elements = elements_[index_of(variable)];
        const std::size_t skipped = element * elements.stride;
        return {static_cast<std::byte*>(elements.first.address) + skipped,
                elements.first.name + static_cast<Word>(skipped), elements.first.scalar,
                elements.first.marks_at};
    }
    /// Of a variable that has no site.
    [[nodiscard]] Cell& cell(VariableId variable, std::size_t element) {
        return cells_[elements_[index_of(variable)].first_cell + element];
    }
    [[nodiscard]] Blocks& blocks() { return blocks_; }
    [[nodiscard]] Allowance& allowance() { return allowance_; }
    [[nodiscard]] ObjectPool& objects(ThreadId thread) { return pools_[index_of(thread)]; }
    [[nodiscard]] ThreadTable& threads() { return threads_; }
    [[nodiscard]] Console& console() { return console_; }
    [[nodiscard]] Presence& presence(ThreadId thread) { return presences_[index_of(thread)]; }
    /// Where a thread is while in `sleep()`.
    [[nodiscard]] sync::Condition& bed(ThreadId thread) { return beds_[index_of(thread)]; }
    /// See VariablePlan.
    [[nodiscard]] sync::Spinlock& step_lock() { return step_lock_; }
    /// Whether this trial has stored anything unwritten. Until then, a global's marks need no look.
    [[nodiscard]] std::atomic<bool>& has_spread_unwritten() { return has_spread_unwritten_; }

    void make_object(Object& object, const lang::Variable& variable, Word start) const;

private:
    /// Where those of one variable are, in cells or in its block.
    struct Elements {
        Location first;
        std::size_t stride = 0;
        std::size_t first_cell = 0;
    };

    void reset_variable(VariableId id);

    const vm::Machine& machine_;
    WorldOptions options_;
    std::vector<Elements> elements_;
    std::vector<Location> worth_warming_;
    std::vector<Cell> cells_;
    std::vector<Presence> presences_;
    std::vector<sync::Condition> beds_;
    std::deque<ObjectPool> pools_;
    std::atomic<bool> has_spread_unwritten_{false};
    alignas(kCacheLine) sync::Spinlock step_lock_;
    alignas(kCacheLine) Allowance allowance_;
    alignas(kCacheLine) Blocks blocks_;
    ThreadTable threads_;
    Console console_;
};

}  // namespace interleave::native
