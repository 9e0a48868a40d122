#include "prover/reduced/stances.hpp"

#include <cstdint>
#include <optional>

#include "vm/facilities/threads.hpp"

namespace interleave::prover {

LockSet StanceBook::bit_of(vm::Address lock) {
    const std::size_t number = numbers_.try_emplace(lock, numbers_.size()).first->second;
    return number < 64 ? LockSet{1} << number : 0;
}

Stance StanceBook::stance_of(const vm::View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    Stance stance{&op, view.pc(thread)};
    stance.serial = view.life(thread, vm::Life::Serial);
    stance.can_be_joined =
        (view.field(thread, vm::Field::Flags) & (vm::flag::kVacant | vm::flag::kDetached)) == 0;
    // Its locks are not just those with its tag.
    stance.is_suspect = view.persona(thread) != thread ||
                        view.mark_of(thread) != vm::tag_of(thread) ||
                        view.machine().handlers().contains(thread);
    const auto add = [&](LockSet& set, vm::Address lock) {
        set |= bit_of(lock);
        stance.is_suspect = stance.is_suspect || bit_of(lock) == 0;
    };
    const auto add_if_held = [&](vm::Address lock) {
        if (view[lock] == vm::tag_of(thread)) add(stance.holds, lock);
    };
    for (const vm::Address lock : places_.fixed()) add_if_held(lock);
    const vm::BlockTable table(view.state());
    for (std::size_t row = 0; row < table.size(); ++row) {
        for (const std::uint32_t word : places_.words_in(table[row]))
            add_if_held(vm::address_in(table[row].id, 8 * word, 8));
    }
    if (stance.has_ended() && stance.holds != 0) stance.is_suspect = true;

    if (op.code == lang::OpCode::Join) {
        stance.joins = view.value(thread, op.a);
        // `main` is in no cycle of joins unless another thread is.
        stance.is_suspect = stance.is_suspect || thread != ThreadId{} ||
                            view.life(thread, vm::Life::Holds) != 0 ||
                            vm::threads::slot_of(view.machine().program(), stance.joins) == thread;
    } else if (uses_object(op.code) && has(op.code, lang::Trait::Blocks) &&
               has(view.variable(op.target).type, lang::TypeTrait::NamesThread)) {
        const std::optional<vm::Address> lock = view.target(thread);
        if (lock && places_.keeps_owner_of(view, *lock) &&
            view.variable(op.target).type != lang::Type::RwLock) {
            add(stance.awaits, *lock);
        } else {
            stance.is_suspect = true;
        }
    }
    return stance;
}

bool may_block_each_other(std::span<const Stance* const> stances) {
    // Whoever waits for a lock that no waiter holds is struck off, until none is left to strike.
    LockSet held = ~LockSet{0};
    for (LockSet before = 0; held != before && held != 0;) {
        before = held;
        held = 0;
        for (const Stance* stance : stances) {
            if (stance->is_suspect) return true;
            if ((stance->awaits & before) != 0) held |= stance->holds;
        }
    }
    return held != 0;
}

}  // namespace interleave::prover
