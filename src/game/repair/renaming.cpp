#include "game/repair/renaming.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "game/repair/work.hpp"

namespace interleave::game {
namespace {

/// Who does what to it. Index stands for taking its address.
using UseSet = std::set<std::pair<std::string, lang::OpCode>>;

std::vector<UseSet> uses_in(const lang::Program& program) {
    std::vector<UseSet> uses(program.variables.size());
    const auto add = [&](const std::string& user, const lang::Routine& code) {
        for (const lang::Op& op : code.ops) {
            if (has_target(op.code)) uses[index_of(op.target.variable)].emplace(user, op.code);
            for (const lang::Operand& operand : {op.a, op.b, op.target.index}) {
                const lang::Site* site = operand.is_constant() && lang::is_pointer(operand.value)
                                             ? program.find_site(lang::block_of(operand.value))
                                             : nullptr;
                if (site != nullptr && site->variable)
                    uses[index_of(*site->variable)].emplace(user, lang::OpCode::Index);
            }
        }
    };
    for (const lang::Thread& thread : program.threads)
        add(std::string(role_name(thread)), thread.code);
    for (const lang::Routine& code : program.invariants) add("invariant", code);
    for (const lang::Routine& code : program.possibles) add("possible", code);
    if (program.final_block) add("final", *program.final_block);
    return uses;
}

/// One thread for each function that `program` starts and `other` does not, in order of creation.
std::vector<const lang::Thread*> functions_not_in(const lang::Program& program,
                                                  const lang::Program& other) {
    std::vector<const lang::Thread*> found;
    for (const lang::Thread& thread : program.threads) {
        if (thread.start != 0 &&
            !std::ranges::contains(other.threads, role_name(thread), role_name) &&
            !std::ranges::contains(found, thread.start, &lang::Thread::start))
            found.push_back(&thread);
    }
    return found;
}

std::set<std::string> variables_of(const lang::Program& program, const lang::Thread& thread) {
    std::set<std::string> names;
    for (const lang::Op& op : thread.code.ops) {
        if (has_target(op.code)) names.insert(program.variable(op.target.variable).name);
    }
    return names;
}

bool restore_threads(const lang::Program& original, lang::Program& repaired) {
    bool has_renamed = false;
    for (const lang::Thread* gone : functions_not_in(original, repaired)) {
        const std::vector<const lang::Thread*> others = functions_not_in(repaired, original);
        if (others.empty()) break;
        const std::set<std::string> used = variables_of(original, *gone);
        const Word best = std::ranges::max(others, {}, [&](const lang::Thread* other) {
                              return std::ranges::count_if(
                                  variables_of(repaired, *other),
                                  [&](const std::string& name) { return used.contains(name); });
                          })->start;
        for (lang::Thread& thread : repaired.threads) {
            if (thread.start == best)
                thread.name.replace(0, role_name(thread).size(), role_name(*gone));
        }
        has_renamed = true;
    }
    return has_renamed;
}

bool restore_variables(const lang::Program& original, lang::Program& repaired) {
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
        if (best->site) repaired.sites[index_of(*best->site)].name = gone.name;
        has_renamed = true;
    }
    return has_renamed;
}

}  // namespace

vm::Machine with_old_names(const lang::Program& original, const vm::Machine& repair) {
    const bool has_lost_variable =
        std::ranges::any_of(original.variables, [&](const lang::Variable& variable) {
            return !variable.is_indirect && !repair.program().find_variable(variable.name);
        });
    if (!has_lost_variable && functions_not_in(original, repair.program()).empty()) return repair;
    lang::Program program = repair.program();
    const bool has_new_threads = restore_threads(original, program);
    return restore_variables(original, program) || has_new_threads
               ? vm::Machine(std::move(program), repair.options())
               : repair;
}

}  // namespace interleave::game
