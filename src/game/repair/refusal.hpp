#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "lang/text/source.hpp"
#include "vm/move.hpp"

namespace interleave::game {

struct RuleBroken : std::runtime_error {
    explicit RuleBroken(const std::string& markdown, std::optional<lang::Span> where = std::nullopt,
                        vm::Schedule shown_by = {})
        : std::runtime_error(markdown), place(where), schedule(std::move(shown_by)) {}

    /// In the repair.
    std::optional<lang::Span> place;
    /// A run of the repair that shows it, if there is one.
    vm::Schedule schedule;
};

}  // namespace interleave::game
