#include "vm/facilities/sleeping.hpp"

#include <cstdint>

namespace interleave::vm::sleeping {

void wakeup(Stepper& step) {
    const lang::Op& op = step.current();
    const Word index = step.argument(op.target.index);
    if (static_cast<std::uint64_t>(index) >= op.extent)
        return step.fail(Cause::IndexOutOfRange, index);
    const auto sleeper = static_cast<ThreadId>(op.a.value + index);
    if (step.sleeps_on(sleeper) == QueueKey::Sleep) {
        step.wake(sleeper);
    } else {
        step.note(Event::Kind::Lost, 0, static_cast<Word>(sleeper));
    }
    step.done();
}

}  // namespace interleave::vm::sleeping
