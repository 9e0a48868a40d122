#include "native/trial/ballast.hpp"

#include <cstddef>
#include <vector>

namespace interleave::native {
namespace {

/// Far more than a core's own caches hold.
constexpr std::size_t kColdBytes = std::size_t{32} << 20U;
/// An odd number of lines, so that all come round; and too far for a prefetcher to follow.
constexpr std::size_t kStride = 1021 * kCacheLine;

/// Where no line can be evicted, the one that was used longest ago will do.
std::uint8_t* cold_line() {
    static std::vector<std::uint8_t> bytes(kColdBytes);
    static std::atomic<std::size_t> next{0};
    return &bytes[next.fetch_add(kStride, std::memory_order_relaxed) % kColdBytes];
}

}  // namespace

void Ballast::prepare() {
    if (sync::os::kIsInBrowser) {
        target_ = cold_line();
    } else {
        evict(&own_);
    }
}

}  // namespace interleave::native
