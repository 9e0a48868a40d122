#include "vm/primitives/monitor.hpp"

namespace interleave::vm::monitor {

void hand_over(Stepper& step, Address monitor, ThreadId sleeper) {
    step.at(monitor) = tag_of(step.identity(sleeper));
    step.wake(sleeper);
}

void release(Stepper& step, Address monitor) {
    step.note(Event::Kind::Released, monitor);
    step.at(monitor) = 0;
    const ThreadSet urgent = step.foremost(step.sleepers(queue_at(monitor)));
    if (!urgent.empty()) hand_over(step, monitor, urgent.front());
}

void leave(Stepper& step, Address monitor) {
    release(step, monitor);
    step.done();
}

}  // namespace interleave::vm::monitor
