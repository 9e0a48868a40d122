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
    /// Some thread can never finish.
    bool endless = false;
    bool has_locks = false;
    /// Why it cannot run freely on real threads, if it cannot.
    std::optional<std::string> refusal;
    /// What is emulated, and what to expect on this computer.
    std::vector<std::string> notes;
};

}  // namespace interleave::native
