#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "vm/view.hpp"

namespace interleave::vm {

/// One thread changing a State: what the primitives are written in terms of.
class Stepper : public View {
public:
    Stepper(const Machine& machine, State& state, ThreadId thread, EventLog* log)
        : View(machine, state), state_(state), words_(state.data()), self_(thread), log_(log) {}

    /// Runs one micro-op, and those glued to it. Stops early at a second choice of whom to wake.
    void run(std::uint8_t choice);
    [[nodiscard]] const StepResult& result() const { return result_; }

    [[nodiscard]] ThreadId self() const { return self_; }
    /// The op being run.
    [[nodiscard]] const lang::Op& current() const { return op(self_); }
    [[nodiscard]] Word argument(const lang::Operand& operand) const {
        return value(self_, operand);
    }
    /// A whole word.
    [[nodiscard]] Word& at(Address address) {
        return is_located(address) ? located(address) : words_[address];
    }
    /// Of any size. A write to a block that is gone is lost.
    void write(Address address, Word value) {
        if (is_located(address) || lang::is_pointer(value)) return write_with_care(address, value);
        words_[address] = value;
    }
    /// For what may change the size of the state.
    template <typename Change>
    void change(const Change& apply) {
        apply(state_);
        words_ = state_.data();
        look_at(state_);
    }
    [[nodiscard]] bool has_room_for(std::size_t bytes) const {
        return bytes <= lang::limits::kMemoryBytes &&
               8 * (state_.size() - layout().size()) + bytes <= lang::limits::kMemoryBytes;
    }
    [[nodiscard]] Word& field_of(ThreadId thread, Field which) {
        return words_[layout().thread(thread).base + static_cast<Address>(which)];
    }
    /// Only in a program whose threads come and go.
    [[nodiscard]] Word& life_of(ThreadId thread, Life which) {
        return words_[layout().thread(thread).life + static_cast<Address>(which)];
    }
    /// Keeps count of the locks that a thread holds.
    void count_hold(ThreadId holder, Word change);
    [[nodiscard]] Word* own_frame() { return words_ + layout().thread(self_).frame; }
    /// The address of a place; on a bad index or pointer, or a destroyed object, fails and gives
    /// nothing.
    [[nodiscard]] std::optional<Address> locate(const lang::Place& place);

    /// Each op ends in exactly one of `done`, `sleep` and `fail`, or stays to be tried again.
    void done(Word result = 0) { complete(self_, result); }
    void sleep(QueueKey queue, bool keeps_order);
    void fail(Cause cause, Word detail = 0);

    /// Takes a sleeper out of its queue, and completes the op that it slept in.
    void wake(ThreadId sleeper, Word result = 0);
    /// Moves a sleeper to the back of another, ordered, queue.
    void requeue(ThreadId sleeper, QueueKey queue);
    /// The scheduler's pick among threads that could be woken; there must be one. `final` has
    /// no scheduler, and takes the first.
    [[nodiscard]] ThreadId choose(ThreadSet candidates) const;
    /// Moves a thread on, zeroing the slots that are dead there.
    void go_to(ThreadId thread, lang::Pc pc);

    void note(Event::Kind kind, Address address, Word value = 0) {
        if (kind == Event::Kind::Acquired || kind == Event::Kind::Slept) note_take();
        if (log_ != nullptr) log_->push_back({kind, address, value, &current()});
    }
    [[nodiscard]] bool keeps_notes() const { return log_ != nullptr; }
    void note_rest() { result_.rested = true; }
    void note_take() { result_.takes = true; }

private:
    void execute(const lang::Op& op);
    void execute_on(const lang::Op& op, Address target);
    void execute_library(const lang::Op& op);
    void enter_section(const lang::Op& op);
    [[nodiscard]] Word& located(Address address);
    void write_with_care(Address address, Word value);
    void complete(ThreadId thread, Word result);
    void enqueue(ThreadId thread, QueueKey queue, bool keeps_order);
    void dequeue(ThreadId sleeper);

    State& state_;
    Word* words_;
    /// Takes what is written to a block that is gone.
    Word nowhere_ = 0;
    ThreadId self_;
    EventLog* log_;
    std::uint8_t choice_ = kNoChoice;
    StepResult result_;
};

}  // namespace interleave::vm
