#pragma once

#include <cstdint>
#include <optional>

#include "lang/program/program.hpp"
#include "vm/finding.hpp"

/// Whether an access through a pointer is allowed. Shared with real threads.
namespace interleave::vm {

/// The bytes of a string literal, with its final zero; empty for any other block.
[[nodiscard]] inline std::optional<std::uint32_t> string_size(const lang::Program& program,
                                                              lang::BlockId block) {
    if (lang::site_of(block) != lang::kStringSite || program.find_site(block) == nullptr)
        return std::nullopt;
    return static_cast<std::uint32_t>(program.strings[lang::serial_of(block)].size() + 1);
}

/// What is wrong with a pointer that names no living block.
[[nodiscard]] inline Cause cause_of_missing(const lang::Program& program, Word pointer) {
    // A member or an element of what a null pointer points to is near it.
    constexpr Word kNearNull = Word{1} << 16U;
    if (pointer > -kNearNull && pointer < kNearNull) return Cause::NullPointer;
    const lang::Site* site =
        lang::is_pointer(pointer) ? program.find_site(lang::block_of(pointer)) : nullptr;
    return site != nullptr && site->kind >= lang::Site::Kind::ThreadLocal ? Cause::Dangling
                                                                          : Cause::WildPointer;
}

/// `bytes` is the size of the pointer's block, if it has a living one.
[[nodiscard]] inline Cause check_access(const lang::Program& program, Word pointer,
                                        std::optional<std::uint32_t> bytes, std::uint32_t size,
                                        bool writes) {
    const lang::Site* site = bytes ? program.find_site(lang::block_of(pointer)) : nullptr;
    if (site == nullptr) return cause_of_missing(program, pointer);
    const Word offset = lang::offset_of(pointer);
    if (offset < 0 || offset + size > *bytes) return Cause::OutOfBounds;
    if (offset % (size < 8 ? size : 8) != 0) return Cause::Misaligned;
    const bool is_read_only =
        site->is_read_only || lang::site_of(lang::block_of(pointer)) == lang::kStringSite;
    return writes && is_read_only ? Cause::ReadOnly : Cause::None;
}

/// What is wrong with freeing a pointer that is not null; `is_alive` says whether its block is.
[[nodiscard]] inline Cause check_free(const lang::Program& program, Word pointer, bool is_alive) {
    const lang::Site* site =
        lang::is_pointer(pointer) ? program.find_site(lang::block_of(pointer)) : nullptr;
    if (site == nullptr || site->kind != lang::Site::Kind::Heap || lang::offset_of(pointer) != 0)
        return Cause::BadFree;
    return is_alive ? Cause::None : Cause::DoubleFree;
}

}  // namespace interleave::vm
