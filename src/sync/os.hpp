#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

/// Waiting and clocks, as far as they differ between platforms. One source file per platform.
namespace interleave::sync::os {

using WaitWord = std::atomic<std::uint32_t>;

/// Sleeps if `word` still holds `expected`. May return for no reason.
void wait(const WaitWord& word, std::uint32_t expected,
          std::optional<std::chrono::nanoseconds> timeout);
/// These use only the address, so the word may already be gone.
void wake_one(const WaitWord& word);
void wake_all(const WaitWord& word);

/// Lets another thread have this one's core.
void yield();

/// False in a web page that may not share memory with its workers: starting a thread would throw.
[[nodiscard]] bool has_threads();
/// The cores that this process may run on.
[[nodiscard]] unsigned usable_cores();
/// Confines the calling thread to one of them, counted from 0. False if the system refuses.
bool pin_to_core(unsigned index);
/// Moves the calling thread, if there is another core, without confining it there.
void move_to_another_core();
[[nodiscard]] std::chrono::nanoseconds thread_cpu_time();

/// Tells the processor that this is a spin loop.
inline void relax() {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("isb");
#elif defined(__wasm__)
    // There is no such instruction, so only the pause is kept.
    for (volatile int left = 16; left > 0;) left = left - 1;
#endif
}

/// A browser blurs its clock to some microseconds, and its threads' clocks may differ by more. It
/// also chooses the cores itself, and tells no processor time.
#ifdef __EMSCRIPTEN__
constexpr bool kIsInBrowser = true;
#else
constexpr bool kIsInBrowser = false;
#endif

/// The cheapest counter that all cores agree on, outside a browser. Its rate is the caller's to
/// measure.
inline std::uint64_t ticks() {
#if defined(__x86_64__) || defined(__i386__)
    return __builtin_ia32_rdtsc();
#else
    return static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
#endif
}

}  // namespace interleave::sync::os
