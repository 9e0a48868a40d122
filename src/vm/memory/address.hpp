#pragma once

#include <bit>
#include <cstdint>

#include "lang/program/pointer.hpp"

namespace interleave::vm {

/// Where a value is. A small number is the position of a word in the fixed part of a State. Any
/// other is *located*: it names a block as a pointer does, and then some bytes of one of its words.
///
///     tag, site, thread, number: 38 | log2 of the size: 2 | first byte: 3 | word: 21
///
/// So adding 1 gives the next word, and an address keeps its meaning while blocks come and go.
using Address = std::uint64_t;

[[nodiscard]] constexpr bool is_located(Address address) {
    return address >> 32U != 0;
}

/// `offset` must be a multiple of `size`.
[[nodiscard]] constexpr Address address_in(lang::BlockId block, std::uint32_t offset,
                                           std::uint32_t size) {
    return static_cast<Address>(block) << lang::kOffsetBits |
           static_cast<Address>(std::countr_zero(size)) << 24U | Address{offset % 8} << 21U |
           offset / 8;
}

// Of a located address.
[[nodiscard]] constexpr lang::BlockId block_under(Address address) {
    return lang::block_of(static_cast<Word>(address));
}
[[nodiscard]] constexpr std::uint32_t word_in_block(Address address) {
    return static_cast<std::uint32_t>(address) & ((1U << 21U) - 1);
}
[[nodiscard]] constexpr std::uint32_t offset_in_block(Address address) {
    return 8 * word_in_block(address) + (static_cast<std::uint32_t>(address) >> 21U & 7U);
}
[[nodiscard]] constexpr std::uint32_t size_at(Address address) {
    return 1U << (address >> 24U & 3U);
}

/// Its bytes of `word`, sign-extended.
[[nodiscard]] constexpr Word extract(Word word, Address address) {
    const unsigned spare = 64 - 8 * size_at(address);
    return static_cast<Word>(static_cast<std::uint64_t>(word)
                             << (spare - offset_in_block(address) % 8 * 8)) >>
           spare;
}
/// `word`, with `value` in those bytes.
[[nodiscard]] constexpr Word merge(Word word, Address address, Word value) {
    const unsigned shift = offset_in_block(address) % 8 * 8;
    const std::uint64_t mask = UINT64_MAX >> (64 - 8 * size_at(address)) << shift;
    return static_cast<Word>((static_cast<std::uint64_t>(word) & ~mask) |
                             (static_cast<std::uint64_t>(value) << shift & mask));
}

[[nodiscard]] constexpr bool overlap(Address a, Address b) {
    if (!is_located(a) || block_under(a) != block_under(b)) return a == b;
    return offset_in_block(a) < offset_in_block(b) + size_at(b) &&
           offset_in_block(b) < offset_in_block(a) + size_at(a);
}

}  // namespace interleave::vm
