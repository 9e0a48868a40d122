#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lang/limits.hpp"
#include "native/object.hpp"
#include "native/timing.hpp"
#include "sync/sync.hpp"
#include "vm/machine.hpp"

namespace interleave::native {

/// What stands behind a level's mutexes and spinlocks.
enum class LockKind : std::uint8_t { AsWritten, TestAndSet, Backoff, Ticket, Sleeping, Fifo };

/// One element of a variable, alone on its cache line.
struct alignas(kCacheLine) Cell {
    std::atomic<Word> value{0};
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
    [[nodiscard]] std::size_t cell_count() const { return cells_.size(); }
    [[nodiscard]] std::size_t first_cell(VariableId variable) const {
        return first_cells_[index_of(variable)];
    }
    [[nodiscard]] Cell& cell(std::size_t number) { return cells_[number]; }
    [[nodiscard]] Presence& presence(ThreadId thread) { return presences_[index_of(thread)]; }
    /// Where a thread is while in `sleep()`.
    [[nodiscard]] sync::Condition& bed(ThreadId thread) { return beds_[index_of(thread)]; }
    /// See VariablePlan.
    [[nodiscard]] sync::Spinlock& step_lock() { return step_lock_; }

private:
    void make_object(Object& object, const lang::Variable& variable, Word start) const;

    const vm::Machine& machine_;
    WorldOptions options_;
    std::vector<std::size_t> first_cells_;
    std::vector<Cell> cells_;
    std::vector<Presence> presences_;
    std::vector<sync::Condition> beds_;
    alignas(kCacheLine) sync::Spinlock step_lock_;
};

}  // namespace interleave::native
