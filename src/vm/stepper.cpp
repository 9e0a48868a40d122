#include "vm/stepper.hpp"

#include <algorithm>

namespace interleave::vm {

std::optional<Address> Stepper::locate(const lang::Place& place) {
    const std::optional<Address> found = address(frame(self_), place);
    if (!found) fail(Cause::IndexOutOfRange, argument(place.index));
    return found;
}

void Stepper::fail(Cause cause, Word detail) {
    result_.fault = {cause, self_, &current(), detail};
    if (layout().runs_alone(self_)) result_.fault.thread.reset();
}

void Stepper::go_to(ThreadId thread, lang::Pc pc) {
    const lang::Routine& routine = code(thread);
    const lang::Op& next = routine.ops[pc];
    Word* slots = words_ + layout().thread(thread).frame;
    std::fill(slots + next.live_locals, slots + routine.local_slots, 0);
    for (std::uint32_t number = 0; number < routine.registers; ++number) {
        if ((next.live_registers >> number & 1U) == 0) slots[routine.local_slots + number] = 0;
    }
    field_of(thread, Field::Pc) = static_cast<Word>(pc);
}

void Stepper::complete(ThreadId thread, Word result) {
    const lang::Op& ending = op(thread);
    if (ending.result.present())
        at(layout().thread(thread).frame + static_cast<Address>(ending.result.value)) = result;
    go_to(thread, ending.next);
}

void Stepper::enqueue(ThreadId thread, QueueKey queue, bool keeps_order) {
    field_of(thread, Field::Rank) = keeps_order ? sleepers(queue).size() : 0;
    field_of(thread, Field::SleepsOn) = static_cast<Word>(queue);
}

void Stepper::dequeue(ThreadId sleeper) {
    const Word rank = field(sleeper, Field::Rank);
    for (const ThreadId other : sleepers(sleeps_on(sleeper))) {
        if (field(other, Field::Rank) > rank) --field_of(other, Field::Rank);
    }
    field_of(sleeper, Field::Rank) = 0;
    field_of(sleeper, Field::SleepsOn) = static_cast<Word>(QueueKey::Awake);
}

void Stepper::sleep(QueueKey queue, bool keeps_order) {
    note(Event::Kind::Slept, target(self_).value_or(0));
    enqueue(self_, queue, keeps_order);
}

void Stepper::wake(ThreadId sleeper, Word result) {
    note(Event::Kind::Woke, target(sleeper).value_or(0), static_cast<Word>(sleeper));
    dequeue(sleeper);
    complete(sleeper, result);
}

void Stepper::requeue(ThreadId sleeper, QueueKey queue) {
    dequeue(sleeper);
    enqueue(sleeper, queue, true);
}

ThreadId Stepper::choose(ThreadSet candidates) const {
    return candidates.size() == 1 || choice_ == kNoChoice ? candidates.front()
                                                          : static_cast<ThreadId>(choice_);
}

}  // namespace interleave::vm
