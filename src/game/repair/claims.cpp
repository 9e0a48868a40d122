#include "game/repair/claims.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "vm/stepper.hpp"

namespace interleave::game {

void check_claim(const vm::Machine& with_claim, const std::string& claim, bool is_invariant,
                 const Behaviour& repair) {
    const lang::Program& program = with_claim.program();
    const lang::Program& repaired = repair.machine().program();
    // From the claim's addresses to the repair's.
    std::map<vm::Address, vm::Address> cells;
    for (const lang::Op& op : program.possibles.back().ops) {
        if (op.code != lang::OpCode::Load) continue;
        const lang::Variable& variable = program.variable(op.target.variable);
        const std::optional<VariableId> now = repaired.find_variable(variable.name);
        if (!now || repaired.variable(*now).length() != variable.length())
            throw RuleBroken(fmt::format("{} is gone or changed, and this level needs it.",
                                         code_span(variable.name)));
        for (std::uint32_t element = 0; element < variable.length(); ++element)
            cells.emplace(with_claim.layout().address({op.target.variable, element}),
                          repair.machine().layout().address({*now, element}));
    }
    vm::State state = with_claim.initial_state();
    std::vector<bool> holds(program.possibles.size(), true);
    const Behaviour::Trail trail = repair.search([&](Behaviour::Node node) {
        const vm::View view = repair.view(node);
        vm::Stepper copy(with_claim, state, {}, nullptr);
        for (const auto& [own, theirs] : cells) copy.write(own, view[theirs]);
        holds.back() = false;
        with_claim.note_possible(state, holds);
        return bool{holds.back()};
    });
    if (is_invariant && trail.is_found)
        throw RuleBroken(fmt::format("There is a moment at which {} is false.", code_span(claim)),
                         std::nullopt, trail.schedule);
    if (!is_invariant && !trail.is_found)
        throw RuleBroken(
            fmt::format("That forbids too much: {} holds in no run.", code_span(claim)));
}

}  // namespace interleave::game
