#include "prover/folding/twins.hpp"

#include <algorithm>

namespace interleave::prover {
namespace {

bool same_operand(const lang::Operand& a, const lang::Operand& b) {
    return a.kind == b.kind && a.value == b.value;
}

/// Instances of one declaration differ only where they use `id`.
bool same_code(const lang::Thread& first, const lang::Thread& second) {
    const auto same_op = [](const lang::Op& a, const lang::Op& b) {
        return a.span == b.span && a.code == b.code && a.operation == b.operation &&
               a.next == b.next && a.alternative == b.alternative && a.progress == b.progress &&
               a.marks == b.marks && a.live_registers == b.live_registers &&
               same_operand(a.a, b.a) && same_operand(a.b, b.b) &&
               same_operand(a.result, b.result) && same_operand(a.target.index, b.target.index) &&
               same_operand(a.guard.index, b.guard.index) &&
               std::ranges::equal(a.arguments, b.arguments, same_operand);
    };
    const lang::Routine& a = first.code;
    const lang::Routine& b = second.code;
    return a.span == b.span && a.entry == b.entry && a.local_slots == b.local_slots &&
           a.registers == b.registers &&
           std::equal(a.ops.begin(), a.ops.end(), b.ops.begin(), b.ops.end(), same_op);
}

/// Whether anything but a lock's owner tells threads apart.
bool names_threads(const vm::Machine& machine) {
    return machine.restricts_scheduling() ||
           machine.program().sites.size() > index_of(lang::kFunctionSite) + 1 ||
           machine.options().keeps_output || machine.uses(lang::OpCode::Call) ||
           machine.program().uses(lang::Trait::NamesThread);
}

}  // namespace

std::vector<std::size_t> first_twins(const vm::Machine& machine) {
    const std::vector<lang::Thread>& threads = machine.program().threads;
    const bool has_twins = !names_threads(machine);
    std::vector<std::size_t> firsts;
    firsts.reserve(threads.size());
    for (std::size_t t = 0; t < threads.size(); ++t)
        firsts.push_back(t > 0 && has_twins && same_code(threads[t - 1], threads[t]) ? firsts.back()
                                                                                     : t);
    return firsts;
}

}  // namespace interleave::prover
