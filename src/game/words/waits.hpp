#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vm/turns/scheduling.hpp"

namespace interleave::game {

/// Why a thread cannot go on, and who could change that.
struct Wait {
    ThreadId thread{};
    /// "`m`", "a wake-up"; in Markdown.
    std::string resource;
    /// Those that hold it. For a semaphore, which has no owner: those that took from it and have
    /// not given back.
    vm::ThreadSet holders;
    /// "waits for `m`, held by `A`".
    std::string phrase;
};

class Run;

/// Empty if the thread can step or has finished. A spinlock's waiter counts as waiting.
[[nodiscard]] std::optional<Wait> wait_of(const Run& run, ThreadId thread);
/// The edges of the wait-for graph.
[[nodiscard]] std::vector<Wait> all_waits(const Run& run);
/// ", held by `A`", for the end of a phrase; empty if there are no holders.
[[nodiscard]] std::string with_holders(const Run& run, const Wait& wait, std::string_view verb);
/// See Wait::holders. Empty unless the semaphore is used like a lock, waited on and signalled by
/// one and the same thread.
[[nodiscard]] vm::ThreadSet permit_holders(const Run& run, vm::Address semaphore);

}  // namespace interleave::game
