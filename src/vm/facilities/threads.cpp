#include "vm/facilities/threads.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "vm/memory/heap.hpp"

namespace interleave::vm::threads {
namespace {

/// The thread that the op names, if it can be joined or detached.
std::optional<ThreadId> joinable(const View& view, ThreadId thread) {
    const Word tag = view.value(thread, view.op(thread).a);
    if (tag < 1 || std::cmp_greater(tag, view.machine().thread_count())) return std::nullopt;
    const ThreadId named = tagged(tag).front();
    if ((view.field(named, Field::Flags) & (flag::kVacant | flag::kDetached)) != 0)
        return std::nullopt;
    return named;
}

bool has_ended(const View& view, ThreadId thread) {
    return view.finished(thread) && (view.field(thread, Field::Flags) & flag::kReserved) == 0;
}

void vacate(Stepper& step, ThreadId thread) {
    Word& flags = step.field_of(thread, Field::Flags);
    flags = (flags & ~flag::kDetached) | flag::kVacant;
    step.at(step.layout().thread(thread).result) = 0;
}

}  // namespace

void reserve(Stepper& step) {
    const Word function = step.argument(step.current().a);
    bool can_start = false;
    for (const ThreadId thread : step.machine().threads()) {
        if (function == 0 || step.machine().program().thread(thread).start != function) continue;
        can_start = true;
        if (!step.is_vacant(thread)) continue;
        step.field_of(thread, Field::Flags) = flag::kReserved;
        return step.done(tag_of(thread));
    }
    step.fail(can_start ? Cause::TooManyThreads : Cause::BadCall, function);
}

void spawn(Stepper& step) {
    const lang::Op& op = step.current();
    const ThreadId made = tagged(step.argument(op.a)).front();
    const lang::Routine& code = step.code(made);
    for (std::uint32_t i = 0; i < std::min<std::size_t>(op.arguments.size(), code.parameters);
         ++i) {
        const Word value = step.at(step.layout().thread(made).frame + i) =
            step.argument(op.arguments[i]);
        heap::share(step, value);
    }
    step.field_of(made, Field::Flags) &= ~flag::kReserved;
    step.go_to(made, code.entry);
    step.note(Event::Kind::Spawned, 0, static_cast<Word>(made));
    step.done();
}

Obstacle join_obstacle(const View& view, ThreadId thread) {
    const std::optional<ThreadId> other = joinable(view, thread);
    if (!other || has_ended(view, *other)) return {};
    // One that is about to start is not in anybody's way for good.
    return {Obstacle::Kind::Thread, view.finished(*other) ? ThreadSet() : ThreadSet::of(*other)};
}

void join(Stepper& step) {
    const std::optional<ThreadId> other = joinable(step, step.self());
    if (!other) return step.fail(Cause::NotJoinable, step.argument(step.current().a));
    const Word result = step[step.layout().thread(*other).result];
    vacate(step, *other);
    step.note(Event::Kind::Joined, 0, static_cast<Word>(*other));
    step.done(result);
}

void detach(Stepper& step) {
    const std::optional<ThreadId> other = joinable(step, step.self());
    if (!other) return step.fail(Cause::NotJoinable, step.argument(step.current().a));
    step.field_of(*other, Field::Flags) |= flag::kDetached;
    if (has_ended(step, *other)) vacate(step, *other);
    step.done();
}

void finish(Stepper& step) {
    const Word result = step.argument(step.current().a);
    if (!heap::free_all_of_thread(step)) return;
    heap::share(step, result);
    step.at(step.layout().thread(step.self()).result) = result;
    if ((step.field(step.self(), Field::Flags) & flag::kDetached) != 0) vacate(step, step.self());
    // It may be started again within a cycle, and has then not been waiting.
    step.note_rest();
    step.done();
}

void exit(Stepper& step) {
    constexpr Word kCodeMask = 0xFF;
    step.at(step.layout().exit_code()) = step.argument(step.current().a) & kCodeMask;
    for (const ThreadId thread : step.machine().threads()) {
        const ThreadLayout& layout = step.layout().thread(thread);
        if (thread != step.self() && !step.finished(thread))
            step.note(Event::Kind::Stopped, 0, static_cast<Word>(thread));
        // Its stores go with it, and a handler fires no more.
        for (Address at = layout.frame; at < layout.end; ++at) step.at(at) = 0;
        step.field_of(thread, Field::SleepsOn) = step.field_of(thread, Field::Rank) = 0;
        step.field_of(thread, Field::Flags) &= ~(flag::kReserved | flag::kInterruptsOff);
        step.field_of(thread, Field::Pc) = step.code(thread).end();
    }
}

}  // namespace interleave::vm::threads
