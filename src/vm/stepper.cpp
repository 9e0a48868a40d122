#include "vm/stepper.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include "vm/memory/heap.hpp"

namespace interleave::vm {

namespace {

/// In any byte, since a pointer may be copied to any place.
bool has_pointer_tag(Word word) {
    const auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof word>>(word);
    return std::ranges::find(bytes, lang::pointer_bits::kTag) != bytes.end();
}

}  // namespace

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
        current().code == lang::OpCode::Initialise)
        return found;
    const Cause cause = why_unusable(variable(place), *found);
    if (cause == Cause::None) return found;
    fail(cause, static_cast<Word>(*found));
    return std::nullopt;
}

Word& Stepper::located(Address address) {
    const std::span<const Word> words = words_from(address);
    return words.empty() ? nowhere_ = 0 : words_[words.data() - words_];
}

void Stepper::write_with_care(Address address, Word value) {
    if (!is_located(address)) {
        words_[address] = value;
        return heap::share(*this, value);
    }
    std::optional<Block> block = find_block(static_cast<Word>(address));
    const std::uint32_t number = word_in_block(address);
    if (!block || number >= block->words()) return;
    const Contents before{words_[block->start + number],
                          block->has_unwritten ? unwritten_in(state(), *block, number) : 0};
    const Contents after = merge(before, address, machine().partial_values().unpack(value));
    words_[block->start + number] = after.bits;
    if (after.unwritten != before.unwritten)
        change([&](State& state) { set_unwritten(state, *block, number, after.unwritten); });
    if (!block->may_hold_pointers && has_pointer_tag(after.bits & ~after.unwritten)) {
        block->may_hold_pointers = true;
        mark_block(state_, *block);
    }
    if (block->is_shared) heap::share(*this, after.bits);
    // What is left of a pointer that was there is no longer known for one.
    if (size_at(address) < 8) heap::share(*this, before.bits);
}

void Stepper::count_hold(ThreadId holder, Word change) {
    if (!layout().has_life(holder)) return;
    // Locks that are freed while held are never counted off.
    Word& holds = life_of(holder, Life::Holds);
    const Word count = holds & kMostHolds;
    if (count != kMostHolds && count + change >= 0) holds += change;
}

void Stepper::fail(Cause cause, Word detail) {
    // An unwritten index, size or pointer is also out of range, but that is not what is wrong.
    result_.fault = {lang::is_unwritten(detail) ? Cause::Unwritten : cause, self_, &current(),
                     detail};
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
