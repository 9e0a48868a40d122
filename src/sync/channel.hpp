#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "sync/condition.hpp"
#include "sync/mutex.hpp"

namespace interleave::sync {

/// A FIFO of fixed capacity. With capacity 0, a sender waits until its value has been taken.
template <typename T>
class Channel {
public:
    explicit Channel(std::size_t capacity)
        : slots_(std::max<std::size_t>(capacity, 1)), is_rendezvous_(capacity == 0) {}

    /// If it gives up, the value has not been delivered and never will be.
    bool send(T value, const Limit& limit = {}) {
        const std::scoped_lock guard(mutex_);
        if (!has_room_.wait_until(mutex_, [&] { return sent_ - taken_ < slots_.size(); }, limit))
            return false;
        slots_[sent_ % slots_.size()] = std::move(value);
        const std::uint64_t number = sent_++;
        has_value_.notify_one();
        if (!is_rendezvous_ ||
            was_taken_.wait_until(mutex_, [&] { return taken_ > number; }, limit))
            return true;
        slots_[0].reset();
        --sent_;
        has_room_.notify_one();
        return false;
    }

    /// Empty if it gave up.
    [[nodiscard]] std::optional<T> receive(const Limit& limit = {}) {
        const std::scoped_lock guard(mutex_);
        if (!has_value_.wait_until(mutex_, [&] { return sent_ > taken_; }, limit))
            return std::nullopt;
        std::optional<T> value;
        value.swap(slots_[taken_++ % slots_.size()]);
        was_taken_.notify_one();
        has_room_.notify_one();
        return value;
    }

private:
    Mutex mutex_;
    Condition has_room_;
    Condition has_value_;
    Condition was_taken_;
    std::vector<std::optional<T>> slots_;
    std::uint64_t sent_ = 0;
    std::uint64_t taken_ = 0;
    bool is_rendezvous_;
};

}  // namespace interleave::sync
