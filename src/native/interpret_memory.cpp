// Loads, stores, atomics and transactions on real memory.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

#include "native/interpreter.hpp"
#include "vm/private_ops.hpp"

namespace interleave::native {

using lang::Op;
using lang::OpCode;

std::unique_lock<sync::Spinlock> Interpreter::lock_if(bool needed) {
    if (!needed || holds_step_lock_ || role_ >= Role::Scripted) return {};
    return std::unique_lock(world_.step_lock());
}

bool Interpreter::step_needs_lock() const {
    for (const Op* inner = &op() + 1; inner->glued; ++inner) {
        if (has_target(inner->code) &&
            plan_.variables[index_of(inner->target.variable)].stores_take_lock)
            return true;
    }
    return false;
}

Flow Interpreter::after_change(VariableId variable, std::optional<Logged> written) {
    const std::vector<const lang::Routine*>& watching =
        plan_.variables[index_of(variable)].invariants;
    if (watching.empty() || role_ != Role::Racing) return Flow::Next;
    if (holds_step_lock_) {
        changed_watched_.push_back(variable);
        return Flow::Next;
    }
    for (const lang::Routine* routine : watching) {
        const auto number = static_cast<std::size_t>(routine - program_.invariants.data());
        if (const vm::Cause cause = invariants_[number]->check_with(written);
            cause != vm::Cause::None)
            return fail(cause);
    }
    return Flow::Next;
}

void Interpreter::find_bare_accesses() {
    bare_.resize(code_.ops.size());
    for (std::size_t pc = 0; role_ < Role::Scripted && pc < bare_.size(); ++pc) {
        const Op& op = code_.ops[pc];
        if ((op.code != OpCode::Load && op.code != OpCode::Store) || op.glued ||
            op.target.index.in_frame())
            continue;
        const VariablePlan& plan = plan_.variables[index_of(op.target.variable)];
        const std::optional<std::size_t> cell = locate(op.target);
        if (!cell || plan.stores_take_lock || !plan.invariants.empty()) continue;
        const bool stores = op.code == OpCode::Store;
        const lang::Operand& value = stores ? op.a : op.result;
        bare_[pc] = {&world_.cell(*cell).value,
                     value.in_frame() ? frame_.data() + value.value : &bare_[pc].constant,
                     value.value, stores, op.next};
    }
}

// A load overtakes a store only if it follows within about the time that a cache line takes to
// change cores, some tens of nanoseconds. The general path is too slow for that.
Flow Interpreter::run_bare_accesses() {
    const BareAccess* const table = bare_.data();
    bool stored = false;
    for (const BareAccess* access = table + pc_;; access = table + access->next) {
        if (access->stores) {
            access->cell->store(*access->value, std::memory_order_relaxed);
            stored = true;
        } else {
            *access->value = access->cell->load(std::memory_order_relaxed);
        }
        if (table + access->next > access && table[access->next].cell != nullptr) continue;
        pc_ = access->next;
        had_effect_ = had_effect_ || stored;
        return Flow::Next;
    }
}

Flow Interpreter::load(const Op& op, std::size_t cell) {
    if (pinned_ && pinned_->cell == cell) return done(op, pinned_->value);
    for (auto pending = identity->buffer.rbegin(); pending != identity->buffer.rend(); ++pending) {
        if (pending->cell == cell) return done(op, pending->value);
    }
    const std::unique_lock guard =
        lock_if(plan_.variables[index_of(op.target.variable)].loads_take_lock);
    const Word value = world_.cell(cell).value.load(std::memory_order_relaxed);
    if (op.glued && role_ == Role::Racing && !holds_step_lock_) pinned_ = {cell, value};
    return done(op, value);
}

Flow Interpreter::store(const Op& op, std::size_t cell) {
    const Word value = argument(op.a);
    had_effect_ = true;
    if (role_ == Role::Scripted && !op.glued &&
        world_.machine().options().memory != vm::MemoryModel::Sc) {
        identity->buffer.push_back({cell, value});
        return done(op);
    }
    const std::unique_lock guard = lock_for_change(op.target.variable);
    world_.cell(cell).value.store(value, std::memory_order_relaxed);
    done(op);
    return after_change(op.target.variable, Logged{cell, value});
}

Flow Interpreter::update(const Op& op, std::size_t cell) {
    std::atomic<Word>& memory = world_.cell(cell).value;
    const std::unique_lock guard = lock_for_change(op.target.variable);
    Word old = argument(op.a);
    if (op.code == OpCode::CompareAndSwap) {
        memory.compare_exchange_strong(old, argument(op.b));
    } else if (op.code != OpCode::FetchAdd) {
        old = memory.exchange(vm::updated_value(op, frame_.data(), 0));
    } else {
        while (!memory.compare_exchange_weak(old, vm::updated_value(op, frame_.data(), old))) {
        }
    }
    const Word value = vm::updated_value(op, frame_.data(), old);
    done(op, old);
    if (value == old) return Flow::Next;
    had_effect_ = true;
    return after_change(op.target.variable, Logged{cell, value});
}

bool Interpreter::roll_back_if_stale(const Op& op) {
    const bool stale = std::any_of(reads_.begin(), reads_.end(), [&](const Logged& read) {
        return world_.cell(read.cell).value.load(std::memory_order_relaxed) != read.value;
    });
    if (!stale) return false;
    std::copy_n(frame_.begin() + op.b.value, op.extent, frame_.begin());
    pc_ = op.alternative;
    return true;
}

Flow Interpreter::run_transaction(const Op& op, std::size_t cell) {
    had_effect_ = true;
    if (op.code == OpCode::TransactionBegin) {
        reads_.clear();
        writes_.clear();
        std::copy_n(frame_.begin(), op.extent, frame_.begin() + op.b.value);
        return done(op);
    }
    const auto is_this_cell = [&](const auto& entry) { return entry.cell == cell; };
    if (op.code == OpCode::TransactionStore) {
        std::erase_if(writes_, is_this_cell);
        writes_.push_back({{cell, argument(op.a)}, op.target.variable});
        return done(op);
    }
    const std::unique_lock guard = lock_if(true);
    if (roll_back_if_stale(op)) return Flow::Next;
    if (op.code == OpCode::TransactionLoad) {
        const auto written = std::find_if(writes_.begin(), writes_.end(), is_this_cell);
        if (written != writes_.end()) return done(op, written->value);
        const Word value = world_.cell(cell).value.load(std::memory_order_relaxed);
        if (std::none_of(reads_.begin(), reads_.end(), is_this_cell))
            reads_.push_back({cell, value});
        return done(op, value);
    }
    for (const Written& write : writes_)
        world_.cell(write.cell).value.store(write.value, std::memory_order_relaxed);
    done(op);
    for (const Written& write : writes_) {
        if (after_change(write.variable, {}) == Flow::Failed) return Flow::Failed;
    }
    return Flow::Next;
}

}  // namespace interleave::native
