#include "game/repair/renaming.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace interleave::game {
namespace {

/// Who does what to it.
using UseSet = std::set<std::pair<std::string, lang::OpCode>>;

std::vector<UseSet> uses_in(const lang::Program& program) {
    std::vector<UseSet> uses(program.variables.size());
    const auto add = [&](const std::string& user, const lang::Routine& code) {
        for (const lang::Op& op : code.ops) {
            if (has_target(op.code)) uses[index_of(op.target.variable)].emplace(user, op.code);
        }
    };
    for (const lang::Thread& thread : program.threads) add(thread.name, thread.code);
    for (const lang::Routine& code : program.invariants) add("invariant", code);
    for (const lang::Routine& code : program.possibles) add("possible", code);
    if (program.final_block) add("final", *program.final_block);
    return uses;
}

}  // namespace

bool restore_names(const lang::Program& original, lang::Program& repaired) {
    const std::vector<UseSet> old_uses = uses_in(original);
    const std::vector<UseSet> new_uses = uses_in(repaired);
    bool has_renamed = false;
    for (std::size_t was = 0; was < original.variables.size(); ++was) {
        const lang::Variable& gone = original.variables[was];
        if (gone.is_indirect || gone.is_hidden || repaired.find_variable(gone.name)) continue;
        lang::Variable* best = nullptr;
        std::pair<std::ptrdiff_t, bool> best_likeness{0, true};
        for (std::size_t now = 0; now < repaired.variables.size(); ++now) {
            lang::Variable& other = repaired.variables[now];
            if (other.is_indirect || other.type != gone.type || other.length() != gone.length() ||
                original.find_variable(other.name))
                continue;
            const std::pair likeness{
                std::ranges::count_if(old_uses[was],
                                      [&](const auto& use) { return new_uses[now].contains(use); }),
                other.initial == gone.initial};
            if (likeness <= best_likeness) continue;
            best = &other;
            best_likeness = likeness;
        }
        if (best == nullptr) continue;
        best->name = gone.name;
        has_renamed = true;
    }
    return has_renamed;
}

}  // namespace interleave::game
