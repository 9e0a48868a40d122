#include "game/repair/live_values.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <utility>

namespace interleave::game {
namespace {

using lang::OpCode;
/// By slot of the frame: it may hold something that came from outside the thread.
using Taint = std::vector<bool>;

/// Those in which `&&`, `||` or `?:` chooses by something tainted.
using Choosers = std::set<lang::StatementId>;

bool is_tainted(const lang::Op& op, const Taint& taint, const Choosers& choosers) {
    if (choosers.contains(op.statement)) return true;
    const auto holds = [&](const lang::Operand& operand) {
        return operand.in_frame() && taint[static_cast<std::size_t>(operand.value)];
    };
    const bool only_passes_on = is_private(op.code) || op.code == OpCode::Check ||
                                op.code == OpCode::AssertBegin ||
                                (writes_memory(op.code) && !reads_memory(op.code));
    // Local arrays, and what calls give, are not followed.
    return !only_passes_on || op.code == OpCode::LocalLoad || holds(op.a) || holds(op.b);
}

std::vector<std::optional<Taint>> taints_before(const lang::Routine& code,
                                                const Choosers& choosers) {
    std::vector<std::optional<Taint>> before(code.ops.size());
    std::fill_n(before[code.entry].emplace(code.frame_size()).begin(), code.parameters, true);
    for (std::vector<lang::Pc> pending{code.entry}; !pending.empty();) {
        const lang::Op& op = code.ops[pending.back()];
        Taint after = *before[pending.back()];
        pending.pop_back();
        if (op.code == OpCode::End) continue;
        if (op.result.in_frame())
            after[static_cast<std::size_t>(op.result.value)] = is_tainted(op, after, choosers);
        if (op.code == OpCode::Call) std::fill_n(after.begin(), op.arguments.size(), true);
        for (const lang::Pc next : {op.next, has_alternative(op.code) ? op.alternative : op.next}) {
            Taint merged = before[next].value_or(after);
            for (std::size_t slot = 0; slot < merged.size(); ++slot)
                merged[slot] = merged[slot] || after[slot];
            if (before[next] == merged) continue;
            pending.push_back(next);
            before[next] = std::move(merged);
        }
    }
    return before;
}

}  // namespace

std::vector<bool> find_live_values(const lang::Routine& code) {
    std::vector<bool> live(code.ops.size());
    Choosers choosers;
    for (bool has_grown = true; std::exchange(has_grown, false);) {
        const std::vector<std::optional<Taint>> before = taints_before(code, choosers);
        for (std::size_t pc = 0; pc < code.ops.size(); ++pc) {
            const lang::Op& op = code.ops[pc];
            live[pc] = before[pc] && is_tainted(op, *before[pc], choosers);
            if (live[pc] && op.code == OpCode::Branch && choosers.insert(op.statement).second)
                has_grown = true;
        }
    }
    // An assertion may call a function whose tests are statements of their own.
    bool is_in_live_group = false;
    for (std::size_t pc = 0; pc < code.ops.size(); ++pc) {
        is_in_live_group = code.ops[pc].glued && (is_in_live_group || live[pc]);
        if (code.ops[pc].code == OpCode::Check && is_in_live_group) live[pc] = true;
    }
    return live;
}

}  // namespace interleave::game
