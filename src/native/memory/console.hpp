#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <string_view>

#include "lang/limits.hpp"
#include "native/timing.hpp"
#include "sync/spinlock.hpp"
#include "vm/machine.hpp"

namespace interleave::native {

/// The standard output and exit code of a trial. It has a lock, as stdio has.
class alignas(kCacheLine) Console {
public:
    /// False if there is no room.
    [[nodiscard]] bool print(std::string_view text) {
        const std::scoped_lock guard(lock_);
        if (text_.size() + text.size() > lang::limits::kOutputBytes) return false;
        text_ += text;
        return true;
    }
    /// Of several threads that exit at once, any may be the one that counts.
    void exit_with(Word code) { exit_code_.store(code & 0xFF, std::memory_order_relaxed); }

    // Only while no thread runs.
    void reset() {
        text_.clear();
        exit_with(0);
    }
    void append_to(vm::Outcome& outcome) const {
        outcome.push_back(exit_code_.load(std::memory_order_relaxed));
        for (const char byte : text_) outcome.push_back(static_cast<unsigned char>(byte));
    }

private:
    sync::Spinlock lock_;
    std::string text_;
    std::atomic<Word> exit_code_{0};
};

}  // namespace interleave::native
