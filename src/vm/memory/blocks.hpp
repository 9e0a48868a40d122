#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "vm/memory/contents.hpp"
#include "vm/state.hpp"

/// The blocks of addressed memory, which follow the fixed part of a State: their words, then a
/// table with two words for each, then their number. Both are in the order of the blocks' ids, so
/// the same blocks are always the same words. A state with no blocks ends in a zero.
namespace interleave::vm {

struct Block {
    lang::BlockId id{};
    std::uint32_t bytes = 0;
    /// The position of its first word in the State.
    std::uint32_t start = 0;
    /// A thread other than its maker may have come by a pointer to it.
    bool is_shared = false;
    /// A large block that never held one need not be searched for pointers.
    bool may_hold_pointers = false;

    /// Some byte is unwritten. Its words are then followed by a bit for each byte.
    bool has_unwritten = false;

    [[nodiscard]] std::uint32_t words() const { return (bytes + 7) / 8; }
    /// With those bits.
    [[nodiscard]] std::uint32_t all_words() const {
        return words() + (has_unwritten ? (words() + 7) / 8 : 0);
    }
};

class BlockTable {
public:
    explicit BlockTable(std::span<const Word> state)
        : size_(static_cast<std::size_t>(state.back())),
          start_(state.size() - 1 - 2 * size_),
          rows_(&state[start_]) {}

    [[nodiscard]] std::size_t size() const { return size_; }
    /// Its own position in the State.
    [[nodiscard]] std::size_t start() const { return start_; }
    /// How many words come before the blocks.
    [[nodiscard]] std::size_t fixed_words() const { return size_ == 0 ? start_ : (*this)[0].start; }
    [[nodiscard]] Block operator[](std::size_t row) const {
        const Word key = rows_[2 * row];
        const Word place = rows_[2 * row + 1];
        return {lang::block_of(key),
                static_cast<std::uint32_t>(key & lang::pointer_bits::kOffsetMask),
                static_cast<std::uint32_t>(place >> 3U),
                (place & 1) != 0,
                (place & 2) != 0,
                (place & 4) != 0};
    }
    /// The first row whose id is not below `id`.
    [[nodiscard]] std::size_t lower_bound(lang::BlockId id) const {
        std::size_t low = 0;
        for (std::size_t high = size_; low < high;) {
            const std::size_t middle = (low + high) / 2;
            lang::block_of(rows_[2 * middle]) < id ? low = middle + 1 : high = middle;
        }
        return low;
    }
    [[nodiscard]] std::optional<Block> find(lang::BlockId id) const {
        const std::size_t row = lower_bound(id);
        if (row == size_ || lang::block_of(rows_[2 * row]) != id) return std::nullopt;
        return (*this)[row];
    }

private:
    std::size_t size_;
    std::size_t start_;
    const Word* rows_;
};

/// A fixed part of zeros, and an empty table.
[[nodiscard]] inline State without_blocks(std::size_t fixed_words) {
    return State(fixed_words + 1);
}
/// Cuts words from the end of the fixed part, or adds zeros there.
void resize_fixed_part(State& state, std::size_t words);

/// Which bytes of one of its words are unwritten, as in Contents.
[[nodiscard]] Word unwritten_in(std::span<const Word> state, const Block& block,
                                std::uint32_t word);
/// Sets that, and keeps `block` up to date.
void set_unwritten(State& state, Block& block, std::uint32_t word, Word unwritten);
/// Makes all of a new block unwritten.
void leave_unwritten(State& state, Block block, Word unwritten);

/// Makes the block, or changes the size of one that is all written; new bytes are zero.
Block resize_block(State& state, lang::BlockId id, std::uint32_t bytes);
void remove_block(State& state, lang::BlockId id);
/// Stores the two marks of a block that exists.
void mark_block(State& state, const Block& block);
/// For a state that has the words of these blocks, and no table yet.
void append_table(State& state, std::span<const Block> blocks);

}  // namespace interleave::vm
