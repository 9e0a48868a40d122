#include "lang/lower/link.hpp"

#include <cstdint>
#include <utility>
#include <vector>

namespace interleave::lang::lower {
namespace {

Pc skip_jumps(std::vector<Op>& ops, Pc start) {
    Pc target = start;
    while (ops[target].code == OpCode::Jump) target = ops[target].next;
    while (start != target) start = std::exchange(ops[start].next, target);
    return target;
}

/// Going round an endless loop is a step only if it counts as progress, or is all the loop does.
void drop_silent_repeats(std::vector<Op>& ops) {
    for (Pc pc = 0; pc < ops.size(); ++pc) {
        Op& op = ops[pc];
        if (op.code == OpCode::Repeat && !op.progress && skip_jumps(ops, op.next) != pc) {
            op.code = OpCode::Jump;
        }
    }
}

void keep_reachable(Routine& routine) {
    std::vector<Op>& ops = routine.ops;
    routine.entry = skip_jumps(ops, 0);
    std::vector<bool> reached(ops.size());
    std::vector<Pc> pending{routine.entry, routine.end()};
    while (!pending.empty()) {
        const Pc pc = pending.back();
        pending.pop_back();
        if (reached[pc]) continue;
        reached[pc] = true;
        Op& op = ops[pc];
        pending.push_back(op.next = skip_jumps(ops, op.next));
        if (has_alternative(op.code))
            pending.push_back(op.alternative = skip_jumps(ops, op.alternative));
    }

    std::vector<Pc> renumbered(ops.size());
    std::vector<Op> kept;
    for (Pc pc = 0; pc < ops.size(); ++pc) {
        renumbered[pc] = static_cast<Pc>(kept.size());
        if (reached[pc]) kept.push_back(std::move(ops[pc]));
    }
    for (Op& op : kept) {
        op.next = renumbered[op.next];
        op.alternative = has_alternative(op.code) ? renumbered[op.alternative] : op.next;
    }
    routine.entry = renumbered[routine.entry];
    ops = std::move(kept);
}

template <typename Visit>
void for_each_input(Op& op, const Visit& visit) {
    for (Operand* input : {&op.a, &op.b, &op.target.index, &op.guard.index}) visit(*input);
    for (Operand& argument : op.arguments) visit(argument);
}

std::uint64_t register_bit(const Operand& operand) {
    return operand.kind == Operand::Kind::Register ? std::uint64_t{1} << operand.value : 0;
}

void find_live_registers(std::vector<Op>& ops) {
    for (bool changed = true; changed;) {
        changed = false;
        for (auto op = ops.rbegin(); op != ops.rend(); ++op) {
            std::uint64_t live = ops[op->next].live_registers & ~register_bit(op->result);
            if (has_alternative(op->code) && op->code != OpCode::Call)
                live |= ops[op->alternative].live_registers;
            for_each_input(*op, [&](const Operand& input) { live |= register_bit(input); });
            changed = changed || live != op->live_registers;
            op->live_registers = live;
        }
    }
}

void place_registers(Routine& routine) {
    const auto place = [&](Operand& operand) {
        if (operand.kind == Operand::Kind::Register) {
            operand.value += static_cast<Word>(routine.local_slots);
        }
    };
    for (Op& op : routine.ops) {
        place(op.result);
        for_each_input(op, place);
    }
}

}  // namespace

void link(Routine& routine) {
    drop_silent_repeats(routine.ops);
    keep_reachable(routine);
    find_live_registers(routine.ops);
    place_registers(routine);
}

}  // namespace interleave::lang::lower
