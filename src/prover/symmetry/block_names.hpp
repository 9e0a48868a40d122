#pragma once

#include <bitset>
#include <optional>

#include "vm/view.hpp"

/// States that differ only in which heap block got which name are one state, so long as the program
/// never looks at an address as a number.
namespace interleave::prover {

using SiteSet = std::bitset<lang::kSiteCount>;

/// Whether renaming could merge any states of this program.
[[nodiscard]] bool has_anonymous_blocks(const vm::Machine& machine);

/// Whether the thread's next op could tell one name from another.
[[nodiscard]] bool looks_at_address(const vm::View& view, ThreadId thread);

/// Whether the word points into the heap, at one of those sites. It is then renamed, unless its
/// block is private.
[[nodiscard]] bool may_be_renamed(const lang::Program& program, const SiteSet& sites, Word word);
[[nodiscard]] bool is_renamed(const vm::View& view, const SiteSet& sites, Word word);

/// The thread whose number is in the name of the block that the word points to, if there is one.
[[nodiscard]] std::optional<ThreadId> namesake_of(const lang::Program& program, Word word);
/// The thread that has the block to itself.
[[nodiscard]] std::optional<ThreadId> keeper_of(const lang::Program& program,
                                                const vm::Block& block);

/// Whether a step between those states leaves every name as it should be, if it was before.
[[nodiscard]] bool keeps_names(const vm::Machine& machine, const SiteSet& sites,
                               const vm::State& before, const vm::State& after);

/// Numbers those blocks, site by site, in the order in which pointers to them are met.
void rename_blocks(const vm::Machine& machine, const SiteSet& sites, const vm::State& state,
                   vm::State& into);

}  // namespace interleave::prover
