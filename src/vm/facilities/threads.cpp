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
    const lang::Program& program = view.machine().program();
    const Word id = view.value(thread, view.op(thread).a);
    const std::optional<ThreadId> named = slot_of(program, id);
    if (!named || id != id_of(program, *named, view.life(*named, Life::Serial)) ||
        (view.field(*named, Field::Flags) & (flag::kVacant | flag::kDetached)) != 0)
        return std::nullopt;
    return named;
}

bool has_ended(const View& view, ThreadId thread) {
    return view.finished(thread) && (view.field(thread, Field::Flags) & flag::kReserved) == 0;
}

void vacate(Stepper& step, ThreadId thread) {
    Word& flags = step.field_of(thread, Field::Flags);
    flags = (flags & ~flag::kDetached) | flag::kVacant;
    step.life_of(thread, Life::Result) = step.life_of(thread, Life::Serial) = 0;
    if ((step.life(thread, Life::Holds) & kMostHolds) == 0) step.life_of(thread, Life::Patron) = 0;
}

/// The new thread is not the one whose `pthread_t` is still about, or whose locks are still held.
void occupy(Stepper& step, ThreadId slot) {
    const lang::Program& program = step.machine().program();
    const std::optional<std::uint32_t> serial =
        program.strictness.has_opaque_threads
            ? heap::free_number(step, lang::block_at(lang::kThreadSite, slot), true)
            : 0;
    if (!serial) return step.fail(Cause::MemoryFull);
    step.field_of(slot, Field::Flags) = flag::kReserved;
    step.life_of(slot, Life::Serial) = *serial;
    Word& holds = step.life_of(slot, Life::Holds);
    if ((holds & kMostHolds) != 0 && step.persona(slot) != step.persona(step.self()))
        holds = (holds | kMostHolds) + 1;
    step.life_of(slot, Life::Patron) = 0;
    step.done(id_of(program, slot, *serial));
}

}  // namespace

void reserve(Stepper& step) {
    const Word function = step.argument(step.current().a);
    bool can_start = false;
    for (const ThreadId thread : step.machine().threads()) {
        if (function == 0 || step.machine().program().thread(thread).start != function) continue;
        can_start = true;
        if (step.is_vacant(thread)) return occupy(step, thread);
    }
    step.fail(can_start ? Cause::TooManyThreads : Cause::BadCall, function);
}

void spawn(Stepper& step) {
    const lang::Op& op = step.current();
    const ThreadId made = *slot_of(step.machine().program(), step.argument(op.a));
    if (op.is(lang::Variant::StandsIn) && step.argument(op.arguments.front()) == 0)
        step.life_of(made, Life::Patron) = tag_of(step.persona(step.self()));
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
    const Word result = step.life(*other, Life::Result);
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

void self(Stepper& step) {
    const ThreadId own = step.persona(step.self());
    const Word serial = step.life(own, Life::Serial);
    step.done(step.current().is(lang::Variant::AsNumber)
                  ? number_of(own, serial)
                  : id_of(step.machine().program(), own, serial));
}

void finish(Stepper& step) {
    const Word result = step.argument(step.current().a);
    if (!heap::free_all_of_thread(step)) return;
    heap::share(step, result);
    step.life_of(step.self(), Life::Result) = result;
    if (const std::optional<Address> any_ended = step.layout().any_ended()) step.at(*any_ended) = 1;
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
        const Word era = step.life(thread, Life::Holds) & ~kMostHolds;
        for (Address at = layout.frame; at < layout.end; ++at) step.at(at) = 0;
        if (era != 0) step.life_of(thread, Life::Holds) = era;
        step.field_of(thread, Field::SleepsOn) = step.field_of(thread, Field::Rank) = 0;
        step.field_of(thread, Field::Flags) &= ~(flag::kReserved | flag::kInterruptsOff);
        step.field_of(thread, Field::Pc) = step.code(thread).end();
    }
}

}  // namespace interleave::vm::threads
