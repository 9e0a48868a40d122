#include "vm/turns/obstacle.hpp"

#include <optional>

#include "vm/facilities/threads.hpp"
#include "vm/objects.hpp"
#include "vm/primitives/mutex.hpp"

namespace interleave::vm {

Obstacle own_obstacle(const View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    if (op.code == OpCode::End) return {Obstacle::Kind::Finished, {}};
    if (view.asleep(thread)) return {Obstacle::Kind::Asleep, {}};
    if (const MemoryRules& memory = view.machine().memory(); memory.delays_stores()) {
        if (const Obstacle found = memory.obstacle(view, thread)) return found;
    }

    if (op.code == OpCode::Join) return threads::join_obstacle(view, thread);
    const auto blocked = meaning_of(op.code).blocked;
    if (blocked == nullptr) return {};
    // With a bad index the op runs, and fails.
    const std::optional<Address> target = view.target(thread);
    if (!target) return {};
    const Obstacle found = blocked(view, thread, *target);
    return found && view.why_unusable(view.variable(op.target), *target) == Cause::None
               ? found
               : Obstacle{};
}

ThreadSet spins_on(const View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    if (op.code != OpCode::Lock || view.variable(op.target).type != lang::Type::Spinlock) return {};
    const std::optional<Address> lock = view.target(thread);
    return lock ? mutex::owner(view, *lock) : ThreadSet();
}

ThreadSet wake_candidates(const View& view, ThreadId thread) {
    const auto wakes = meaning_of(view.op(thread).code).wakes;
    if (wakes == nullptr) return {};
    const std::optional<Address> target = view.target(thread);
    return target ? wakes(view, *target) : ThreadSet();
}

}  // namespace interleave::vm
