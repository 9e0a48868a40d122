#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "vm/machine.hpp"
#include "vm/memory/blocks.hpp"

namespace interleave::vm {

/// Names a wait queue. An object's queue is named after its address.
enum class QueueKey : Word { Awake = 0, Sleep = -1 };

[[nodiscard]] constexpr QueueKey queue_at(Address address) {
    return static_cast<QueueKey>(address + 1);
}

/// Where a pointer leads, unless `cause` says why it leads nowhere.
struct Reached {
    Address address = 0;
    Cause cause = Cause::None;
};

/// A thread at a join only waits for another to end, and a `main` that winds down is as good as
/// gone.
[[nodiscard]] inline bool may_starve_at(const lang::Op& op) {
    return op.code != lang::OpCode::End && op.code != lang::OpCode::Join && !op.winds_down;
}

/// Why no op but Initialise can be run on an object with these settings, if that is so.
[[nodiscard]] inline Cause why_unusable(const lang::Program& program, lang::Type type,
                                        Word settings) {
    if (settings == setting::kDestroyed) return Cause::Destroyed;
    return lang::is_unwritten(settings) ||
                   (settings == 0 && setting::needs_initialising(program, type))
               ? Cause::Uninitialised
               : Cause::None;
}

/// Reads a State.
class View {
public:
    View(const Machine& machine, std::span<const Word> state)
        : machine_(machine), words_(state.data()), size_(state.size()) {}

    [[nodiscard]] const Machine& machine() const { return machine_; }
    [[nodiscard]] const Layout& layout() const { return machine_.layout(); }
    [[nodiscard]] const lang::Variable& variable(const lang::Place& place) const {
        return machine_.program().variable(place.variable);
    }
    /// In a block, the value is sign-extended from its size; zero, if the block is gone; and wholly
    /// unwritten, if any of it is.
    [[nodiscard]] Word operator[](Address address) const {
        return is_located(address) ? extract(word_under(address), address).value()
                                   : words_[address];
    }
    [[nodiscard]] std::span<const Word> state() const { return {words_, size_}; }
    /// Those from a whole word to the end of the block or the state.
    [[nodiscard]] std::span<const Word> words_from(Address address) const;
    /// The whole word that a located address is in.
    [[nodiscard]] Contents word_under(Address address) const;

    /// The living block that a word points into, if it is a pointer.
    [[nodiscard]] std::optional<Block> find_block(Word pointer) const {
        if (!lang::is_pointer(pointer)) return std::nullopt;
        return BlockTable(state()).find(lang::block_of(pointer));
    }
    /// Of a located address: no other thread can reach it, or none can change it.
    [[nodiscard]] bool is_unseen(Address address) const;
    /// For more than 8 bytes, the address is that of the first word.
    [[nodiscard]] Reached reach(Word pointer, std::uint32_t size, bool writes) const;
    /// For an indirect place.
    [[nodiscard]] Reached reach(const Word* frame, const lang::Place& place, bool writes) const;
    /// The slot whose mark is at the address. An object in a block may have been overwritten.
    [[nodiscard]] ThreadSet holder(Address address) const {
        const Word mark = (*this)[address];
        const Word tag = mark & kMostHolds;
        if (mark <= 0 || tag == 0 || std::cmp_greater(tag, layout().all_threads())) return {};
        return mark <= mark_of(tagged(tag).front()) ? tagged(tag) : ThreadSet();
    }
    /// What the owner leaves in a lock: its tag, and its era.
    [[nodiscard]] Word mark_of(ThreadId thread) const {
        return tag_of(thread) | (life(thread, Life::Holds) & ~kMostHolds);
    }
    /// The lock is held by a thread that has ended, and whose slot another has taken.
    [[nodiscard]] bool is_orphaned(Address lock) const {
        const ThreadSet slot = holder(lock);
        return !slot.empty() && (*this)[lock] != mark_of(slot.front());
    }
    [[nodiscard]] bool owns(ThreadId thread, Address lock) const {
        const ThreadSet slot = holder(lock);
        return !slot.empty() && (*this)[lock] == mark_of(slot.front()) &&
               persona(slot.front()) == persona(thread);
    }
    [[nodiscard]] Cause why_unusable(const lang::Variable& variable, Address object) const {
        return vm::why_unusable(machine_.program(), variable.type, settings(object));
    }
    /// See vm::setting.
    [[nodiscard]] Word settings(Address object) const {
        return machine_.program().has_settings ? (*this)[object - 1] : 0;
    }

    [[nodiscard]] Word field(ThreadId thread, Field which) const {
        return words_[layout().thread(thread).base + index_of(which)];
    }
    [[nodiscard]] Word life(ThreadId thread, Life which) const {
        return layout().has_life(thread) ? words_[layout().thread(thread).life + index_of(which)]
                                         : 0;
    }
    [[nodiscard]] const lang::Routine& code(ThreadId thread) const {
        return *layout().thread(thread).code;
    }
    [[nodiscard]] lang::Pc pc(ThreadId thread) const {
        return static_cast<lang::Pc>(field(thread, Field::Pc));
    }
    /// The op it runs next; or, while it sleeps, the op that it went to sleep in.
    [[nodiscard]] const lang::Op& op(ThreadId thread) const { return code(thread).ops[pc(thread)]; }
    /// Also true of a handler that is not running.
    [[nodiscard]] bool finished(ThreadId thread) const {
        return op(thread).code == lang::OpCode::End;
    }
    /// Room for a thread that does not exist now. It counts as finished.
    [[nodiscard]] bool is_vacant(ThreadId thread) const {
        return (field(thread, Field::Flags) & flag::kVacant) != 0;
    }
    [[nodiscard]] QueueKey sleeps_on(ThreadId thread) const {
        return static_cast<QueueKey>(field(thread, Field::SleepsOn));
    }
    [[nodiscard]] bool asleep(ThreadId thread) const {
        return sleeps_on(thread) != QueueKey::Awake;
    }
    [[nodiscard]] const Word* frame(ThreadId thread) const {
        return words_ + layout().thread(thread).frame;
    }
    [[nodiscard]] Word value(ThreadId thread, const lang::Operand& operand) const {
        return operand.read(frame(thread));
    }

    /// Empty if the index is out of range, or the pointer leads nowhere.
    [[nodiscard]] std::optional<Address> address(const Word* frame,
                                                 const lang::Place& place) const {
        const auto element = static_cast<std::uint64_t>(place.index.read(frame));
        if (element < variable(place).length())
            return layout().address({place.variable, static_cast<std::uint32_t>(element)});
        if (!variable(place).is_indirect) return std::nullopt;
        const Reached reached = reach(frame, place, false);
        return reached.cause == Cause::None ? std::optional(reached.address) : std::nullopt;
    }
    /// The number that the object at `address` was declared with.
    [[nodiscard]] Word declared_with(Address address) const {
        if (machine_.program().has_settings) return settings(address);
        const Cell cell = layout().cell_at(address);
        return machine_.program().variable(cell.variable).initial[cell.element];
    }
    /// What the thread's next op works on, if anything.
    [[nodiscard]] std::optional<Address> target(ThreadId thread) const {
        const lang::Op& next = op(thread);
        return has_target(next.code) ? address(frame(thread), next.target) : std::nullopt;
    }

    /// A running handler holds locks and buffers stores as the thread under it; others as
    /// themselves.
    [[nodiscard]] ThreadId identity(ThreadId thread) const {
        if (!machine_.handlers().contains(thread)) return thread;
        const ThreadSet host = tagged(words_[layout().thread(thread).handler]);
        return host.empty() ? thread : host.front();
    }

    /// Whose `pthread_t`, thread-locals and locks it has.
    [[nodiscard]] ThreadId persona(ThreadId thread) const {
        const ThreadSet patron = tagged(life(thread, Life::Patron));
        return patron.empty() ? identity(thread) : patron.front();
    }
    [[nodiscard]] ThreadSet unfinished() const {
        ThreadSet found;
        for (const ThreadId thread : machine_.threads()) {
            if (!finished(thread)) found.add(thread);
        }
        return found;
    }
    /// Those that have work left of their own.
    [[nodiscard]] ThreadSet owed_progress() const { return unfinished() - machine_.daemons(); }
    /// Those that can be said to wait in a cycle.
    [[nodiscard]] ThreadSet may_starve() const {
        ThreadSet found;
        for (const ThreadId thread : owed_progress()) {
            if (may_starve_at(op(thread))) found.add(thread);
        }
        return found;
    }
    /// The locals in scope where the thread stands, outermost first.
    [[nodiscard]] std::vector<const lang::Local*> locals(ThreadId thread) const;

    [[nodiscard]] ThreadSet sleepers(QueueKey queue) const {
        ThreadSet found;
        for (const ThreadId thread : machine_.threads()) {
            if (sleeps_on(thread) == queue) found.add(thread);
        }
        return found;
    }
    /// The same, longest waiter first if the queue has an order.
    [[nodiscard]] std::vector<ThreadId> queue(QueueKey key) const;
    /// Those of `threads` that are nearest the head of their queue: all, if it has no order.
    [[nodiscard]] ThreadSet foremost(ThreadSet threads) const;

protected:
    void look_at(std::span<const Word> state) {
        words_ = state.data();
        size_ = state.size();
    }

private:
    const Machine& machine_;
    const Word* words_;
    std::size_t size_;
};

}  // namespace interleave::vm
