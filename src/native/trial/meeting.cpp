#include "native/trial/meeting.hpp"

#include <algorithm>

namespace interleave::native {
namespace {

constexpr std::uint64_t kLongestWaitNanoseconds = 50'000;
/// If the first to come has not confirmed by then, it has no core.
constexpr std::uint64_t kLongestAnswerNanoseconds = 5'000;
/// Time for the second to hear of the instant.
constexpr std::uint64_t kLeadNanoseconds = 400;
/// A move takes as long as several trials.
constexpr std::uint32_t kMissesPerMove = 17;

}  // namespace

std::uint64_t Meeting::attend() {
    using sync::os::ticks;
    const std::uint64_t came = ticks();
    const std::uint64_t last_agreed = agreed_tick_.load();
    Stage stage = Stage::Empty;
    if (stage_.compare_exchange_strong(stage, Stage::Waiting)) {
        const std::uint64_t give_up = came + ticks_in(kLongestWaitNanoseconds);
        // The other may need this very core, to be created or to start.
        while (stage_.load() == Stage::Waiting && ticks() < give_up) sync::os::yield();
        stage = Stage::Waiting;
        if (stage_.compare_exchange_strong(stage, Stage::Empty)) return ticks();
        const std::uint64_t agreed =
            std::max(ticks() + ticks_in(kLeadNanoseconds), last_agreed + 1);
        agreed_tick_.store(agreed, std::memory_order_release);
        stage_.store(Stage::Empty, std::memory_order_release);
        return agreed;
    }
    if (stage == Stage::Waiting && stage_.compare_exchange_strong(stage, Stage::Answered)) {
        const std::uint64_t give_up = came + ticks_in(kLongestAnswerNanoseconds);
        while (ticks() < give_up) {
            if (const std::uint64_t agreed = agreed_tick_.load(); agreed != last_agreed)
                return agreed;
        }
        // The two probably share a core, and the OS may leave them so for the whole run.
        if (may_move_threads_ && misses_.fetch_add(1) % kMissesPerMove == 0)
            sync::os::move_to_another_core();
    }
    return ticks();
}

}  // namespace interleave::native
