#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "native/memory/allowance.hpp"
#include "native/memory/object.hpp"
#include "native/timing.hpp"

namespace interleave::native {

struct Unpin {
    void operator()(Object* object) const { object->pins.fetch_sub(1, std::memory_order_release); }
};
using PinnedObject = std::unique_ptr<Object, Unpin>;

/// Null if the place is empty.
[[nodiscard]] PinnedObject pin(ObjectPlace& place);
/// Empties the object's place. Threads that are in an op on it finish that undisturbed.
void retire(const PinnedObject& object);

/// The objects that one thread has made. One is used again only when it is retired and not pinned,
/// so a program may destroy or free an object at any moment.
class alignas(kCacheLine) ObjectPool {
public:
    explicit ObjectPool(ThreadId owner) : last_key_(std::uint64_t{index_of(owner) + 1} << 48U) {}

    /// With a new key, and not yet in its place. Null past a limit of the machine.
    [[nodiscard]] Object* take(ObjectPlace& place, Allowance& allowance);
    /// Retires them all. Only while no thread runs.
    void reset();

private:
    void refill(Allowance& allowance);

    struct alignas(kCacheLine) Spaced : Object {};

    std::deque<Spaced> all_;
    std::vector<Object*> taken_;
    std::vector<Object*> spares_;
    std::uint64_t last_key_;
};

}  // namespace interleave::native
