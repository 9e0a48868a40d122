#ifdef __linux__

#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <chrono>
#include <climits>
#include <cstdint>
#include <ctime>
#include <optional>
#include <thread>

#include "sync/os.hpp"

namespace interleave::sync::os {
namespace {

constexpr long kNanosecondsPerSecond = 1'000'000'000;

void futex(const WaitWord& word, int operation, std::uint32_t value,
           const timespec* timeout = nullptr) {
    syscall(SYS_futex, &word, operation, value, timeout, nullptr, 0);
}

}  // namespace

void wait(const WaitWord& word, std::uint32_t expected,
          std::optional<std::chrono::nanoseconds> timeout) {
    if (!timeout) return futex(word, FUTEX_WAIT_PRIVATE, expected);
    const timespec span{timeout->count() / kNanosecondsPerSecond,
                        timeout->count() % kNanosecondsPerSecond};
    futex(word, FUTEX_WAIT_PRIVATE, expected, &span);
}

void wake_one(const WaitWord& word) {
    futex(word, FUTEX_WAKE_PRIVATE, 1);
}

void wake_all(const WaitWord& word) {
    futex(word, FUTEX_WAKE_PRIVATE, INT_MAX);
}

void yield() {
    std::this_thread::yield();
}

bool has_threads() {
    return true;
}

unsigned usable_cores() {
    cpu_set_t allowed;
    if (sched_getaffinity(getpid(), sizeof allowed, &allowed) != 0)
        return static_cast<unsigned>(sysconf(_SC_NPROCESSORS_ONLN));
    return static_cast<unsigned>(CPU_COUNT(&allowed));
}

bool pin_to_core(unsigned index) {
    cpu_set_t allowed;
    if (sched_getaffinity(getpid(), sizeof allowed, &allowed) != 0) return false;
    for (int core = 0; core < CPU_SETSIZE; ++core) {
        if (!CPU_ISSET(core, &allowed) || index-- > 0) continue;
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET(core, &one);
        return sched_setaffinity(0, sizeof one, &one) == 0;
    }
    return false;
}

void move_to_another_core() {
    cpu_set_t allowed;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
    cpu_set_t others = allowed;
    CPU_CLR(here, &others);
    if (sched_setaffinity(0, sizeof others, &others) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}

std::chrono::nanoseconds thread_cpu_time() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::nanoseconds(time.tv_sec * kNanosecondsPerSecond + time.tv_nsec);
}

}  // namespace interleave::sync::os

#endif
