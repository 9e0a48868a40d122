#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lang/program/program.hpp"

namespace interleave::prover {

/// The locals that are in scope, but will be overwritten before they are read. The player is shown
/// such values; the search can forget them. Only the first 64 slots are followed.
class DeadLocals {
public:
    explicit DeadLocals(const lang::Routine& code);

    [[nodiscard]] bool contains(lang::Pc pc, std::uint32_t slot) const {
        return slot < 64 && (dead_[pc] >> slot & 1U) != 0;
    }
    void forget(std::span<Word> frame, lang::Pc pc) const;

private:
    std::vector<std::uint64_t> dead_;
};

}  // namespace interleave::prover
