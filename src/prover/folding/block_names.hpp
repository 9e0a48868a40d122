#pragma once

#include <bitset>

#include "vm/view.hpp"

/// States that differ only in which heap block got which name are one state, so long as the program
/// never looks at an address as a number.
namespace interleave::prover {

using SiteSet = std::bitset<lang::kSiteCount>;

/// Whether renaming could merge any states of this program.
[[nodiscard]] bool has_anonymous_blocks(const vm::Machine& machine);

/// Whether the thread's next op could tell one name from another.
[[nodiscard]] bool looks_at_address(const vm::View& view, ThreadId thread);

/// Numbers the heap blocks of each of those sites in the order in which pointers to them are met.
void rename_blocks(const vm::Machine& machine, const SiteSet& sites, const vm::State& state,
                   vm::State& into);

}  // namespace interleave::prover
