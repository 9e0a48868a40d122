#include "sync/mutex.hpp"

namespace interleave::sync {

bool Mutex::contend(const Limit& limit) {
    for (Patience patience(Patience::For::Lock); patience.pause();) {
        if (state_.load(std::memory_order_relaxed) == kFree && try_lock()) return true;
    }
    // A thread that has slept cannot know that it was the last, so it always leaves the mark;
    // even when it gives up, since it may have used the wake-up meant for another.
    bool within_limit = true;
    while (state_.exchange(kHeldWithSleepers, std::memory_order_acquire) != kFree) {
        if (!within_limit) return false;
        within_limit = sleep_on({&state_, kHeldWithSleepers}, limit);
    }
    return true;
}

}  // namespace interleave::sync
