// src/sync beside glibc. Each case does a fixed amount of work on 1, 2 and 8 threads; the two
// sides take turns, and the median of the rounds is kept.

#include <fmt/format.h>
#include <pthread.h>
#include <semaphore.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <functional>
#include <mutex>
#include <ratio>
#include <stdexcept>
#include <thread>
#include <vector>

#include "sync/sync.hpp"

namespace {

namespace ours = interleave::sync;

constexpr int kRounds = 9;
constexpr std::size_t kLine = 128;

struct PosixMutex {
    void lock() { pthread_mutex_lock(&mutex); }
    void unlock() { pthread_mutex_unlock(&mutex); }
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
};

struct PosixSpinlock {
    PosixSpinlock() { pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE); }
    void lock() { pthread_spin_lock(&spinlock); }
    void unlock() { pthread_spin_unlock(&spinlock); }
    pthread_spinlock_t spinlock{};
};

struct PosixCondition {
    void wait(PosixMutex& mutex) { pthread_cond_wait(&condition, &mutex.mutex); }
    void notify_one() { pthread_cond_signal(&condition); }
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
};

template <int kKind>
struct PosixRwLock {
    PosixRwLock() {
        pthread_rwlockattr_t attributes;
        pthread_rwlockattr_init(&attributes);
        pthread_rwlockattr_setkind_np(&attributes, kKind);
        pthread_rwlock_init(&rwlock, &attributes);
    }
    void lock() { pthread_rwlock_wrlock(&rwlock); }
    void lock_shared() { pthread_rwlock_rdlock(&rwlock); }
    void unlock() { pthread_rwlock_unlock(&rwlock); }
    void unlock_shared() { unlock(); }
    pthread_rwlock_t rwlock{};
};

struct PosixBarrier {
    explicit PosixBarrier(unsigned parties) { pthread_barrier_init(&barrier, nullptr, parties); }
    void arrive_and_wait() { pthread_barrier_wait(&barrier); }
    pthread_barrier_t barrier{};
};

struct PosixSemaphore {
    explicit PosixSemaphore(unsigned permits) { sem_init(&semaphore, 0, permits); }
    void acquire() { sem_wait(&semaphore); }
    void release() { sem_post(&semaphore); }
    sem_t semaphore{};
};

template <typename Semaphore>
struct AsLock {
    void lock() { semaphore.acquire(); }
    void unlock() { semaphore.release(); }
    Semaphore semaphore{1};
};

/// Nanoseconds per operation. Even one thread is a new thread: glibc leaves out its atomic
/// instructions in a process that has only ever had one. Threads are pinned, as the OS may
/// otherwise run two on one core for a whole round, where they hardly contend.
template <typename Body>
double time_threads(int threads, int operations, const Body& body) {
    ours::Latch ready(threads);
    ours::Event go;
    std::vector<std::jthread> pool;
    pool.reserve(static_cast<std::size_t>(threads));
    for (int t = 0; t < threads; ++t) {
        pool.emplace_back([&, t] {
            ours::os::pin_to_core(static_cast<unsigned>(t) % ours::os::usable_cores());
            ready.count_down();
            go.wait();
            for (int i = 0; i < operations / threads; ++i) body(t, i);
        });
    }
    ready.wait();
    const auto start = ours::Clock::now();
    go.set();
    pool.clear();
    return std::chrono::duration<double, std::nano>(ours::Clock::now() - start).count() /
           operations;
}

template <typename Lock, int kOperations = 2'000'000>
double locking(int threads) {
    alignas(kLine) Lock lock;
    alignas(kLine) int counter = 0;
    const double time = time_threads(threads, kOperations, [&](int, int) {
        const std::scoped_lock guard(lock);
        ++counter;
    });
    if (counter != kOperations) throw std::logic_error("a lock lost an update");
    return time;
}

/// One write in ten.
template <typename Lock, int kOperations = 800'000>
double reading_and_writing(int threads) {
    alignas(kLine) Lock lock;
    alignas(kLine) volatile int value = 0;
    return time_threads(threads, kOperations, [&](int, int i) {
        if (i % 10 == 0) {
            const std::scoped_lock guard(lock);
            value = i;
        } else {
            lock.lock_shared();
            [[maybe_unused]] const int seen = value;
            lock.unlock_shared();
        }
    });
}

/// A turn passed round a ring. Alone, that is a lock and a signal that nobody hears.
template <typename Mutex, typename Condition>
double taking_turns(int threads) {
    Mutex mutex;
    std::vector<Condition> my_turn(static_cast<std::size_t>(threads));
    int turn = 0;
    return time_threads(threads, threads == 1 ? 2'000'000 : 16'000, [&](int t, int) {
        const std::scoped_lock guard(mutex);
        while (turn != t) my_turn[static_cast<std::size_t>(t)].wait(mutex);
        turn = t + 1 == threads ? 0 : t + 1;
        my_turn[static_cast<std::size_t>(turn)].notify_one();
    });
}

template <typename Barrier>
double meeting(int threads) {
    Barrier barrier(static_cast<std::uint16_t>(threads));
    return time_threads(threads, threads == 1 ? 400'000 : 32'000,
                        [&](int, int) { barrier.arrive_and_wait(); });
}

struct Case {
    const char* name;
    double (*ours)(int);
    double (*glibc)(int);
    /// A FIFO variant has no counterpart in glibc: it is shown beside the nearest, and not judged.
    bool is_fifo = false;
};

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void compare() {
    using ReaderFirst = PosixRwLock<PTHREAD_RWLOCK_PREFER_READER_NP>;
    constexpr int kFew = 80'000;
    const std::vector<Case> cases{
        {"mutex", locking<ours::Mutex>, locking<PosixMutex>},
        {"spinlock", locking<ours::Spinlock>, locking<PosixSpinlock>},
        {"condition", taking_turns<ours::Mutex, ours::Condition>,
         taking_turns<PosixMutex, PosixCondition>},
        {"rwlock, readers first", reading_and_writing<ours::ReaderFirstRwLock>,
         reading_and_writing<ReaderFirst>},
        {"rwlock, writers first", reading_and_writing<ours::WriterFirstRwLock, 2 * kFew>,
         reading_and_writing<PosixRwLock<PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP>, 2 * kFew>},
        {"barrier", meeting<ours::Barrier>, meeting<PosixBarrier>},
        {"weak semaphore", locking<AsLock<ours::WeakSemaphore>, 10 * kFew>,
         locking<AsLock<PosixSemaphore>, 10 * kFew>},
        {"ticket spinlock (FIFO)", locking<ours::TicketSpinlock, kFew>, locking<PosixSpinlock>,
         true},
        {"strong semaphore (FIFO)", locking<AsLock<ours::Semaphore>, kFew>,
         locking<AsLock<PosixSemaphore>, 10 * kFew>, true},
        {"fair rwlock (FIFO)", reading_and_writing<ours::FairRwLock, kFew>,
         reading_and_writing<ReaderFirst>, true},
    };
    fmt::print("Our time over glibc's (nanoseconds per operation: ours / glibc), on {} cores\n\n",
               ours::os::usable_cores());
    fmt::print("| | Uncontended | 2 threads | 8 threads |\n|---|--:|--:|--:|\n");
    double log_sum = 0;
    double worst = 0;
    int judged = 0;
    for (const Case& each : cases) {
        fmt::print("| {} |", each.name);
        for (const int threads : {1, 2, 8}) {
            std::vector<double> our_times;
            std::vector<double> their_times;
            for (int round = 0; round < kRounds; ++round) {
                our_times.push_back(each.ours(threads));
                their_times.push_back(each.glibc(threads));
            }
            const double ratio = median(our_times) / median(their_times);
            fmt::print(" {:.2f} ({:.1f} / {:.1f}) |", ratio, median(our_times),
                       median(their_times));
            if (each.is_fifo) continue;
            log_sum += std::log(ratio);
            worst = std::max(worst, ratio);
            ++judged;
        }
        fmt::print("\n");
    }
    fmt::print(
        "\nWith the same fairness: worst {:.2f} (target: at most 1.1), geometric mean {:.2f} "
        "(target: under 1)\n",
        worst, std::exp(log_sum / judged));
}

}  // namespace

int main() {
    try {
        compare();
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
