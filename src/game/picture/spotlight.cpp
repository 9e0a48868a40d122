#include "game/picture/spotlight.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace interleave::game {
namespace {

bool holds(std::span<const ThreadId> threads, ThreadId thread) {
    return std::ranges::find(threads, thread) != threads.end();
}

/// Empty if the steps are of several threads, or there are none.
std::optional<ThreadId> only_mover(std::span<const Step> steps) {
    const auto is_alike = [&](const Step& step) {
        return step.move.thread == steps.front().move.thread;
    };
    if (steps.empty() || !std::ranges::all_of(steps, is_alike)) return std::nullopt;
    return steps.front().move.thread;
}

}  // namespace

void Spotlight::attend_to(ThreadId thread) {
    std::erase(attended_, thread);
    attended_.insert(attended_.begin(), thread);
}

void Spotlight::follow(const PlayerRun& play) {
    const Run& run = play.run();
    const std::size_t before = std::min(std::exchange(cursor_, run.cursor()), run.steps().size());
    if (cursor_ < before) {
        if (const auto undone = only_mover(std::span(run.steps()).first(before).subspan(cursor_)))
            return attend_to(*undone);
    }
    for (const Step& step : run.past().subspan(before < cursor_ ? before : 0))
        attend_to(step.move.thread);
    // A step that brings about a race is best seen beside the other half of it.
    const SeenRace* seen = play.race();
    if (seen == nullptr || seen->position <= before) return;
    const ThreadId mover = run.past().back().move.thread;
    if (const std::optional<vm::Race> race = run.machine().find_race(run.state_at(seen->position));
        race && (race->writer == mover || race->other == mover)) {
        attend_to(race->writer == mover ? race->other : race->writer);
        attend_to(mover);
    }
}

std::vector<ThreadId> Spotlight::assign(std::size_t panes, std::span<const ThreadId> present) {
    std::erase_if(attended_, [&](ThreadId thread) { return !holds(present, thread); });
    std::vector<ThreadId> wanted = attended_;
    for (const ThreadId thread : present) {
        if (!holds(wanted, thread)) wanted.push_back(thread);
    }
    wanted.resize(std::min(wanted.size(), panes));

    const auto is_unwanted = [&](ThreadId thread) { return !holds(wanted, thread); };
    for (const ThreadId thread : wanted) {
        if (holds(shown_, thread)) continue;
        if (const auto pane = std::ranges::find_if(shown_, is_unwanted); pane != shown_.end()) {
            *pane = thread;
        } else {
            shown_.push_back(thread);
        }
    }
    std::erase_if(shown_, is_unwanted);
    return shown_;
}

}  // namespace interleave::game
