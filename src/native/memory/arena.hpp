#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "native/memory/allowance.hpp"
#include "native/memory/location.hpp"
#include "native/memory/object.hpp"
#include "native/timing.hpp"

namespace interleave::native {

class Arena;

/// The bytes of one block after another. It outlives the trial and keeps its capacity, so a thread
/// that is overtaken by a `free` in mid-access still touches valid memory.
class alignas(64) Storage {
public:
    /// With `has_marks`, a second half says which bytes are unwritten.
    Storage(Arena* owner, std::size_t capacity, bool has_marks)
        : lines_((has_marks ? 2 : 1) * capacity / sizeof(Line)),
          marks_at_(has_marks ? static_cast<std::uint32_t>(capacity) : 0),
          owner_(owner) {}
    ~Storage() { delete[] places_.load(std::memory_order_relaxed); }
    Storage(const Storage&) = delete;
    Storage& operator=(const Storage&) = delete;

    /// The least that holds so many bytes.
    [[nodiscard]] static std::size_t capacity_for(std::size_t bytes);

    /// Takes a new size, and is all `filling`: zero, or an unwritten word.
    void clear(std::uint32_t bytes, Word filling = 0);
    [[nodiscard]] Location location(std::size_t offset, Word name, lang::Scalar scalar) {
        return {at(offset), name, scalar, marks_at_};
    }
    [[nodiscard]] std::uint32_t size() const { return size_.load(std::memory_order_relaxed); }
    [[nodiscard]] void* at(std::size_t offset) {
        return reinterpret_cast<std::byte*>(lines_.data()) + offset;
    }

    /// For the object that begins at `offset`. Null if there is no room to keep track of objects.
    [[nodiscard]] ObjectPlace* place_at(std::size_t offset, Allowance& allowance);
    /// One for each word; or none, if no object has ever been here.
    [[nodiscard]] std::span<ObjectPlace> places() {
        ObjectPlace* first = places_.load();
        return {first, first != nullptr ? (size() + 7) / 8 : 0};
    }

    bool is_read_only = false;

private:
    friend class Arena;
    struct alignas(64) Line {
        std::array<Word, 8> words;
    };

    [[nodiscard]] std::size_t capacity() const { return lines_.size() * sizeof(Line) - marks_at_; }

    std::atomic<std::uint32_t> size_{0};
    std::vector<Line> lines_;
    std::uint32_t marks_at_;
    std::atomic<ObjectPlace*> places_{nullptr};
    Arena* owner_;
    Storage* next_spare_ = nullptr;
};

/// One thread's storage. Taking some, and giving back its own, needs no atomic update.
class alignas(kCacheLine) Arena {
public:
    /// Not yet cleared; null past a limit of the machine.
    [[nodiscard]] Storage* take(std::uint32_t bytes, bool has_marks, Allowance& allowance);
    /// From any arena. Call it on that of the calling thread.
    void give_back(Storage& storage);
    /// Hands everything to the system. Only while no thread runs, and no block lives.
    void release(Allowance& allowance);

private:
    void keep(Storage& storage);

    std::vector<std::unique_ptr<Storage>> all_;
    /// By the logarithm of the capacity.
    std::array<Storage*, lang::kOffsetBits> spares_{};
    std::size_t bytes_in_use_ = 0;
    /// What other threads have freed.
    alignas(kCacheLine) std::atomic<Storage*> returned_{nullptr};
};

}  // namespace interleave::native
