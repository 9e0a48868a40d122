#include "game/repair/signature.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <iterator>
#include <vector>

namespace interleave::game {

std::string routine_signature(const lang::Program& program, const lang::Routine& code,
                              const std::function<bool(const lang::Op&)>& left_out) {
    // By pc: how many ops before it count.
    std::vector<std::size_t> ranks{0};
    for (const lang::Op& op : code.ops)
        ranks.push_back(ranks.back() + (left_out && left_out(op) ? 0 : 1));
    std::string text;
    for (lang::Pc pc = 0; pc < code.end(); ++pc) {
        const lang::Op& op = code.ops[pc];
        if (ranks[pc] == ranks[pc + 1]) continue;
        text += fmt::format("\n{} {} {} {} {}", index_of(op.code), index_of(op.operation),
                            ranks[op.next], has_alternative(op.code) ? ranks[op.alternative] : 0,
                            has_target(op.code) ? program.variable(op.target.variable).name : "");
        const auto add = [&](const lang::Operand& operand) {
            text += fmt::format(" {}:{}", index_of(operand.kind), operand.value);
        };
        for (const lang::Operand& operand :
             {op.result, op.a, op.b, op.target.index, op.guard.index})
            add(operand);
        for (const lang::Operand& operand : op.arguments) add(operand);
    }
    return text;
}

}  // namespace interleave::game
