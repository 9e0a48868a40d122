#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <iterator>
#include <mutex>
#include <vector>

#include "native/real.hpp"

namespace interleave::native {

namespace queue {

/// The language's `queue`. Its size and the mark that notices a second thread are one word, as
/// they change in one step.
struct UnsafeQueue {
    static constexpr Word kInUse = 1 << 16;

    [[nodiscard]] Word size() const { return state.load() & ~kInUse; }
    /// False if another thread has begun and not finished.
    [[nodiscard]] bool begin() { return (state.fetch_or(kInUse) & kInUse) == 0; }
    void finish_with(Word new_size) { state.store(new_size); }

    std::atomic<Word> state{0};
    std::uint32_t first = 0;
    std::vector<Word> items = std::vector<Word>(vm::kQueueCapacity);
};

inline Flow begin(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    auto& queue = used.as<UnsafeQueue>();
    if (!queue.begin()) return self.fail(vm::Cause::Misuse);
    const auto size = static_cast<std::uint32_t>(queue.size());
    if (op.code == OpCode::PopBegin && size == 0) return self.fail(vm::Cause::Misuse);
    return op.code == OpCode::PushBegin && size == vm::kQueueCapacity
               ? self.fail(vm::Cause::QueueFull)
               : self.done(op);
}

inline Flow end(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    auto& queue = used.as<UnsafeQueue>();
    const std::unique_lock guard = self.lock_for_change(op.target.variable);
    const Word size = queue.size();
    Word popped = 0;
    if (op.code == OpCode::PushEnd) {
        queue.items[(queue.first + static_cast<std::uint32_t>(size)) % vm::kQueueCapacity] =
            self.argument(op.a);
    } else {
        popped = queue.items[queue.first++ % vm::kQueueCapacity];
    }
    queue.finish_with(op.code == OpCode::PushEnd ? size + 1 : size - 1);
    self.done(op, popped);
    return self.after_change(op.target.variable, {});
}

}  // namespace queue

template <>
inline void make<Type::Queue>(Object& object, const lang::Variable& variable, Word /*start*/,
                              WorldOptions /*options*/) {
    auto& queue = object.emplace<queue::UnsafeQueue>();
    std::copy(variable.contents.begin(), variable.contents.end(), queue.items.begin());
    queue.state.store(std::ssize(variable.contents), std::memory_order_relaxed);
}

template <>
inline Flow run<OpCode::PushBegin>(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    return queue::begin(self, op, used);
}

template <>
inline Flow run<OpCode::PushEnd>(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    return queue::end(self, op, used);
}

template <>
inline Flow run<OpCode::PopBegin>(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    return queue::begin(self, op, used);
}

template <>
inline Flow run<OpCode::PopEnd>(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    return queue::end(self, op, used);
}

template <>
inline Flow run<OpCode::QueueSize>(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    return self.done(op, used.as<queue::UnsafeQueue>().size());
}

}  // namespace interleave::native
