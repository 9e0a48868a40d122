#include "vm/facilities/memory.hpp"

#include <optional>

#include "vm/memory/heap.hpp"
#include "vm/private_ops.hpp"

namespace interleave::vm::memory {

void finish_load(Stepper& step, Address cell, Contents seen) {
    heap::expose_bytes(step, cell);
    const std::optional<Word> value =
        seen.unwritten == 0 ? from_bits(seen.bits, step.current().scalar)
                            : step.machine().partial_values().pack(seen, size_at(cell));
    if (!value) return step.fail(Cause::MemoryFull);
    finish_load(step, cell, *value);
}

void update(Stepper& step, Address cell) {
    const lang::Op& op = step.current();
    heap::expose_bytes(step, cell);
    const Word old = as_scalar(step[cell], op.scalar);
    for (const Word compared : {old, step.argument(op.a)}) {
        if (op.code == lang::OpCode::CompareAndSwap && lang::is_unwritten(compared))
            return step.fail(Cause::Unwritten, compared);
    }
    const Word value = updated_value(op, step.own_frame(), old);
    step.note(Event::Kind::Read, cell, old);
    if (value != old) {
        step.note_take();
        write(step, cell, value);
    }
    step.done(old);
}

}  // namespace interleave::vm::memory
