#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vm/machine.hpp"

namespace interleave::native {

/// What real threads must do to keep the language's promises about one variable. The hardware has
/// no step that touches several locations, so those steps share a lock with the accesses that
/// could otherwise fall in the middle of them. All other accesses are left alone.
struct VariablePlan {
    bool loads_take_lock = false;
    bool stores_take_lock = false;
    /// The invariants to check after a change.
    std::vector<const lang::Routine*> invariants;
};

/// How a program will run on real threads, worked out once.
struct Plan {
    explicit Plan(const vm::Machine& machine);

    std::vector<VariablePlan> variables;
    /// The threads that run from the start; the rest are slots for those that are created.
    vm::ThreadSet declared;
    /// Some thread that the program waits for can never finish.
    bool endless = false;
    /// One thread may end them all.
    bool exits = false;
    /// Threads are created, joined or ended by others, so none can simply run its code again.
    bool has_lifetimes = false;
    bool has_locks = false;
    /// Why it cannot run freely on real threads, if it cannot.
    std::optional<std::string> refusal;
    /// What is emulated, and what to expect on this computer.
    std::vector<std::string> notes;
};

}  // namespace interleave::native
