#include "game/repair/claims.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "vm/private_ops.hpp"

namespace interleave::game {

Claim::Claim(const level::Level& level, std::string text)
    : text_(std::move(text)),
      machine_(level.compile(level::with_claim(level.code, level.environment.dialect, text_))),
      atlas_(machine_.program(), machine_),
      code_(atlas_.translated(level::claim_in(machine_.program()))) {}

bool Claim::holds_in(const Sight& sight) const {
    constexpr std::size_t kMostOps = 100'000;
    std::vector<Word> frame(code_.frame_size());
    lang::Pc pc = code_.entry;
    for (std::size_t ops = 0; ops < kMostOps; ++ops) {
        const lang::Op& op = code_.ops[pc];
        if (op.code == lang::OpCode::Check || op.code == lang::OpCode::Exit)
            return op.a.read(frame.data()) != 0 && !lang::is_unwritten(op.a.read(frame.data()));
        const vm::PrivateResult result = vm::run_private(op, frame.data());
        if (result.cause != vm::Cause::None) return false;
        pc = result.next;
        if (op.code == lang::OpCode::Expose) frame[op.result.value] = op.a.read(frame.data());
        if (op.code != lang::OpCode::Load) continue;
        const lang::Variable& variable = machine_.program().variable(op.target.variable);
        const Word index = op.target.index.read(frame.data());
        if (!variable.is_indirect && static_cast<std::uint64_t>(index) >= variable.length())
            return false;
        const Seen* cell = seen_at(
            sight,
            variable.is_indirect
                ? lang::advanced(index, op.target.offset, 1)
                : atlas_.cell_of({op.target.variable, static_cast<std::uint32_t>(index)}).spot);
        if (cell == nullptr) return false;
        frame[op.result.value] = cell->value;
    }
    return false;
}

Behaviour::Trail Claim::find(bool truth, const Behaviour& repair) const {
    const lang::Program& program = machine_.program();
    const lang::Program& repaired = repair.machine().program();
    const Atlas atlas(program, repair.machine(), repair.block_sizes());
    PartSet parts;
    for (const lang::Op& op : code_.ops) {
        if (op.code != lang::OpCode::Load) continue;
        const lang::Variable& variable = program.variable(op.target.variable);
        if (variable.is_indirect) {
            parts = atlas.parts_here();
            continue;
        }
        const std::optional<VariableId> now = repaired.find_variable(variable.name);
        if (!now || repaired.variable(*now).length() != variable.length())
            throw RuleBroken(fmt::format("{} is gone or changed, and this level needs it.",
                                         code_span(variable.name)));
        parts.insert(atlas_.cell_of({op.target.variable}).part);
    }
    const Lens lens(atlas, std::move(parts));
    Sight sight;
    return repair.search([&](Behaviour::Node node) {
        lens.look(repair.view(node), {}, sight);
        return holds_in(sight) == truth;
    });
}

void Claim::check_always(const Behaviour& repair) const {
    if (const Behaviour::Trail trail = find(false, repair); trail.is_found)
        throw RuleBroken(fmt::format("There is a moment at which {} is false.", code_span(text_)),
                         std::nullopt, trail.schedule);
}

void Claim::check_possible(const Behaviour& repair) const {
    if (!find(true, repair).is_found)
        throw RuleBroken(
            fmt::format("That forbids too much: {} holds in no run.", code_span(text_)));
}

}  // namespace interleave::game
