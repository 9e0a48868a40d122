#pragma once

#include <optional>
#include <set>
#include <stdexcept>
#include <string>

#include "game/repair/kept_statements.hpp"

/// The rules for a repair that need no search.
namespace interleave::game {

struct RuleBroken : std::runtime_error {
    explicit RuleBroken(const std::string& markdown, std::optional<lang::Span> where = std::nullopt)
        : std::runtime_error(markdown), place(where) {}

    std::optional<lang::Span> place;
};

/// Threads, checks, variables and constructs. Throws RuleBroken.
void check_structure(const lang::Program& original, const lang::Program& repaired,
                     const level::Challenge& challenge, const std::set<std::string>& work);

/// A thread that runs alone meets no race, so it must compute what it did before. Throws
/// RuleBroken.
void check_solo_runs(const vm::Machine& original, const vm::Machine& repaired,
                     const std::set<std::string>& work);

}  // namespace interleave::game
