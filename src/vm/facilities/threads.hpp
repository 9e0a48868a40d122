#pragma once

#include <cstdint>
#include <iterator>
#include <optional>

#include "vm/stepper.hpp"
#include "vm/turns/obstacle.hpp"

/// Threads that come and go. The machine has room for a fixed number for each function that can be
/// started. A `pthread_t` is the tag of one of them, or an opaque lang::thread_handle.
namespace interleave::vm::threads {

void reserve(Stepper& step);
void spawn(Stepper& step);
void join(Stepper& step);
void detach(Stepper& step);
void self(Stepper& step);
void finish(Stepper& step);
void exit(Stepper& step);

/// The slot that a `pthread_t` names, whether or not its thread is still there. Shared with real
/// threads.
[[nodiscard]] inline std::optional<ThreadId> slot_of(const lang::Program& program, Word id) {
    if (program.strictness.has_opaque_threads)
        id = lang::is_thread_handle(id) ? tag_of(lang::maker_of(lang::block_of(id))) : 0;
    if (id < 1 || id > std::ssize(program.threads)) return std::nullopt;
    return tagged(id).front();
}
[[nodiscard]] inline Word id_of(const lang::Program& program, ThreadId slot, Word serial) {
    return program.strictness.has_opaque_threads
               ? lang::thread_handle(slot, static_cast<std::uint32_t>(serial))
               : tag_of(slot);
}
[[nodiscard]] constexpr Word number_of(ThreadId slot, Word serial) {
    return tag_of(slot) + serial * Word{lang::limits::kThreads};
}

/// What keeps `thread`, which stands at a Join, from running it.
[[nodiscard]] Obstacle join_obstacle(const View& view, ThreadId thread);

}  // namespace interleave::vm::threads
