// These also run under ThreadSanitizer, so the data that each primitive guards is plain.

#include "sync/sync.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <shared_mutex>
#include <stop_token>
#include <string>
#include <thread>
#include <type_traits>
#include <utility>
#include <vector>

namespace interleave::sync {
namespace {

using namespace std::chrono_literals;

constexpr int kRounds = 400;

int crowd() {
    return static_cast<int>(std::min(2 * os::usable_cores() + 2, 40U));
}

template <typename Body>
void on_threads(int count, const Body& body) {
    std::vector<std::jthread> threads;
    threads.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i) threads.emplace_back(body, i);
}

/// A thread that is known to have gone to sleep by the time it has been constructed.
class Sleeper final : SleepObserver {
public:
    template <typename Body>
    explicit Sleeper(Body body)
        : thread_([this, body](const std::stop_token& stop) {
              observe_sleeps(this);
              body(stop);
          }) {
        asleep_.wait();
    }

private:
    void falling_asleep(const Sleep& /*sleep*/) override { asleep_.set(); }
    void woke() override {}

    Event asleep_;
    std::jthread thread_;
};

template <typename Lock>
class Locks : public testing::Test {};
using LockTypes =
    testing::Types<TasSpinlock, Spinlock, TicketSpinlock, Mutex, RecursiveMutex, MesaMonitor,
                   HoareMonitor, HansenMonitor, ReaderFirstRwLock, WriterFirstRwLock, FairRwLock>;
TYPED_TEST_SUITE(Locks, LockTypes);

TYPED_TEST(Locks, ExcludeWhileSomeWaitersGiveUp) {
    TypeParam lock;
    int count = 0;
    on_threads(crowd(), [&](int thread) {
        for (int i = 0; i < kRounds; ++i) {
            while (thread % 2 == 0 && !lock.try_lock_for(5us)) {
            }
            if (thread % 2 == 1) lock.lock();
            const std::scoped_lock guard(std::adopt_lock, lock);
            const int seen = count;
            if (i % 64 == 0) std::this_thread::yield();
            count = seen + 1;
        }
    });
    EXPECT_EQ(count, crowd() * kRounds);
}

TYPED_TEST(Locks, CanBeTriedTimedAndCancelled) {
    TypeParam first;
    TypeParam second;
    {
        const std::scoped_lock both(first, second);
        on_threads(1, [&](int) {
            EXPECT_FALSE(first.try_lock() ||
                         first.try_lock_until(std::chrono::system_clock::now() + 1ms));
        });
        const std::jthread cancelled(
            [&](const std::stop_token& stop) { EXPECT_FALSE(second.lock(stop)); });
        std::this_thread::sleep_for(1ms);
    }
    EXPECT_TRUE(first.try_lock() && second.try_lock());
}

TEST(RecursiveMutexes, AreFreeOnlyAfterEveryUnlock) {
    RecursiveMutex mutex;
    mutex.lock();
    mutex.lock();
    for (const bool is_free : {false, true}) {
        mutex.unlock();
        on_threads(1, [&](int) { EXPECT_EQ(mutex.try_lock(), is_free); });
    }
}

template <typename Lock>
class RwLocks : public testing::Test {};
using RwLockTypes = testing::Types<ReaderFirstRwLock, WriterFirstRwLock, FairRwLock>;
TYPED_TEST_SUITE(RwLocks, RwLockTypes);

TYPED_TEST(RwLocks, ReadersNeverSeeHalfAWrite) {
    TypeParam lock;
    std::array<int, 2> pair{};
    on_threads(crowd(), [&](int thread) {
        for (int i = 0; i < kRounds; ++i) {
            if (thread < 2) {
                const std::scoped_lock guard(lock);
                pair = {pair[0] + 1, pair[1] + 1};
            } else {
                const std::shared_lock guard(lock);
                EXPECT_EQ(pair[0], pair[1]);
            }
        }
    });
    EXPECT_EQ(pair[0], 2 * kRounds);
}

TYPED_TEST(RwLocks, OnlyReaderFirstLetsAReaderPassAWaitingWriter) {
    TypeParam lock;
    const std::shared_lock reader(lock);
    {
        const Sleeper writer([&](const std::stop_token& stop) { EXPECT_FALSE(lock.lock(stop)); });
        EXPECT_EQ(std::shared_lock(lock, std::try_to_lock).owns_lock(),
                  (std::is_same_v<TypeParam, ReaderFirstRwLock>));
    }
    EXPECT_TRUE(std::shared_lock(lock, std::try_to_lock).owns_lock());
}

template <typename Type>
class Semaphores : public testing::Test {};
using SemaphoreTypes = testing::Types<Semaphore, WeakSemaphore>;
TYPED_TEST_SUITE(Semaphores, SemaphoreTypes);

TYPED_TEST(Semaphores, NeitherLoseNorMintPermits) {
    TypeParam semaphore(2);
    std::atomic<int> inside{0};
    on_threads(crowd(), [&](int thread) {
        for (int i = 0; i < kRounds; ++i) {
            if (!semaphore.acquire(thread % 2 == 0 ? Limit(3us) : Limit())) continue;
            EXPECT_LT(inside++, 2);
            std::this_thread::yield();
            --inside;
            semaphore.release();
        }
    });
    EXPECT_TRUE(semaphore.try_acquire() && semaphore.try_acquire());
    EXPECT_FALSE(semaphore.try_acquire());
}

TYPED_TEST(Semaphores, CanStopAtOne) {
    TypeParam semaphore;
    on_threads(crowd(), [&](int) { semaphore.release_up_to(1); });
    EXPECT_TRUE(semaphore.try_acquire());
    EXPECT_FALSE(semaphore.try_acquire());
}

TEST(StrongSemaphores, ServeInOrderOfArrival) {
    Semaphore semaphore;
    std::string order;
    const auto waiter = [&](char name) {
        return [&, name](const std::stop_token&) {
            semaphore.acquire();
            order += name;
            semaphore.release();
        };
    };
    const Sleeper a(waiter('a'));
    const Sleeper b(waiter('b'));
    const Sleeper c(waiter('c'));
    semaphore.release();
    semaphore.acquire();
    EXPECT_EQ(order, "abc");
}

TEST(Conditions, WakeTheLowestPriorityNumberFirst) {
    HoareMonitor monitor;
    Condition condition;
    std::string order;
    const auto waiter = [&](int priority) {
        return [&, priority](const std::stop_token&) {
            const std::scoped_lock inside(monitor);
            monitor.wait(condition, {}, priority);
            order += std::to_string(priority);
        };
    };
    const Sleeper a(waiter(5));
    const Sleeper b(waiter(1));
    const Sleeper c(waiter(3));
    const std::scoped_lock inside(monitor);
    while (condition.has_waiters()) {
        monitor.signal(condition);
        order += '.';
    }
    EXPECT_EQ(order, "1.3.5.");
}

template <typename Monitor>
class Monitors : public testing::Test {};
using MonitorTypes = testing::Types<MesaMonitor, HoareMonitor, HansenMonitor>;
TYPED_TEST_SUITE(Monitors, MonitorTypes);

TYPED_TEST(Monitors, OnlyMesaNeedsToTestAgain) {
    TypeParam monitor;
    Condition stocked;
    int items = 0;
    on_threads(crowd(), [&](int thread) {
        for (int i = 0; i < kRounds; ++i) {
            const std::scoped_lock inside(monitor);
            if (thread % 2 == 0) {
                ++items;
                monitor.signal(stocked);
                continue;
            }
            while (items == 0) {
                const bool signalled = monitor.wait(stocked, i % 4 == 0 ? Limit(5us) : Limit());
                EXPECT_TRUE(!signalled || items > 0 || (std::is_same_v<TypeParam, MesaMonitor>));
            }
            --items;
        }
    });
    EXPECT_EQ(items, 0);
}

TEST(Gates, ABarrierKeepsRoundsApart) {
    Barrier barrier(static_cast<std::uint16_t>(crowd()));
    EXPECT_FALSE(barrier.arrive_and_wait(1ms));
    std::vector<int> rounds(static_cast<std::size_t>(crowd()));
    on_threads(crowd(), [&](int thread) {
        for (int round = 1; round <= kRounds; ++round) {
            rounds[static_cast<std::size_t>(thread)] = round;
            barrier.arrive_and_wait();
            EXPECT_EQ(std::count(rounds.begin(), rounds.end(), round), crowd());
            barrier.arrive_and_wait();
        }
    });
}

TEST(Gates, ABarrierNamesTheLastToArrive) {
    Barrier barrier(2);
    std::jthread other([&] { EXPECT_EQ(barrier.arrive(), Barrier::Arrival::Waited); });
    while (!barrier.has_waiters()) std::this_thread::yield();
    EXPECT_EQ(barrier.arrive(), Barrier::Arrival::Last);
    EXPECT_FALSE(barrier.has_waiters());
}

TEST(Gates, EventsAndLatchesPublishAndCanBeCancelled) {
    Event event;
    Latch latch(crowd());
    std::vector<int> results(static_cast<std::size_t>(crowd()));
    int input = 0;
    (void)Sleeper(
        [&](const std::stop_token& stop) { EXPECT_FALSE(event.wait(stop) || latch.wait(stop)); });
    const std::jthread workers([&] {
        on_threads(crowd(), [&](int thread) {
            event.wait();
            results[static_cast<std::size_t>(thread)] = input;
            latch.count_down();
        });
    });
    input = 7;
    event.set();
    latch.wait();
    EXPECT_EQ(std::count(results.begin(), results.end(), 7), crowd());
    EXPECT_FALSE(latch.count_down());
    event.reset();
    EXPECT_FALSE(event.wait(1ms));
}

TEST(Channels, DeliverEachValueOnceAndInOrder) {
    for (const std::size_t capacity : {0U, 1U, 3U}) {
        Channel<std::pair<int, int>> channel(capacity);
        const std::jthread senders([&] {
            on_threads(crowd(), [&](int thread) {
                for (int i = 0; i < kRounds / 4;)
                    i += channel.send({thread, i}, i % 3 == 0 ? Limit(50us) : Limit()) ? 1 : 0;
            });
        });
        std::vector<int> next(static_cast<std::size_t>(crowd()));
        for (int i = 0; i < crowd() * (kRounds / 4); ++i) {
            const auto [thread, number] = *channel.receive();
            EXPECT_EQ(number, next[static_cast<std::size_t>(thread)]++);
        }
        EXPECT_FALSE(channel.receive(1ms));
    }
}

}  // namespace
}  // namespace interleave::sync
