#include "vm/primitives/barrier.hpp"

namespace interleave::vm::barrier {

Word parties(const View& view, Address barrier) {
    return view.declared_with(barrier);
}

void wait(Stepper& step, Address barrier) {
    if (++step.at(barrier) < parties(step, barrier)) return step.sleep(queue_at(barrier), false);
    step.at(barrier) = 0;
    for (const ThreadId waiter : step.sleepers(queue_at(barrier))) step.wake(waiter);
    step.done();
}

}  // namespace interleave::vm::barrier
