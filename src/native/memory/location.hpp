#pragma once

#include <cstddef>
#include <cstdint>

#include "lang/program/scalar.hpp"
#include "sync/os.hpp"
#include "vm/memory/contents.hpp"

/// Real accesses of 1, 2, 4 and 8 bytes. They use the compiler's built-ins because a program may
/// reach the same bytes at several sizes, which `std::atomic_ref` forbids.
namespace interleave::native {

/// A number or a pointer in real memory.
struct Location {
    void* address = nullptr;
    /// The program's pointer to it; or its address, if it is in no block. Unlike the address, this
    /// tells it from an earlier block in the same storage.
    Word name = 0;
    lang::Scalar scalar = lang::Scalar::Int;
    /// How many bytes further on are those that say which of these are unwritten, as in
    /// vm::Contents. Zero in a program where none can be.
    std::uint32_t marks_at = 0;

    [[nodiscard]] Location marks() const {
        return {static_cast<std::byte*>(address) + marks_at, 0, scalar};
    }
};

/// Calls `use` with the address as a pointer to an integer that widens as the scalar does.
template <typename Use>
[[gnu::always_inline]] inline auto with_type(void* address, lang::Scalar scalar, const Use& use) {
    using enum lang::Scalar;
    // Ahead of the switch, whose jump is slow beside the access.
    if (scalar == Int) return use(static_cast<std::int32_t*>(address));
    if (scalar == Bool) return use(static_cast<std::uint8_t*>(address));
    switch (scalar) {
        case Char: return use(static_cast<std::int8_t*>(address));
        case UnsignedChar: return use(static_cast<std::uint8_t*>(address));
        case Short: return use(static_cast<std::int16_t*>(address));
        case UnsignedShort: return use(static_cast<std::uint16_t*>(address));
        case Unsigned:
        case Float: return use(static_cast<std::uint32_t*>(address));
        default: return use(static_cast<Word*>(address));
    }
}

/// WebAssembly's atomics are all sequentially consistent, and would hide every reordering.
template <int Order>
constexpr bool kNeedsPlainAccess = (sync::os::kIsInBrowser && Order == __ATOMIC_RELAXED);

template <int Order = __ATOMIC_RELAXED>
[[nodiscard, gnu::always_inline]] inline Word load_from(const Location& at) {
    return with_type(at.address, at.scalar, []<typename T>(T* bytes) {
        if constexpr (kNeedsPlainAccess<Order>) return Word{*static_cast<volatile T*>(bytes)};
        return Word{__atomic_load_n(bytes, Order)};
    });
}

template <int Order = __ATOMIC_RELAXED>
[[gnu::always_inline]] inline void store_to(const Location& at, Word value) {
    with_type(at.address, at.scalar, [=]<typename T>(T* bytes) {
        if constexpr (kNeedsPlainAccess<Order>) {
            *static_cast<volatile T*>(bytes) = static_cast<T>(value);
        } else {
            __atomic_store_n(bytes, static_cast<T>(value), Order);
        }
    });
}

/// The marks are read first and written last, so what is taken for written has been.
template <int Order = __ATOMIC_RELAXED>
[[nodiscard]] inline vm::Contents load_contents(const Location& at) {
    const Word unwritten = at.marks_at != 0 ? load_from<__ATOMIC_ACQUIRE>(at.marks()) : 0;
    return {load_from<Order>(at), unwritten};
}

inline void mark_unwritten(const Location& at, Word unwritten) {
    if (at.marks_at != 0 && (unwritten != 0 || load_from(at.marks()) != 0))
        store_to<__ATOMIC_SEQ_CST>(at.marks(), unwritten);
}

template <int Order = __ATOMIC_RELAXED>
inline void store_contents(const Location& at, vm::Contents value) {
    store_to<Order>(at, value.bits);
    mark_unwritten(at, value.unwritten);
}

// These three give the value that was there.
inline Word exchange_at(const Location& at, Word value) {
    return with_type(at.address, at.scalar, [=]<typename T>(T* bytes) {
        return Word{__atomic_exchange_n(bytes, static_cast<T>(value), __ATOMIC_SEQ_CST)};
    });
}

inline Word add_at(const Location& at, Word amount) {
    return with_type(at.address, at.scalar, [=]<typename T>(T* bytes) {
        return Word{__atomic_fetch_add(bytes, static_cast<T>(amount), __ATOMIC_SEQ_CST)};
    });
}

inline Word compare_and_swap_at(const Location& at, Word expected, Word value) {
    return with_type(at.address, at.scalar, [=]<typename T>(T* bytes) {
        auto found = static_cast<T>(expected);
        // A number that does not fit is equal to nothing that is there.
        const T next = Word{found} == expected ? static_cast<T>(value) : found;
        __atomic_compare_exchange_n(bytes, &found, next, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
        return Word{found};
    });
}

[[nodiscard]] inline Location whole_word(Word& word) {
    return {&word, 0, lang::Scalar::Long};
}

}  // namespace interleave::native
