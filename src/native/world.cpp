#include "native/world.hpp"

#include <algorithm>

namespace interleave::native {

using lang::Type;

World::World(const vm::Machine& machine, WorldOptions options)
    : machine_(machine),
      options_(options),
      presences_(machine.thread_count() + 1),
      beds_(machine.thread_count() + 1) {
    std::size_t count = 0;
    for (const lang::Variable& variable : machine.program().variables) {
        first_cells_.push_back(count);
        count += variable.length();
    }
    cells_ = std::vector<Cell>(count);
    reset();
}

void World::make_lock(Object& object, Type type) const {
    LockKind kind = options_.locks;
    if (kind == LockKind::AsWritten)
        kind = type == Type::Spinlock ? LockKind::Backoff : LockKind::Sleeping;
    switch (kind) {
        case LockKind::TestAndSet: object.emplace<sync::TasSpinlock>(); break;
        case LockKind::Backoff: object.emplace<sync::Spinlock>(); break;
        case LockKind::Ticket: object.emplace<sync::TicketSpinlock>(); break;
        case LockKind::Fifo: object.emplace<FifoLock>(); break;
        default: object.emplace<sync::Mutex>(); break;
    }
}

void World::make_object(Object& object, const lang::Variable& variable, Word start) const {
    switch (variable.type) {
        case Type::Semaphore:
            if (variable.qualifiers.weak && !options_.scripted) {
                object.emplace<sync::WeakSemaphore>(start);
            } else {
                object.emplace<sync::Semaphore>(start);
            }
            break;
        case Type::Monitor:
            switch (variable.discipline) {
                case lang::Discipline::Mesa: object.emplace<sync::MesaMonitor>(); break;
                case lang::Discipline::Hoare: object.emplace<sync::HoareMonitor>(); break;
                case lang::Discipline::Hansen: object.emplace<sync::HansenMonitor>(); break;
            }
            break;
        case Type::Condition: object.emplace<sync::Condition>(); break;
        case Type::RwLock: object.emplace<sync::ReaderFirstRwLock>(); break;
        // Any size beyond the number of threads behaves the same: it never opens.
        case Type::Barrier:
            object.emplace<sync::Barrier>(
                static_cast<std::uint16_t>(std::min(start, Word{UINT16_MAX})));
            break;
        case Type::Event: object.emplace<sync::Event>(start != 0); break;
        case Type::Latch: object.emplace<sync::Latch>(start); break;
        case Type::Channel:
            object.emplace<sync::Channel<Word>>(static_cast<std::size_t>(start));
            break;
        case Type::Queue: object.emplace<UnsafeQueue>(); break;
        default: make_lock(object, variable.type); break;
    }
}

void World::reset() {
    Cell* cell = cells_.data();
    for (const lang::Variable& variable : machine_.program().variables) {
        for (const Word start : variable.initial) {
            if (is_object(variable.type)) make_object(cell->object, variable, start);
            (cell++)->value.store(start, std::memory_order_relaxed);
        }
    }
    for (Presence& presence : presences_) {
        for (std::size_t i = 0; i < 2 * machine_.program().sections.size(); ++i) {
            presence.crossings[i].store(0, std::memory_order_relaxed);
        }
    }
}

void World::warm() const {
    constexpr std::size_t kMostWorthWarming = 32;
    for (std::size_t i = 0; i < std::min(cells_.size(), kMostWorthWarming); ++i) {
        (void)cells_[i].value.load(std::memory_order_relaxed);
    }
}

void World::read_outcome(vm::Outcome& into) const {
    into.clear();
    const Cell* cell = cells_.data();
    for (const lang::Variable& variable : machine_.program().variables) {
        for (std::size_t i = 0; variable.in_outcome() && i < variable.length(); ++i) {
            into.push_back(cell[i].value.load(std::memory_order_relaxed));
        }
        cell += variable.length();
    }
}

}  // namespace interleave::native
