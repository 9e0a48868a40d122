#pragma once

#include <cstddef>
#include <map>
#include <span>

#include "prover/folding/lock_book.hpp"
#include "prover/symmetry/lock_places.hpp"

namespace interleave::prover {

/// What a search can tell of a thread from its record, with no state unpacked.
struct Stance {
    const lang::Op* op = nullptr;
    lang::Pc pc = 0;
    /// It may be locked out, or lock others out, in a way that the rest does not show.
    bool is_suspect = false;
    /// See Twins.
    bool is_pinned = false;
    bool can_be_joined = false;
    LockSet holds = 0;
    LockSet awaits = 0;
    Word serial = 0;
    /// At a Join: the id that it names.
    Word joins = 0;

    [[nodiscard]] bool has_ended() const { return op->code == lang::OpCode::End; }
    [[nodiscard]] bool is_harmless() const { return !is_suspect && (holds == 0 || awaits == 0); }
};

/// Makes stances, and numbers the locks in them.
class StanceBook {
public:
    explicit StanceBook(const LockPlaces& places) : places_(places) {}

    [[nodiscard]] Stance stance_of(const vm::View& view, ThreadId thread);

private:
    /// Zero once there are too many.
    [[nodiscard]] LockSet bit_of(vm::Address lock);

    const LockPlaces& places_;
    std::map<vm::Address, std::size_t> numbers_;
};

/// Of the threads that are not harmless. If it is false, no thread is locked out by another.
[[nodiscard]] bool may_block_each_other(std::span<const Stance* const> stances);

}  // namespace interleave::prover
