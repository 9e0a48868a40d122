#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "native/memory/arena.hpp"
#include "native/memory/object_pool.hpp"

namespace interleave::native {

/// An object, for the length of one op.
struct ObjectUse {
    template <typename T>
    [[nodiscard]] T& as() const {
        return object->as<T>();
    }
    explicit operator bool() const { return object != nullptr; }

    Object* object = nullptr;
    /// Empty in a program that has no settings, whose objects last as long as the trial.
    PinnedObject pinned{};
    /// See vm::setting.
    Word settings = 0;
    /// Of a lock in a block: the word where its owner leaves a tag, so that overwriting it shows.
    Word* owner = nullptr;
};

/// Where an object that can be initialised and destroyed is.
struct ObjectHome {
    /// Its settings, then the count that it starts with.
    Word* words = nullptr;
    ObjectPlace* place = nullptr;
    /// Both are zero if it is in no block.
    Word pointer = 0;
    const Storage* storage = nullptr;
    /// See Location.
    std::uint32_t marks_at = 0;

    [[nodiscard]] Location word(std::size_t number) const {
        return {words + number, 0, lang::Scalar::Long, marks_at};
    }
};

/// Who keeps an object from being destroyed. Only a sleeper keeps its block from being freed.
enum class User : std::uint8_t { Nobody, Holder, Sleeper };

/// Counts the calling thread for as long as it lives, if given a counter.
class Counted {
public:
    explicit Counted(std::atomic<std::uint32_t>* counter) : counter_(counter) {
        if (counter_ != nullptr) counter_->fetch_add(1);
    }
    ~Counted() {
        if (counter_ != nullptr) counter_->fetch_sub(1);
    }
    Counted(const Counted&) = delete;
    Counted& operator=(const Counted&) = delete;

private:
    std::atomic<std::uint32_t>* counter_;
};

}  // namespace interleave::native
