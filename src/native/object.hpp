#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <utility>

namespace interleave::native {

/// Holds any one object of src/sync in place, beside its cell's value. Unlike a variant, it needs
/// no list of what those may be.
class Object {
public:
    Object() = default;
    ~Object() { destroy_(storage_.data()); }
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;

    template <typename T, typename... Arguments>
    T& emplace(Arguments&&... arguments) {
        static_assert(sizeof(T) <= kSize);
        static_assert(alignof(T) <= alignof(void*));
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
    alignas(void*) std::array<std::byte, kSize> storage_{};
};

}  // namespace interleave::native
