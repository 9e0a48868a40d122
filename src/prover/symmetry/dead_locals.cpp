#include "prover/symmetry/dead_locals.hpp"

#include <bit>
#include <cstddef>

namespace interleave::prover {
namespace {

using lang::OpCode;

std::uint64_t slots_from(std::uint32_t first, std::uint32_t count) {
    if (first >= 64) return 0;
    return (count >= 64 ? UINT64_MAX : (std::uint64_t{1} << count) - 1) << first;
}

std::uint64_t slots_of(const lang::Operand& operand, std::uint32_t count = 1) {
    return operand.kind == lang::Operand::Kind::Local
               ? slots_from(static_cast<std::uint32_t>(operand.value), count)
               : 0;
}

std::uint64_t slots_read(const lang::Op& op) {
    // A transaction saves and restores all of them, and so does a call.
    if (op.code == OpCode::Call || has(op.code, lang::Trait::Transacts)) return UINT64_MAX;
    const bool fills_a = op.code == OpCode::LocalStore || op.code == OpCode::LocalFill;
    std::uint64_t passed = 0;
    for (const lang::Operand& argument : op.arguments) passed |= slots_of(argument);
    return passed | (fills_a ? 0 : slots_of(op.a, op.code == OpCode::LocalLoad ? op.extent : 1)) |
           slots_of(op.b) | slots_of(op.target.index) | slots_of(op.guard.index);
}

}  // namespace

DeadLocals::DeadLocals(const lang::Routine& code) {
    std::vector<std::uint64_t> live(code.ops.size());
    for (bool changed = true; changed;) {
        changed = false;
        for (std::size_t pc = live.size(); pc-- > 0;) {
            const lang::Op& op = code.ops[pc];
            const std::uint64_t written =
                op.code == OpCode::LocalFill ? slots_of(op.a, op.extent) : slots_of(op.result);
            const std::uint64_t now =
                slots_read(op) | ((live[op.next] | live[op.alternative]) & ~written);
            changed = changed || now != live[pc];
            live[pc] = now;
        }
    }
    for (std::size_t pc = 0; pc < live.size(); ++pc)
        dead_.push_back(~live[pc] & slots_from(0, code.ops[pc].live_locals));
}

void DeadLocals::forget(std::span<Word> frame, lang::Pc pc) const {
    for (std::uint64_t dead = dead_[pc]; dead != 0; dead &= dead - 1) {
        Word& value = frame[static_cast<std::size_t>(std::countr_zero(dead))];
        // Even a dead pointer keeps the name of its block from being used again.
        value = lang::is_pointer(value) ? lang::pointer_to(lang::block_of(value)) : 0;
    }
}

}  // namespace interleave::prover
