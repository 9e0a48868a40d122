#pragma once

#include <cstddef>
#include <cstdint>

#include "lang/ids.hpp"
#include "lang/program/unwritten.hpp"

/// A pointer names a block and an offset in it; see "Memory" in docs/architecture.md.
///
///     tag: 8 | site: 11 | thread: 5 | number: 14 | offset: 26
namespace interleave::lang {

/// The place in the code where blocks come from.
enum class SiteId : std::uint16_t {};

constexpr std::size_t kSiteCount = 2048;
/// Blocks of one site and one thread.
constexpr std::uint32_t kBlocksPerLane = 1U << 14U;
constexpr int kOffsetBits = 26;
constexpr int kLaneShift = 40;

/// Sites that every program has. The first two are not in the state, since they never change.
constexpr auto kStringSite = id_at<SiteId>(0);
constexpr auto kFunctionSite = id_at<SiteId>(1);
/// No block has it: a `pthread_t` looks like a pointer to one.
constexpr auto kThreadSite = id_at<SiteId>(kSiteCount - 3);
constexpr auto kConsoleSite = id_at<SiteId>(kSiteCount - 2);
constexpr auto kCallStackSite = id_at<SiteId>(kSiteCount - 1);

/// A pointer without its offset.
enum class BlockId : std::uint64_t {};

namespace pointer_bits {
constexpr std::uint64_t kTag = 0x5A;
constexpr Word kOffsetMask = (Word{1} << kOffsetBits) - 1;
/// Offset zero is in the middle, so that a pointer just before a block still names it.
constexpr Word kBias = Word{1} << (kOffsetBits - 1);
}  // namespace pointer_bits

/// What arithmetic gives when it strays so far that it would name another block.
constexpr Word kWildPointer = Word{0x5B} << 56U;

/// Any word with the tag is taken for one, so a pointer survives being kept in an integer.
[[nodiscard]] constexpr bool is_pointer(Word word) {
    return static_cast<std::uint64_t>(word) >> 56U == pointer_bits::kTag;
}

/// Strings and functions, which belong to no thread, let `number` run into that field.
[[nodiscard]] constexpr BlockId block_at(SiteId site, ThreadId thread = {},
                                         std::uint64_t number = 0) {
    return BlockId{pointer_bits::kTag << 30U | std::uint64_t{index_of(site)} << 19U |
                   std::uint64_t{index_of(thread) % 32} << 14U | number};
}
[[nodiscard]] constexpr BlockId block_of(Word pointer) {
    return BlockId{static_cast<std::uint64_t>(pointer) >> kOffsetBits};
}
[[nodiscard]] constexpr Word offset_of(Word pointer) {
    return (pointer & pointer_bits::kOffsetMask) - pointer_bits::kBias;
}
[[nodiscard]] constexpr Word pointer_to(BlockId block, Word offset = 0) {
    return (static_cast<Word>(block) << kOffsetBits) + pointer_bits::kBias + offset;
}

[[nodiscard]] constexpr SiteId site_of(BlockId block) {
    return static_cast<SiteId>(static_cast<std::uint64_t>(block) >> 19U & (kSiteCount - 1));
}
[[nodiscard]] constexpr ThreadId maker_of(BlockId block) {
    return static_cast<ThreadId>(static_cast<std::uint64_t>(block) >> 14U & 31U);
}
[[nodiscard]] constexpr std::uint32_t number_of(BlockId block) {
    return static_cast<std::uint32_t>(block) & (kBlocksPerLane - 1);
}
/// Of a string or a function.
[[nodiscard]] constexpr std::size_t serial_of(BlockId block) {
    return static_cast<std::uint32_t>(block) & (32 * kBlocksPerLane - 1);
}

[[nodiscard]] constexpr Word advanced(Word pointer, Word elements, Word element_size) {
    if (is_unwritten(pointer)) return spoilt_by(pointer);
    const auto moved = static_cast<Word>(static_cast<std::uint64_t>(pointer) +
                                         static_cast<std::uint64_t>(elements) *
                                             static_cast<std::uint64_t>(element_size));
    const bool strays = block_of(moved) != block_of(pointer) || elements > pointer_bits::kBias ||
                        elements < -pointer_bits::kBias;
    return is_pointer(pointer) && strays ? kWildPointer : moved;
}

/// An opaque `pthread_t`. `serial` tells it from earlier threads of its slot. As in glibc, the low
/// 32 bits differ too.
[[nodiscard]] constexpr Word thread_handle(ThreadId slot, std::uint32_t serial) {
    return pointer_to(block_at(kThreadSite, slot, serial), Word{0x1000} * static_cast<Word>(slot));
}
[[nodiscard]] constexpr bool is_thread_handle(Word word) {
    return is_pointer(word) &&
           word == thread_handle(maker_of(block_of(word)), number_of(block_of(word)));
}

}  // namespace interleave::lang
