#include "game/picture/cast.hpp"

#include <algorithm>

#include "lang/limits.hpp"
#include "vm/sampling/sample_run.hpp"

namespace interleave::game {

void Cast::seat(ThreadId thread) {
    if (std::ranges::find(seats_, thread) == seats_.end()) seats_.push_back(thread);
}

Cast::Cast(const Run& run) : lives_(run.machine().thread_count(), Life::Unborn) {
    using EventKind = vm::Event::Kind;
    const vm::Machine& machine = run.machine();
    const vm::State start = machine.initial_state();
    for (const ThreadId thread : machine.threads()) {
        if (vm::View(machine, start).is_vacant(thread)) continue;
        seat(thread);
        lives_[index_of(thread)] = Life::Alive;
    }
    present_ = seats_.size();
    for (std::size_t i = 0; i < run.steps().size(); ++i) {
        for (const vm::Event& event : run.steps()[i].events) {
            if (event.kind == EventKind::Spawned) seat(static_cast<ThreadId>(event.value));
            if (i >= run.cursor()) continue;
            present_ = seats_.size();
            const auto slot = static_cast<std::size_t>(event.value);
            if (event.kind == EventKind::Spawned) lives_[slot] = Life::Alive;
            if (event.kind == EventKind::Joined) lives_[slot] = Life::Joined;
            if (event.kind == EventKind::Stopped) lives_[slot] = Life::Stopped;
        }
    }
    known_ = seats_.size();
    for (const ThreadId thread : machine.threads()) {
        seat(thread);
        if (life_of(thread) == Life::Alive && run.view().finished(thread) &&
            !machine.handlers().contains(thread))
            lives_[index_of(thread)] = Life::Finished;
    }
}

std::size_t expected_thread_count(const vm::Machine& machine) {
    constexpr std::size_t kMostSteps = 20'000;
    // Only a machine that could not count its threads has every slot that it may.
    if (machine.thread_count() < lang::limits::kThreads) return machine.thread_count();
    vm::ThreadSet seen;
    vm::sample_run(machine, vm::Policy::Oldest, kMostSteps, [&](const vm::View& view, vm::Move) {
        seen = seen | view.unfinished();
        return true;
    });
    return static_cast<std::size_t>(seen.size());
}

}  // namespace interleave::game
