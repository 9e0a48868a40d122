#include "vm/memory/call_stack.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "vm/memory/blocks.hpp"

namespace interleave::vm::call_stack {
namespace {

Word stack_of(ThreadId thread) {
    return lang::pointer_to(lang::block_at(lang::kCallStackSite, thread));
}

/// Those that the caller needs again.
std::uint64_t kept_registers(const lang::Routine& code, const lang::Op& call) {
    const std::uint64_t result = call.result.kind == lang::Operand::Kind::Register
                                     ? std::uint64_t{1} << (call.result.value - code.local_slots)
                                     : 0;
    return code.ops[call.next].live_registers & ~result;
}

std::uint32_t words_saved(const lang::Routine& code, const lang::Op& call) {
    return call.live_locals +
           static_cast<std::uint32_t>(std::popcount(kept_registers(code, call))) + 1;
}

}  // namespace

// The block's first word is the depth.
void call(Stepper& step) {
    const lang::Op& op = step.current();
    const lang::Routine& code = step.code(step.self());
    const std::optional<Block> before = step.find_block(stack_of(step.self()));
    const std::uint32_t used = before ? before->words() : 1;
    if (before && static_cast<std::size_t>(step[before->start]) == lang::limits::kRecursion)
        return step.fail(Cause::TooDeep);
    if (!step.has_room_for(std::size_t{8} * words_saved(code, op)))
        return step.fail(Cause::MemoryFull);
    Block stack;
    step.change([&](State& state) {
        stack = resize_block(state, lang::block_of(stack_of(step.self())),
                             8 * (used + words_saved(code, op)));
        stack.may_hold_pointers = true;
        mark_block(state, stack);
    });
    ++step.at(stack.start);
    Word* frame = step.own_frame();
    Word* out = std::copy_n(frame, op.live_locals, &step.at(stack.start + used));
    for (std::uint64_t kept = kept_registers(code, op); kept != 0; kept &= kept - 1)
        *out++ = frame[code.local_slots + static_cast<std::uint32_t>(std::countr_zero(kept))];
    *out = step.pc(step.self());

    thread_local std::vector<Word> arguments;
    arguments.clear();
    for (const lang::Operand& argument : op.arguments) arguments.push_back(argument.read(frame));
    std::fill_n(frame, code.frame_size(), 0);
    std::copy(arguments.begin(), arguments.end(), frame);
    step.go_to(step.self(), op.alternative);
}

void leave(Stepper& step) {
    const lang::Routine& code = step.code(step.self());
    const Word value = step.argument(step.current().a);
    const Block stack = *step.find_block(stack_of(step.self()));
    const auto pc = static_cast<lang::Pc>(step[stack.start + stack.words() - 1]);
    const lang::Op& call = code.ops[pc];
    const std::uint32_t left = stack.words() - words_saved(code, call);
    Word* frame = step.own_frame();
    const Word* in = &step.at(stack.start + left);
    std::fill(std::copy_n(in, call.live_locals, frame), frame + code.frame_size(), 0);
    in += call.live_locals;
    for (std::uint64_t kept = kept_registers(code, call); kept != 0; kept &= kept - 1)
        frame[code.local_slots + static_cast<std::uint32_t>(std::countr_zero(kept))] = *in++;
    const bool is_last = --step.at(stack.start) == 0;
    step.change([&](State& state) {
        if (is_last) return remove_block(state, stack.id);
        resize_block(state, stack.id, 8 * left);
    });
    step.field_of(step.self(), Field::Pc) = pc;
    step.done(value);
}

std::vector<Suspended> callers(const View& view, ThreadId thread) {
    std::vector<Suspended> found;
    const std::optional<Block> stack = view.find_block(stack_of(thread));
    for (std::uint32_t end = stack ? stack->words() : 1; end > 1;) {
        const lang::Op& call =
            view.code(thread).ops[static_cast<std::size_t>(view[stack->start + end - 1])];
        end -= words_saved(view.code(thread), call);
        found.push_back({&call, view.state().subspan(stack->start + end, call.live_locals)});
    }
    std::reverse(found.begin(), found.end());
    return found;
}

}  // namespace interleave::vm::call_stack
