#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "native/memory/object.hpp"

namespace interleave::native {

/// How often one thread holds each lock; below zero for a write lock. Private, so free to check.
class Holds {
public:
    [[nodiscard]] Word count(const Object& lock) const {
        for (const Held& held : held_) {
            if (held.key == lock.key) return held.count;
        }
        return 0;
    }
    /// Valid until the next call.
    [[nodiscard]] Word& of(const Object& lock) {
        Held* unused = nullptr;
        for (Held& held : held_) {
            if (held.key == lock.key) return held.count;
            if (held.count == 0) unused = &held;
        }
        if (unused == nullptr) unused = &held_.emplace_back();
        unused->key = lock.key;
        return unused->count;
    }
    void clear() { held_.clear(); }
    [[nodiscard]] bool any() const {
        return std::ranges::any_of(held_, [](const Held& held) { return held.count != 0; });
    }

private:
    /// Spaced, to keep another thread's off this one's cache lines.
    struct alignas(64) Held {
        std::uint64_t key = 0;
        Word count = 0;
    };

    std::vector<Held> held_;
};

}  // namespace interleave::native
