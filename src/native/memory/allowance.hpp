#pragma once

#include <atomic>
#include <cstddef>

#include "lang/limits.hpp"

namespace interleave::native {

/// Caps what a run takes from the system for blocks and objects. Memory that is used again is not
/// counted again, so threads seldom touch this.
class Allowance {
public:
    /// Well above the program's own limit, as sizes are rounded up and each thread keeps spares.
    static constexpr std::size_t kBytes = 8 * lang::limits::kMemoryBytes;

    [[nodiscard]] bool take(std::size_t bytes) {
        if (taken_.fetch_add(bytes, std::memory_order_relaxed) + bytes <= kBytes) return true;
        give_back(bytes);
        return false;
    }
    void give_back(std::size_t bytes) { taken_.fetch_sub(bytes, std::memory_order_relaxed); }
    [[nodiscard]] bool is_half_spent() const {
        return taken_.load(std::memory_order_relaxed) > kBytes / 2;
    }

private:
    std::atomic<std::size_t> taken_{0};
};

}  // namespace interleave::native
