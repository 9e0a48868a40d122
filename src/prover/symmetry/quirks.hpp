#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "prover/symmetry/block_names.hpp"
#include "vm/view.hpp"

namespace interleave::prover {

/// What sets a thread apart from its twins, and yet decides nothing: an id that it only prints, or
/// by which it finds cells of its own.
struct Quirks {
    struct Slot {
        std::uint32_t number = 0;
        Word value = 0;
    };
    struct Place {
        /// Of its frame. They always hold these values there.
        std::vector<Slot> slots;
        /// The op accesses one of `cells` or `constants`.
        bool is_own_access = false;
    };

    /// By pc; empty if it has no quirks.
    std::vector<Place> places;
    /// Those that it writes, in the same order for each twin.
    std::vector<vm::Address> cells;
    std::vector<vm::Address> constants;

    [[nodiscard]] std::span<const Slot> slots_at(lang::Pc pc) const {
        return places.empty() ? std::span<const Slot>() : places[pc].slots;
    }
    [[nodiscard]] bool is_own_access(lang::Pc pc) const {
        return !places.empty() && places[pc].is_own_access;
    }
};

/// One for each of the threads, which stand at one place in code that differs only in constants.
/// Empty if what differs between them could decide something. The answer holds for as long as no
/// other thread writes a constant or uses a cell.
[[nodiscard]] std::optional<std::vector<Quirks>> find_quirks(const vm::View& view,
                                                             vm::ThreadSet threads,
                                                             const SiteSet& renamed);

}  // namespace interleave::prover
