#include "native/interpret/call_stack.hpp"

#include <algorithm>
#include <iterator>

#include "lang/limits.hpp"

namespace interleave::native {

vm::Cause CallStack::push(const lang::Routine& code, lang::Pc call, Word* frame) {
    if (depth_ == lang::limits::kRecursion) return vm::Cause::TooDeep;
    if (saved_.size() * sizeof(Word) > lang::limits::kMemoryBytes) return vm::Cause::MemoryFull;
    const lang::Op& op = code.ops[call];
    ++depth_;
    saved_.insert(saved_.end(), frame, frame + op.live_locals);
    saved_.insert(saved_.end(), frame + code.local_slots, frame + code.frame_size());
    saved_.push_back(call);

    // The arguments are read from the slots that they go to, so they wait on top of the stack.
    const auto top = std::ssize(saved_);
    for (const lang::Operand& argument : op.arguments) saved_.push_back(argument.read(frame));
    std::fill(std::copy(saved_.begin() + top, saved_.end(), frame), frame + code.frame_size(), 0);
    saved_.erase(saved_.begin() + top, saved_.end());
    return vm::Cause::None;
}

const lang::Op& CallStack::pop(const lang::Routine& code, Word* frame) {
    const lang::Op& call = code.ops[static_cast<lang::Pc>(saved_.back())];
    const auto registers = saved_.end() - 1 - code.registers;
    const auto locals = registers - call.live_locals;
    std::fill(std::copy(locals, registers, frame), frame + code.local_slots, 0);
    std::copy_n(registers, code.registers, frame + code.local_slots);
    saved_.erase(locals, saved_.end());
    --depth_;
    return call;
}

}  // namespace interleave::native
