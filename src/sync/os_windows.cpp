#ifdef _WIN32

#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0602  // WaitOnAddress came with Windows 8.
#endif
#include <windows.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdint>
#include <optional>
#include <thread>

#include "sync/os.hpp"

namespace interleave::sync::os {
namespace {

void* address_of(const WaitWord& word) {
    return const_cast<WaitWord*>(&word);
}

DWORD_PTR allowed_cores() {
    DWORD_PTR process = 1;
    DWORD_PTR system = 1;
    GetProcessAffinityMask(GetCurrentProcess(), &process, &system);
    return process;
}

std::int64_t hundreds_of_nanoseconds(FILETIME time) {
    return std::int64_t{time.dwHighDateTime} << 32U | time.dwLowDateTime;
}

}  // namespace

void wait(const WaitWord& word, std::uint32_t expected,
          std::optional<std::chrono::nanoseconds> timeout) {
    DWORD milliseconds = INFINITE;
    if (timeout)
        milliseconds = static_cast<DWORD>(std::min<std::int64_t>(
            std::chrono::ceil<std::chrono::milliseconds>(*timeout).count(), INT32_MAX));
    WaitOnAddress(address_of(word), &expected, sizeof expected, milliseconds);
}

void wake_one(const WaitWord& word) {
    WakeByAddressSingle(address_of(word));
}

void wake_all(const WaitWord& word) {
    WakeByAddressAll(address_of(word));
}

void yield() {
    std::this_thread::yield();
}

bool has_threads() {
    return true;
}

unsigned usable_cores() {
    return static_cast<unsigned>(std::max(1, std::popcount(allowed_cores())));
}

bool pin_to_core(unsigned index) {
    DWORD_PTR cores = allowed_cores();
    for (; index > 0 && cores != 0; --index) cores &= cores - 1;
    return cores != 0 && SetThreadAffinityMask(GetCurrentThread(), cores & ~(cores - 1)) != 0;
}

void move_to_another_core() {
    const DWORD_PTR others = allowed_cores() & ~(DWORD_PTR{1} << GetCurrentProcessorNumber());
    if (const DWORD_PTR before = SetThreadAffinityMask(GetCurrentThread(), others))
        SetThreadAffinityMask(GetCurrentThread(), before);
}

std::chrono::nanoseconds thread_cpu_time() {
    FILETIME unused{};
    FILETIME kernel{};
    FILETIME user{};
    GetThreadTimes(GetCurrentThread(), &unused, &unused, &kernel, &user);
    return std::chrono::nanoseconds(
        100 * (hundreds_of_nanoseconds(kernel) + hundreds_of_nanoseconds(user)));
}

}  // namespace interleave::sync::os

#endif
