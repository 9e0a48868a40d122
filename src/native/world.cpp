#include "native/world.hpp"

#include <algorithm>

namespace interleave::native {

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
