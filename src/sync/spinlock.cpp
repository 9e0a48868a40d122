#include "sync/spinlock.hpp"

namespace interleave::sync {

bool Spinlock::back_off(const Limit& limit) {
    Patience patience(Patience::For::Lock);
    do {
        if (limit.reached()) return false;
        if (!patience.pause()) os::yield();
    } while (!try_lock());
    return true;
}

bool TicketSpinlock::wait_for_turn(std::uint32_t ticket, const Limit& limit) {
    Patience patience(Patience::For::HandOver);
    while (serving_.load(std::memory_order_acquire) != ticket) {
        std::uint32_t after_mine = ticket + 1;
        if (limit.reached() &&
            next_.compare_exchange_strong(after_mine, ticket, std::memory_order_relaxed))
            return false;
        if (!patience.pause()) os::yield();
    }
    return true;
}

}  // namespace interleave::sync
