#include "vm/primitives/semaphore.hpp"

namespace interleave::vm::semaphore {

ThreadSet next_to_wake(const View& view, Address semaphore) {
    return view[semaphore] < 0 ? view.foremost(view.sleepers(queue_at(semaphore))) : ThreadSet();
}

void wait(Stepper& step, Address semaphore) {
    if (--step.at(semaphore) < 0) {
        return step.sleep(queue_at(semaphore),
                          !step.variable(step.current().target).qualifiers.weak);
    }
    step.note(Event::Kind::Acquired, semaphore);
    step.done(1);
}

void try_wait(Stepper& step, Address semaphore) {
    if (step[semaphore] > 0) return wait(step, semaphore);
    step.note(Event::Kind::FailedTry, semaphore);
    step.done(0);
}

void signal(Stepper& step, Address semaphore) {
    const ThreadSet waiters = next_to_wake(step, semaphore);
    if (step[semaphore] < INT32_MAX) ++step.at(semaphore);
    step.note(Event::Kind::Released, semaphore);
    if (!waiters.empty()) step.wake(step.choose(waiters), 1);
    step.done();
}

void time_out(Stepper& step) {
    ++step.at(*step.target(step.self()));
    step.wake(step.self(), 0);
}

}  // namespace interleave::vm::semaphore
