#include "vm/stepper.hpp"

#include <algorithm>
#include <utility>
#include "vm/memory/heap.hpp"

namespace interleave::vm {

std::optional<Address> Stepper::locate(const lang::Place& place) {
    std::optional<Address> found;
    if (variable(place).is_indirect) {
        const Reached reached = reach(frame(self_), place, writes_memory(current().code));
        if (reached.cause == Cause::None) found = reached.address;
        if (!found) fail(reached.cause, lang::advanced(argument(place.index), place.offset, 1));
    } else {
        found = address(frame(self_), place);
        if (!found) fail(Cause::IndexOutOfRange, argument(place.index));
    }
    if (!machine().program().has_settings || !found || !uses_object(current().code) ||
        current().code == lang::OpCode::Initialise || settings(*found) != setting::kDestroyed)
        return found;
    fail(Cause::Destroyed, static_cast<Word>(*found));
    return std::nullopt;
}

Word& Stepper::located(Address address) {
    const std::span<const Word> words = words_from(address);
    return words.empty() ? nowhere_ = 0 : words_[words.data() - words_];
}

void Stepper::write_with_care(Address address, Word value) {
    Word& word = at(address);
    word = is_located(address) ? merge(word, address, value) : value;
    if (!lang::is_pointer(word)) return;
    const Word pointer = word;
    std::optional<Block> block =
        is_located(address) ? find_block(static_cast<Word>(address)) : std::nullopt;
    if (block && !std::exchange(block->may_hold_pointers, true)) mark_block(state_, *block);
    if (!block || block->is_shared) heap::share(*this, pointer);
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
        words_[layout().thread(thread).frame + static_cast<Address>(ending.result.value)] = result;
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
