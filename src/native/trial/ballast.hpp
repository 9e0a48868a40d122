#pragma once

#include <atomic>
#include <cstdint>

#include "native/timing.hpp"

namespace interleave::native {

/// A store that misses the cache. Stores leave the buffer in order, so it holds a program's own
/// back, as in any busy program. Without it they can be out before the next micro-op.
class Ballast {
public:
    /// Some time before `store`.
    void prepare();
    void store() { *target_ = 1; }

private:
    alignas(kCacheLine) std::uint8_t own_ = 0;
    alignas(kCacheLine) volatile std::uint8_t* target_ = &own_;
};

}  // namespace interleave::native
