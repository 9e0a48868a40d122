#include "game/picture/cast.hpp"

#include <algorithm>

#include "lang/limits.hpp"
#include "vm/sampling/sample_run.hpp"

namespace interleave::game {

void Cast::seat(ThreadId thread) {
    if (std::ranges::find(seats_, thread) == seats_.end()) seats_.push_back(thread);
}

Cast::Cast(const Run& run, std::span<const ThreadId> expected)
    : lives_(run.machine().thread_count(), Life::Unborn) {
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
    for (const ThreadId thread : expected) seat(thread);
    awaited_ = seats_.size();
    for (const ThreadId thread : machine.threads()) {
        seat(thread);
        if (life_of(thread) == Life::Alive && run.view().finished(thread) &&
            !machine.handlers().contains(thread))
            lives_[index_of(thread)] = Life::Finished;
    }
}

std::vector<ThreadId> expected_threads(const vm::Machine& machine) {
    constexpr std::size_t kMostSteps = 20'000;
    std::vector<ThreadId> threads;
    const auto expect = [&](const auto& more) {
        for (const ThreadId thread : more) {
            if (!std::ranges::contains(threads, thread)) threads.push_back(thread);
        }
        return threads.size() < machine.thread_count();
    };
    if (machine.uses(lang::OpCode::Spawn))
        vm::sample_run(machine, vm::Policy::Oldest, kMostSteps,
                       [&](const vm::View& view, vm::Move) { return expect(view.unfinished()); });
    // Only a machine that could not count its threads has every slot that it may.
    if (machine.thread_count() < lang::limits::kThreads || threads.empty())
        expect(machine.threads());
    return threads;
}

}  // namespace interleave::game
