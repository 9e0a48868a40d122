#include "vm/primitives/gate.hpp"

namespace interleave::vm::gate {

void set_event(Stepper& step, Address event, bool is_set) {
    step.at(event) = Word{is_set};
    step.done();
}

void count_down(Stepper& step, Address latch) {
    if (step[latch] == 0) return step.fail(Cause::LatchBelowZero);
    --step.at(latch);
    step.done();
}

}  // namespace interleave::vm::gate
