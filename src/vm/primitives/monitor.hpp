#pragma once

#include "vm/meaning.hpp"
#include "vm/primitives/mutex.hpp"

/// Word 0: the tag of the thread inside; entry is as for a mutex. The queue at this address is the
/// urgent one, served before callers: Hoare signallers, or the waiter that a Hansen signal chose.
namespace interleave::vm {

namespace monitor {

/// Gives the monitor to a sleeper, and wakes it.
inline void hand_over(Stepper& step, Address monitor, ThreadId sleeper) {
    step.at(monitor) = step.mark_of(step.identity(sleeper));
    step.count_hold(step.identity(sleeper), 1);
    step.wake(sleeper);
}

/// Frees the monitor, or passes it to the head of the urgent queue.
inline void release(Stepper& step, Address monitor) {
    mutex::give_up(step, monitor);
    const ThreadSet urgent = step.foremost(step.sleepers(queue_at(monitor)));
    if (!urgent.empty()) hand_over(step, monitor, urgent.front());
}

}  // namespace monitor

template <>
inline Obstacle blocked<OpCode::MonitorEnter>(const View& view, ThreadId thread, Address monitor) {
    return blocked<OpCode::Lock>(view, thread, monitor);
}

template <>
inline void run<OpCode::MonitorEnter>(Stepper& step, Address monitor) {
    run<OpCode::Lock>(step, monitor);
}

template <>
inline void run<OpCode::MonitorLeave>(Stepper& step, Address monitor) {
    monitor::release(step, monitor);
    step.done();
}

}  // namespace interleave::vm
