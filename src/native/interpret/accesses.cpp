// Loads, stores, atomics and transactions on real memory.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "native/interpret/interpreter.hpp"
#include "vm/private_ops.hpp"

namespace interleave::native {

using lang::Op;
using lang::OpCode;

namespace {

/// Whether the hardware's own addition leaves what the op would.
bool is_plain_addition(const Op& op) {
    return (op.operation == lang::Operator::Add || op.operation == lang::Operator::Subtract) &&
           op.scalar != lang::Scalar::Bool && !is_floating(op.scalar) && !is_floating(op.a.scalar);
}

}  // namespace

std::optional<Location> Interpreter::locate(const lang::Place& place, lang::Scalar scalar,
                                            bool writes) {
    const lang::Variable& variable = program_.variable(place.variable);
    if (!variable.is_indirect) {
        const auto element = static_cast<std::uint64_t>(argument(place.index));
        if (element < variable.length())
            return world_.location(place.variable, static_cast<std::size_t>(element));
        fail(vm::Cause::IndexOutOfRange);
        return std::nullopt;
    }
    const Word pointer = lang::advanced(argument(place.index), place.offset, 1);
    const auto [storage, offset, cause] = world_.blocks().reach(pointer, size_of(scalar), writes);
    if (cause == vm::Cause::None) return storage->location(offset, pointer, scalar);
    fail(cause);
    return std::nullopt;
}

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
            op.target.index.in_frame() || op.order != lang::Order::Plain)
            continue;
        const VariablePlan& plan = plan_.variables[index_of(op.target.variable)];
        const bool stores = op.code == OpCode::Store;
        // Only globals and strings never move.
        const lang::Site* site = program_.variable(op.target.variable).is_indirect
                                     ? program_.find_site(lang::block_of(op.target.index.value))
                                     : nullptr;
        if (site != nullptr && site->kind > lang::Site::Kind::Global) continue;
        const std::optional<Location> at = locate(op.target, op.scalar, stores);
        if (!at || plan.stores_take_lock || !plan.invariants.empty()) continue;
        const lang::Operand& value = stores ? op.a : op.result;
        bare_[pc] = {
            at->address, value.in_frame() ? frame_.data() + value.value : &bare_[pc].constant,
            value.value, at->scalar,
            stores,      op.next};
    }
    cause_ = vm::Cause::None;
}

// A load overtakes a store only if it follows within about the time that a cache line takes to
// change cores, some tens of nanoseconds. The general path is too slow for that.
Flow Interpreter::run_bare_accesses() {
    const BareAccess* const table = bare_.data();
    bool stored = false;
    for (const BareAccess* access = table + pc_;; access = table + access->next) {
        if (access->stores) {
            store_to({access->address, 0, access->scalar}, *access->value);
            stored = true;
        } else {
            *access->value = load_from({access->address, 0, access->scalar});
        }
        if (table + access->next > access && table[access->next].address != nullptr &&
            is_bare_now(table[access->next]))
            continue;
        pc_ = access->next;
        had_effect_ = had_effect_ || stored;
        return Flow::Next;
    }
}

Flow Interpreter::load(const Op& op, const Location& at) {
    if (pinned_ && pinned_->at.name == at.name && pinned_->at.scalar == at.scalar)
        return done(op, pinned_->value);

    const std::unique_lock guard =
        lock_if(plan_.variables[index_of(op.target.variable)].loads_take_lock);
    // The compiler writes an acquiring load as a relaxed one, since the model keeps loads in order.
    vm::Contents seen = op.order == lang::Order::Plain ? load_contents(at)
                        : op.order == lang::Order::SequentiallyConsistent
                            ? load_contents<__ATOMIC_SEQ_CST>(at)
                            : load_contents<__ATOMIC_ACQUIRE>(at);
    if (role_ == Role::Scripted) seen = identity->buffer.seen_at(at, seen);
    const std::optional<Word> value =
        seen.unwritten == 0 ? seen.bits : partial_values_.pack(seen, size_of(at.scalar));
    if (!value) return fail(vm::Cause::MemoryFull);
    if (op.glued && role_ == Role::Racing && !holds_step_lock_) pinned_ = {at, *value};
    return done(op, *value);
}

Flow Interpreter::store(const Op& op, const Location& at) {
    const Word value = argument(op.a);
    had_effect_ = true;
    const vm::Contents contents = partial_values_.unpack(value);
    if (contents.unwritten != 0) world_.has_spread_unwritten().store(true);
    if (role_ == Role::Scripted && !op.glued && !op.drains &&
        world_.machine().memory().delays_stores() &&
        !(lang::is_pointer(at.name) &&
          program_.site(site_of(lang::block_of(at.name))).is_private)) {
        identity->buffer.add(at, contents);
        return done(op);
    }
    const std::unique_lock guard = lock_for_change(op.target.variable);
    switch (op.order) {
        case lang::Order::SequentiallyConsistent:
            store_contents<__ATOMIC_SEQ_CST>(at, contents);
            break;
        case lang::Order::Release: store_contents<__ATOMIC_RELEASE>(at, contents); break;
        default: store_contents(at, contents);
    }
    done(op);
    return after_change(op.target.variable, Logged{at, value});
}

Flow Interpreter::update(const Op& op, const Location& at) {
    const std::unique_lock guard = lock_for_change(op.target.variable);
    const auto updated = [&](Word old) { return vm::updated_value(op, frame_.data(), old); };
    Word old = at.marks_at != 0 && load_from(at.marks()) != 0 ? load_contents(at).value() : 0;
    if (lang::is_unwritten(old) || vm::unwritten_input(op, frame_.data()) != 0) {
        if (op.code == OpCode::CompareAndSwap &&
            (lang::is_unwritten(old) || lang::is_unwritten(argument(op.a))))
            return fail(vm::Cause::Unwritten);
        // No instruction changes the marks too, so this alone is not atomic.
        old = load_contents(at).value();
        world_.has_spread_unwritten().store(true);
        store_contents<__ATOMIC_SEQ_CST>(at, partial_values_.unpack(updated(old)));
    } else if (op.code == OpCode::CompareAndSwap) {
        old = compare_and_swap_at(at, argument(op.a), argument(op.b));
    } else if (op.code != OpCode::FetchAdd) {
        old = exchange_at(at, updated(0));
    } else if (is_plain_addition(op)) {
        const auto amount = static_cast<std::uint64_t>(argument(op.a));
        old = add_at(at,
                     static_cast<Word>(op.operation == lang::Operator::Add ? amount : 0 - amount));
    } else {
        old = load_from(at);
        for (Word expected = ~old; expected != old;) {
            expected = old;
            old = compare_and_swap_at(at, expected, updated(expected));
        }
    }
    const Word value = updated(old);
    done(op, old);
    if (value == old) return Flow::Next;
    had_effect_ = true;
    return after_change(op.target.variable, Logged{at, value});
}

bool Interpreter::roll_back_if_stale(const Op& op) {
    const bool stale = std::any_of(reads_.begin(), reads_.end(), [&](const Logged& read) {
        return load_from(read.at) != read.value;
    });
    if (!stale) return false;
    std::copy_n(frame_.begin() + op.b.value, op.extent, frame_.begin());
    pc_ = op.alternative;
    return true;
}

Flow Interpreter::run_transaction(const Op& op, const Location& at) {
    had_effect_ = true;
    if (op.code == OpCode::TransactionBegin) {
        reads_.clear();
        writes_.clear();
        std::copy_n(frame_.begin(), op.extent, frame_.begin() + op.b.value);
        return done(op);
    }
    const auto is_here = [&](const auto& entry) { return entry.at.name == at.name; };
    if (op.code == OpCode::TransactionStore) {
        std::erase_if(writes_, is_here);
        writes_.push_back({{at, argument(op.a)}, op.target.variable});
        return done(op);
    }
    const std::unique_lock guard = lock_if(true);
    if (roll_back_if_stale(op)) return Flow::Next;
    if (op.code == OpCode::TransactionLoad) {
        const auto written = std::find_if(writes_.begin(), writes_.end(), is_here);
        if (written != writes_.end()) return done(op, written->value);
        const Word value = load_from(at);
        if (std::none_of(reads_.begin(), reads_.end(), is_here)) reads_.push_back({at, value});
        return done(op, value);
    }
    for (const Written& write : writes_) {
        // A store to a block that has gone since is lost.
        if (!lang::is_pointer(write.at.name) || world_.blocks().find(write.at.name) != nullptr)
            store_to(write.at, write.value);
    }
    done(op);
    for (const Written& write : writes_) {
        if (after_change(write.variable, {}) == Flow::Failed) return Flow::Failed;
    }
    return Flow::Next;
}

}  // namespace interleave::native
