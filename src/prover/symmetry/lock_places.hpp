#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "vm/view.hpp"

namespace interleave::prover {

/// The words that hold the owner of a lock. In blocks, it goes by the types of their sites.
class LockPlaces {
public:
    explicit LockPlaces(const vm::Machine& machine);

    [[nodiscard]] const std::vector<vm::Address>& fixed() const { return fixed_; }
    /// None, if the block is private.
    [[nodiscard]] std::span<const std::uint32_t> words_in(const vm::Block& block) const;
    /// Of a located address.
    [[nodiscard]] bool covers(vm::Address address) const;
    /// Whether the search keeps the owner of that lock with the thread, and not in the lock.
    [[nodiscard]] bool keeps_owner_of(const vm::View& view, vm::Address lock) const;

private:
    std::vector<vm::Address> fixed_;
    /// By site, in order.
    std::vector<std::vector<std::uint32_t>> words_;
};

}  // namespace interleave::prover
