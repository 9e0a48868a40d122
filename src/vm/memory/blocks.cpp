#include "vm/memory/blocks.hpp"

#include <algorithm>
#include <iterator>

namespace interleave::vm {
namespace {

/// A smaller block is searched for pointers whatever it has held, so that its past leaves no mark.
constexpr std::uint32_t kLargestAlwaysSearched = 1024;

std::ptrdiff_t position_of_row(const State& state, std::size_t row) {
    return std::ssize(state) - 1 - 2 * (state.back() - static_cast<std::ptrdiff_t>(row));
}

void write_row(State& state, std::size_t row, const Block& block) {
    const auto at = state.begin() + position_of_row(state, row);
    at[0] = static_cast<Word>(block.id) << lang::kOffsetBits | block.bytes;
    at[1] = Word{block.start} << 3U | (block.is_shared ? 1 : 0) |
            (block.may_hold_pointers ? 2 : 0) | (block.has_unwritten ? 4 : 0);
}

/// Adds zeros at `end`, or cuts words before it, which moves the blocks from `first_row` on.
void grow(State& state, std::size_t end, std::ptrdiff_t growth, std::size_t first_row) {
    if (growth == 0) return;
    const auto place = state.begin() + static_cast<std::ptrdiff_t>(end);
    if (growth > 0) state.insert(place, static_cast<std::size_t>(growth), 0);
    if (growth < 0) state.erase(place + growth, place);
    for (std::ptrdiff_t at = position_of_row(state, first_row) + 1; at < std::ssize(state); at += 2)
        state[static_cast<std::size_t>(at)] += 8 * growth;
}

/// Gives the block of a row its new shape, with zeros at its end if that is larger.
void reshape(State& state, std::size_t row, std::uint32_t words_before, const Block& block) {
    grow(state, block.start + words_before,
         static_cast<std::ptrdiff_t>(std::int64_t{block.all_words()} - words_before), row + 1);
    write_row(state, row, block);
}

void set_has_unwritten(State& state, Block& block, bool has_unwritten) {
    const std::uint32_t words_before = block.all_words();
    block.has_unwritten = has_unwritten;
    reshape(state, BlockTable(state).lower_bound(block.id), words_before, block);
}

/// It looks outwards from one of them, since an array is usually filled in order.
bool are_all_zero(std::span<const Word> words, std::size_t from) {
    for (std::size_t reach = 0; reach <= from || from + reach < words.size(); ++reach) {
        if ((reach <= from && words[from - reach] != 0) ||
            (from + reach < words.size() && words[from + reach] != 0))
            return false;
    }
    return true;
}

}  // namespace

void resize_fixed_part(State& state, std::size_t words) {
    const std::size_t before = BlockTable(state).fixed_words();
    grow(state, before, static_cast<std::ptrdiff_t>(words - before), 0);
}

Block resize_block(State& state, lang::BlockId id, std::uint32_t bytes) {
    const BlockTable table(state);
    const std::size_t row = table.lower_bound(id);
    const bool is_last = row == table.size();
    Block block = is_last ? Block{} : table[row];
    if (block.id != id) {
        block = {id, 0,
                 is_last ? static_cast<std::uint32_t>(position_of_row(state, 0)) : block.start,
                 false, bytes <= kLargestAlwaysSearched};
        state.insert(state.begin() + position_of_row(state, row), 2, 0);
        ++state.back();
    }
    const std::uint32_t words_before = block.all_words();
    block.bytes = bytes;
    block.has_unwritten = false;
    reshape(state, row, words_before, block);
    return block;
}

Word unwritten_in(std::span<const Word> state, const Block& block, std::uint32_t word) {
    const Word bits =
        block.has_unwritten ? state[block.start + block.words() + word / 8] >> word % 8 * 8 : 0;
    std::uint64_t bytes = 0;
    for (unsigned byte = 0; (bits & UINT8_MAX) >> byte != 0; ++byte)
        bytes |= static_cast<std::uint64_t>(bits >> byte & 1) * UINT8_MAX << 8 * byte;
    return static_cast<Word>(bytes);
}

void set_unwritten(State& state, Block& block, std::uint32_t word, Word unwritten) {
    if (!block.has_unwritten) set_has_unwritten(state, block, true);
    const std::span<Word> bits =
        std::span(state).subspan(block.start, block.all_words()).subspan(block.words());
    Word own = 0;
    for (unsigned byte = 0; byte < 8; ++byte) own |= (unwritten >> 8 * byte & 1) << byte;
    bits[word / 8] = merge(bits[word / 8], address_in(block.id, word % 8, 1), own);
    if (are_all_zero(bits, word / 8)) set_has_unwritten(state, block, false);
}

void leave_unwritten(State& state, Block block, Word unwritten) {
    if (block.bytes == 0) return;
    set_has_unwritten(state, block, true);
    const auto bits =
        std::fill_n(state.begin() + block.start, block.words(), Contents::of(unwritten).bits);
    std::fill_n(bits, block.bytes / 64, -1);
    const auto low = [](unsigned count) {
        return static_cast<Word>((std::uint64_t{1} << count) - 1);
    };
    if (block.bytes % 64 != 0) bits[block.bytes / 64] = low(block.bytes % 64);
    if (block.bytes % 8 != 0) bits[-1] &= low(block.bytes % 8 * 8);
}

void remove_block(State& state, lang::BlockId id) {
    resize_block(state, id, 0);
    const auto row = state.begin() + position_of_row(state, BlockTable(state).lower_bound(id));
    state.erase(row, row + 2);
    --state.back();
}

void append_table(State& state, std::span<const Block> blocks) {
    state.resize(state.size() + 2 * blocks.size());
    state.push_back(std::ssize(blocks));
    for (std::size_t row = 0; row < blocks.size(); ++row) write_row(state, row, blocks[row]);
}

void mark_block(State& state, const Block& block) {
    write_row(state, BlockTable(state).lower_bound(block.id), block);
}

}  // namespace interleave::vm
