#include "vm/obstacle.hpp"

#include "vm/primitives/all.hpp"

namespace interleave::vm {
namespace {

using lang::OpCode;

Obstacle held_by(ThreadSet holders) {
    return holders.empty() ? Obstacle{} : Obstacle{Obstacle::Kind::Object, holders};
}

Obstacle unless(bool passes) {
    return passes ? Obstacle{} : Obstacle{Obstacle::Kind::Object, {}};
}

}  // namespace

Obstacle own_obstacle(const View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    if (op.code == OpCode::End) return {Obstacle::Kind::Finished, {}};
    if (view.asleep(thread)) return {Obstacle::Kind::Asleep, {}};
    const std::size_t pending = memory::buffered(view, view.identity(thread));
    if (op.drains && pending > 0) return {Obstacle::Kind::BufferNotEmpty, {}};
    if (op.code == OpCode::Store && pending == kStoreBufferEntries)
        return {Obstacle::Kind::BufferFull, {}};

    // With a bad index the op runs, and fails.
    const std::optional<Address> target = uses_object(op.code) ? view.target(thread) : std::nullopt;
    if (!target) return {};
    switch (op.code) {
        case OpCode::Lock:
        case OpCode::Relock:
        case OpCode::MonitorEnter:
            if (view.variable(op.target).type == lang::Type::Spinlock) return {};
            return held_by(mutex::in_the_way(view, thread, *target));
        case OpCode::ReadLock: return held_by(rwlock::writer(view, *target));
        case OpCode::WriteLock:
            return held_by(rwlock::writer(view, *target) | rwlock::readers(view, *target));
        case OpCode::EventWait: return unless(view[*target] != 0);
        case OpCode::LatchWait: return unless(view[*target] == 0);
        case OpCode::Send: return unless(channel::has_room(view, *target));
        case OpCode::Receive: return unless(!channel::items(view, *target).empty());
        default: return {};
    }
}

ThreadSet spins_on(const View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    if (op.code != OpCode::Lock || view.variable(op.target).type != lang::Type::Spinlock) return {};
    const std::optional<Address> lock = view.target(thread);
    return lock ? mutex::owner(view, *lock) : ThreadSet();
}

ThreadSet wake_candidates(const View& view, ThreadId thread) {
    const OpCode code = view.op(thread).code;
    if (code != OpCode::SemaphoreSignal && code != OpCode::ConditionSignal) return {};
    const std::optional<Address> target = view.target(thread);
    if (!target) return {};
    return code == OpCode::SemaphoreSignal ? semaphore::next_to_wake(view, *target)
                                           : condition::next_to_wake(view, *target);
}

}  // namespace interleave::vm
