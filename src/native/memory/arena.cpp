#include "native/memory/arena.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace interleave::native {
namespace {

std::size_t class_of(std::size_t capacity) {
    return static_cast<std::size_t>(std::countr_zero(capacity));
}

}  // namespace

std::size_t Storage::capacity_for(std::size_t bytes) {
    return std::bit_ceil(std::max(bytes, sizeof(Line)));
}

void Storage::clear(std::uint32_t bytes, Word filling) {
    size_.store(bytes, std::memory_order_relaxed);
    const vm::Contents contents = vm::Contents::of(filling);
    std::memset(at(0), static_cast<unsigned char>(contents.bits), bytes);
    if (marks_at_ != 0)
        std::memset(at(marks_at_), static_cast<unsigned char>(contents.unwritten), bytes);
}

ObjectPlace* Storage::place_at(std::size_t offset, Allowance& allowance) {
    ObjectPlace* first = places_.load();
    if (first == nullptr) {
        if (!allowance.take(capacity())) return nullptr;
        auto* made = new ObjectPlace[capacity() / 8]();
        if (places_.compare_exchange_strong(first, made)) return made + offset / 8;
        delete[] made;
        allowance.give_back(capacity());
    }
    return first + offset / 8;
}

Storage* Arena::take(std::uint32_t bytes, bool has_marks, Allowance& allowance) {
    if (returned_.load(std::memory_order_relaxed) != nullptr) {
        Storage* next = returned_.exchange(nullptr, std::memory_order_acquire);
        while (next != nullptr) keep(*std::exchange(next, next->next_spare_));
    }
    if (bytes_in_use_ + bytes > lang::limits::kMemoryBytes) return nullptr;
    const std::size_t capacity = Storage::capacity_for(bytes);
    Storage*& spare = spares_[class_of(capacity)];
    if (spare == nullptr) {
        if (!allowance.take(sizeof(Storage) + capacity)) return nullptr;
        spare = all_.emplace_back(std::make_unique<Storage>(this, capacity, has_marks)).get();
    }
    Storage* taken = std::exchange(spare, spare->next_spare_);

    bytes_in_use_ += bytes;
    return taken;
}

void Arena::keep(Storage& storage) {
    bytes_in_use_ -= storage.size();
    storage.next_spare_ = std::exchange(spares_[class_of(storage.capacity())], &storage);
}

void Arena::give_back(Storage& storage) {
    if (storage.owner_ == this) return keep(storage);
    std::atomic<Storage*>& returned = storage.owner_->returned_;
    storage.next_spare_ = returned.load(std::memory_order_relaxed);
    while (!returned.compare_exchange_weak(storage.next_spare_, &storage, std::memory_order_release,
                                           std::memory_order_relaxed)) {
    }
}

void Arena::release(Allowance& allowance) {
    for (const std::unique_ptr<Storage>& storage : all_) {
        const bool has_places = storage->places_.load() != nullptr;
        allowance.give_back(sizeof(Storage) + storage->capacity() * (has_places ? 2 : 1));
    }
    all_.clear();
    spares_ = {};
    bytes_in_use_ = 0;
    returned_.store(nullptr);
}

}  // namespace interleave::native
