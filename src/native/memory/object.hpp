#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#include "lang/program/pointer.hpp"
#include "lang/vocabulary/types.hpp"

namespace interleave::native {

/// Holds any one object of src/sync in place. Unlike a variant, it needs no list of what those may
/// be.
class AnyObject {
public:
    AnyObject() = default;
    ~AnyObject() { destroy_(storage_.data()); }
    AnyObject(const AnyObject&) = delete;
    AnyObject& operator=(const AnyObject&) = delete;

    template <typename T, typename... Arguments>
    T& emplace(Arguments&&... arguments) {
        static_assert(sizeof(T) <= kSize);
        static_assert(alignof(T) <= alignof(Word));
        std::exchange(destroy_, destroy_nothing)(storage_.data());
        T* made = new (storage_.data()) T(std::forward<Arguments>(arguments)...);
        destroy_ = [](void* held) { static_cast<T*>(held)->~T(); };
        return *made;
    }

    /// `T` must be what was last put in, which the type of the variable tells.
    template <typename T>
    [[nodiscard]] T& as() {
        return *std::launder(reinterpret_cast<T*>(storage_.data()));
    }

private:
    static constexpr std::size_t kSize = 128;
    static void destroy_nothing(void* /*held*/) {}

    void (*destroy_)(void*) = destroy_nothing;
    alignas(Word) std::array<std::byte, kSize> storage_{};
};

struct Object;

/// Holds the Object that stands behind some of the program's bytes, once it has been used.
using ObjectPlace = std::atomic<Object*>;

/// One of the program's objects. It is never in a block, so nothing that the program writes can
/// damage it.
struct Object : AnyObject {
    lang::Type family = lang::Type::Void;
    /// The count or size that it was made with.
    Word start = 0;
    /// No other object of the trial has it, not even a later one in the same memory.
    std::uint64_t key = 0;

    /// Of a condition: the key of the mutex that it was last waited on with.
    std::atomic<std::uint64_t> guard_key{0};

    // For one that can be destroyed; see ObjectPool.
    ObjectPlace* place = nullptr;
    std::atomic<bool> is_retired{false};
    /// Threads in an op on it, which keep it from being made into another.
    std::atomic<std::uint32_t> pins{0};
    /// Those of them that may be waiting for it.
    std::atomic<std::uint32_t> waiters{0};
    /// Those that will lock it again after a wait on a condition.
    std::atomic<std::uint32_t> relockers{0};
};

}  // namespace interleave::native
