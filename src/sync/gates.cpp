#include "sync/gates.hpp"

namespace interleave::sync {
namespace {

/// The low bit of every gate's word.
constexpr std::uint32_t kSleepers = 1;

bool wait_while(os::WaitWord& word, std::uint32_t first_seen, Sleep::Test closed,
                const Limit& limit) {
    Patience patience(Patience::For::HandOver);
    while (true) {
        std::uint32_t state = word.load(std::memory_order_acquire);
        if (!closed(state, first_seen)) return true;
        if (patience.pause() ||
            !word.compare_exchange_weak(state, state | kSleepers, std::memory_order_relaxed))
            continue;
        if (!sleep_on({&word, state | kSleepers, closed}, limit)) return false;
    }
}

void wake_if_marked(const os::WaitWord& word, std::uint32_t old_state) {
    if ((old_state & kSleepers) != 0) os::wake_all(word);
}

}  // namespace

void Event::set() {
    wake_if_marked(state_, state_.exchange(kSet, std::memory_order_acq_rel));
}

bool Event::wait(const Limit& limit) {
    return wait_while(
        state_, 0, [](std::uint32_t now, std::uint32_t) { return (now & kSet) == 0; }, limit);
}

bool Latch::count_down() {
    std::uint32_t state = state_.load(std::memory_order_relaxed);
    do {
        if (state < kOne) return false;
    } while (!state_.compare_exchange_weak(state, state - kOne, std::memory_order_release,
                                           std::memory_order_relaxed));
    if (state - kOne < kOne) wake_if_marked(state_, state);
    return true;
}

bool Latch::wait(const Limit& limit) {
    return wait_while(
        state_, 0, [](std::uint32_t now, std::uint32_t) { return now >= kOne; }, limit);
}

bool Barrier::arrive_and_wait(const Limit& limit) {
    return arrive(limit) != Arrival::GaveUp;
}

Barrier::Arrival Barrier::arrive(const Limit& limit) {
    std::uint32_t state = state_.load(std::memory_order_relaxed);
    bool is_last = false;
    do {
        is_last = state % kRound / kArrival + 1 >= parties_;
    } while (!state_.compare_exchange_weak(
        state, is_last ? (state / kRound + 1) * kRound : state + kArrival,
        std::memory_order_acq_rel, std::memory_order_relaxed));
    if (is_last) {
        wake_if_marked(state_, state);
        return Arrival::Last;
    }
    const std::uint32_t arrived_at = state;
    const Sleep::Test same_round = [](std::uint32_t now, std::uint32_t then) {
        return now / kRound == then / kRound;
    };
    if (wait_while(state_, arrived_at, same_round, limit)) return Arrival::Waited;
    for (state = state_.load(std::memory_order_acquire); same_round(state, arrived_at);) {
        if (state_.compare_exchange_weak(state, state - kArrival, std::memory_order_acquire))
            return Arrival::GaveUp;
    }
    return Arrival::Waited;
}

}  // namespace interleave::sync
