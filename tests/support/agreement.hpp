#pragma once

#include <cstddef>
#include <cstdint>
#include <map>

#include "vm/machine.hpp"

namespace interleave::test {

/// INTERLEAVE_RANDOM_PROGRAMS asks for a longer run than the usual one.
[[nodiscard]] std::uint32_t programs_asked_for(std::uint32_t usual);

/// Compares the plain search with the reduced one: as users get it, for safety only, and with
/// nothing before the proof. Every trace must replay. False if the plain search passed `states`.
bool expect_searches_agree(const vm::Machine& machine, std::size_t states,
                           std::map<vm::FindingKind, int>& seen);

}  // namespace interleave::test
