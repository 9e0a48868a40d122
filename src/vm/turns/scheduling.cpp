#include "vm/turns/scheduling.hpp"

#include <algorithm>
#include <optional>

#include "vm/facilities/interrupts.hpp"
#include "vm/primitives/mutex.hpp"

namespace interleave::vm::scheduling {
namespace {

using Kind = Obstacle::Kind;
using lang::OpCode;

/// Waiting for its own store buffer is a stall, not a reason to give up the processor.
bool wants_processor(const View& view, ThreadId thread) {
    if (view.op(thread).code == OpCode::Remainder) return false;
    const Kind kind = own_obstacle(view, thread).kind;
    return kind == Kind::None || kind == Kind::BufferNotEmpty || kind == Kind::BufferFull;
}

ThreadSet more_urgent(const View& view, ThreadId thread) {
    const Word own = effective_priority(view, thread);
    ThreadSet found;
    for (const ThreadId other : view.machine().threads() - view.machine().handlers()) {
        const bool arrived = (view.field(other, Field::Flags) & flag::kArrived) != 0;
        if (arrived && wants_processor(view, other) && effective_priority(view, other) > own)
            found.add(other);
    }
    return found;
}

Word inherited_priority(const View& view, ThreadId thread, ThreadSet& visited) {
    visited.add(thread);
    Word priority = view.machine().program().thread(thread).priority.value_or(0);
    for (const ThreadId other : view.machine().threads()) {
        const lang::Op& op = view.op(other);
        const bool locks = op.code == OpCode::Lock || op.code == OpCode::Relock;
        if (visited.contains(other) || !locks || !view.variable(op.target).qualifiers.inheriting)
            continue;
        const std::optional<Address> lock = view.target(other);
        if (lock && mutex::owner(view, *lock).contains(thread)) {
            priority = std::max(priority, inherited_priority(view, other, visited));
        }
    }
    return priority;
}

}  // namespace

Word effective_priority(const View& view, ThreadId thread) {
    ThreadSet visited;
    return inherited_priority(view, thread, visited);
}

ThreadSet inside_atomic(const View& view) {
    for (const ThreadId thread : view.machine().threads()) {
        if (view.op(thread).glued) return ThreadSet::of(thread);
    }
    return {};
}

Obstacle denial(const View& view, ThreadId thread) {
    const Machine& machine = view.machine();
    if (!machine.restricts_scheduling()) return {};
    const ThreadSet self = ThreadSet::of(thread);
    if (const ThreadSet inside = inside_atomic(view); !inside.empty()) {
        return inside == self ? Obstacle{} : Obstacle{Kind::InsideAtomic, inside};
    }
    const bool shares_core = machine.options().one_core || machine.options().cooperative;
    for (const ThreadId handler : interrupts::running_handlers(view)) {
        if (handler == thread) return {};
        if (shares_core || view.identity(handler) == thread)
            return {Kind::Interrupted, ThreadSet::of(handler)};
    }
    if (machine.options().one_core) {
        const ThreadSet others = interrupts::masking(view) - self;
        if (!others.empty()) return {Kind::InterruptsOff, others};
        if (!interrupts::masking(view).empty()) return {};
    }
    if (machine.handlers().contains(thread)) return {};
    if (machine.options().cooperative) {
        const ThreadSet running = tagged(view[view.layout().running()]);
        if (running == self) return {};
        if (!running.empty()) return {Kind::NotYielded, running};
    }
    if (machine.has_priorities()) {
        const ThreadSet urgent = more_urgent(view, thread);
        if (!urgent.empty()) return {Kind::HigherPriority, urgent};
    }
    return {};
}

void after_run(Stepper& step, const lang::Op& ran) {
    const Machine& machine = step.machine();
    if (!machine.restricts_scheduling()) return;
    interrupts::retire_finished_handlers(step);
    const bool is_handler = machine.handlers().contains(step.self());
    if (machine.has_priorities() && !is_handler)
        step.field_of(step.self(), Field::Flags) |= flag::kArrived;
    if (!machine.options().cooperative) return;
    if (!is_handler)
        step.at(step.layout().running()) = ran.code == OpCode::Yield ? 0 : tag_of(step.self());
    free_idle_processor(step);
}

void free_idle_processor(Stepper& step) {
    if (!step.machine().options().cooperative) return;
    Word& running = step.at(step.layout().running());
    if (running != 0 && !wants_processor(step, tagged(running).front())) running = 0;
}

}  // namespace interleave::vm::scheduling

namespace interleave::vm {

Obstacle obstacle(const View& view, ThreadId thread) {
    const Obstacle own = own_obstacle(view, thread);
    return own ? own : scheduling::denial(view, thread);
}

}  // namespace interleave::vm
