#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "prover/state_store.hpp"

namespace interleave::prover {

/// Numbers long runs of words. They are kept in pieces, so that a large array of which one
/// element has changed costs little more.
class BlockStore {
public:
    [[nodiscard]] std::uint32_t insert(std::span<const Word> words);
    void read(std::uint32_t number, std::vector<Word>& into) const;
    [[nodiscard]] std::size_t bytes() const { return pieces_.bytes() + wholes_.bytes(); }

private:
    StateStore pieces_;
    StateStore wholes_;
    /// What was last inserted or read, and the numbers of its pieces: the next is usually like it.
    mutable std::vector<Word> last_;
    mutable std::vector<Word> last_pieces_;
    mutable std::vector<Word> scratch_;
};

}  // namespace interleave::prover
