#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "vm/machine.hpp"

namespace interleave::vm {

/// Names a wait queue. An object's queue is named after its address.
enum class QueueKey : Word { Awake = 0, Sleep = -1 };

[[nodiscard]] constexpr QueueKey queue_at(Address address) {
    return static_cast<QueueKey>(address + 1);
}

/// Reads a State.
class View {
public:
    View(const Machine& machine, std::span<const Word> state)
        : machine_(machine), words_(state.data()) {}

    [[nodiscard]] const Machine& machine() const { return machine_; }
    [[nodiscard]] const Layout& layout() const { return machine_.layout(); }
    [[nodiscard]] const lang::Variable& variable(const lang::Place& place) const {
        return machine_.program().variable(place.variable);
    }
    [[nodiscard]] Word operator[](Address address) const { return words_[address]; }
    [[nodiscard]] const Word* words() const { return words_; }

    [[nodiscard]] Word field(ThreadId thread, Field which) const {
        return words_[layout().thread(thread).base + index_of(which)];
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

    /// Empty if the index is out of range.
    [[nodiscard]] std::optional<Address> address(const Word* frame,
                                                 const lang::Place& place) const {
        const auto element = static_cast<std::uint32_t>(place.index.read(frame));
        if (element >= variable(place).length()) return std::nullopt;
        return layout().address({place.variable, element});
    }
    /// The number that the object at `address` was declared with.
    [[nodiscard]] Word declared_with(Address address) const {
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

    [[nodiscard]] ThreadSet unfinished() const {
        ThreadSet found;
        for (const ThreadId thread : machine_.threads()) {
            if (!finished(thread)) found.add(thread);
        }
        return found;
    }
    /// Those that can be said to wait in a cycle.
    [[nodiscard]] ThreadSet owed_progress() const { return unfinished() - machine_.daemons(); }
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

private:
    const Machine& machine_;
    const Word* words_;
};

}  // namespace interleave::vm
