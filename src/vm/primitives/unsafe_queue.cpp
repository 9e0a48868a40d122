#include "vm/primitives/unsafe_queue.hpp"

#include "vm/primitives/word_list.hpp"

namespace interleave::vm::unsafe_queue {

std::span<const Word> items(const View& view, Address queue) {
    return word_list::items(view, queue + 1);
}

void begin(Stepper& step, Address queue) {
    if (!user(step, queue).empty()) return step.fail(Cause::QueueInUse, step[queue]);
    const bool pops = step.current().code == lang::OpCode::PopBegin;
    if (pops && items(step, queue).empty()) return step.fail(Cause::QueueEmpty);
    if (!pops && items(step, queue).size() == kQueueCapacity) return step.fail(Cause::QueueFull);
    step.at(queue) = tag_of(step.self());
    step.done();
}

void end_push(Stepper& step, Address queue) {
    word_list::push(step, queue + 1, step.argument(step.current().a));
    step.at(queue) = 0;
    step.done();
}

void end_pop(Stepper& step, Address queue) {
    step.at(queue) = 0;
    step.done(word_list::pop(step, queue + 1));
}

}  // namespace interleave::vm::unsafe_queue
