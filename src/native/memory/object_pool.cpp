#include "native/memory/object_pool.hpp"

#include <atomic>
#include <cstddef>

namespace interleave::native {

PinnedObject pin(ObjectPlace& place) {
    while (Object* object = place.load()) {
        object->pins.fetch_add(1);
        PinnedObject pinned(object);
        if (place.load() == object) return pinned;
    }
    return nullptr;
}

void retire(const PinnedObject& object) {
    Object* expected = object.get();
    object->place->compare_exchange_strong(expected, nullptr);
    object->is_retired.store(true);
}

Object* ObjectPool::take(ObjectPlace& place, Allowance& allowance) {
    if (spares_.empty()) refill(allowance);
    if (spares_.empty()) return nullptr;
    Object* object = taken_.emplace_back(spares_.back());
    spares_.pop_back();
    object->key = ++last_key_;
    object->place = &place;
    object->is_retired.store(false, std::memory_order_relaxed);
    return object;
}

void ObjectPool::refill(Allowance& allowance) {
    std::erase_if(taken_, [&](Object* object) {
        const bool is_free = object->is_retired.load() && object->pins.load() == 0;
        if (is_free) spares_.push_back(object);
        return is_free;
    });
    // With as many spare as in use, a sweep costs each `take` a constant.
    while (spares_.size() <= taken_.size() && allowance.take(sizeof(Spaced)))
        spares_.push_back(&all_.emplace_back());
}

void ObjectPool::reset() {
    for (Object* object : taken_) {
        object->place->store(nullptr, std::memory_order_relaxed);
        spares_.push_back(object);
    }
    taken_.clear();
}

}  // namespace interleave::native
