#include "game/repair/live_assertions.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace interleave::game {
namespace {

using lang::OpCode;
/// By slot of the frame: it may hold something that came from outside the thread.
using Taint = std::vector<bool>;

bool is_tainted(const lang::Op& op, const Taint& taint) {
    const auto holds = [&](const lang::Operand& operand) {
        return operand.in_frame() && taint[static_cast<std::size_t>(operand.value)];
    };
    // Local arrays, and what calls give, are not followed.
    return (!is_private(op.code) && op.code != OpCode::Check && op.code != OpCode::AssertBegin) ||
           op.code == OpCode::LocalLoad || holds(op.a) || holds(op.b);
}

}  // namespace

const lang::Op* first_live_assertion(const lang::Routine& code) {
    std::vector<std::optional<Taint>> before(code.ops.size());
    before[code.entry].emplace(code.frame_size());
    for (std::vector<lang::Pc> pending{code.entry}; !pending.empty();) {
        const lang::Op& op = code.ops[pending.back()];
        Taint after = *before[pending.back()];
        pending.pop_back();
        if (op.code == OpCode::End) continue;
        if (op.result.in_frame())
            after[static_cast<std::size_t>(op.result.value)] = is_tainted(op, after);
        for (const lang::Pc next : {op.next, has_alternative(op.code) ? op.alternative : op.next}) {
            Taint merged = before[next].value_or(after);
            for (std::size_t slot = 0; slot < merged.size(); ++slot)
                merged[slot] = merged[slot] || after[slot];
            if (before[next] != merged) pending.push_back(next);
            before[next] = std::move(merged);
        }
    }
    bool is_live = false;
    for (std::size_t pc = 0; pc < code.ops.size(); ++pc) {
        const lang::Op& op = code.ops[pc];
        is_live = (is_live && op.glued) || (before[pc] && (op.glued || op.code == OpCode::Check) &&
                                            is_tainted(op, *before[pc]));
        if (is_live && op.code == OpCode::Check) return &op;
    }
    return nullptr;
}

}  // namespace interleave::game
