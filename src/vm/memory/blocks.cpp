#include "vm/memory/blocks.hpp"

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
    at[1] = Word{block.start} << 2U | (block.is_shared ? 1 : 0) | (block.may_hold_pointers ? 2 : 0);
}

}  // namespace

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
    const auto end = state.begin() + block.start + block.words();
    const std::ptrdiff_t growth =
        static_cast<std::ptrdiff_t>(std::int64_t{(bytes + 7) / 8} - block.words());
    if (growth > 0) state.insert(end, static_cast<std::size_t>(growth), 0);
    if (growth < 0) state.erase(end + growth, end);
    block.bytes = bytes;
    write_row(state, row, block);
    for (std::ptrdiff_t at = position_of_row(state, row + 1) + 1;
         growth != 0 && at < std::ssize(state); at += 2)
        state[static_cast<std::size_t>(at)] += 4 * growth;
    return block;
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
