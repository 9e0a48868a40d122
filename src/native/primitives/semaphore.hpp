#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <variant>

#include "native/real.hpp"

namespace interleave::native {

namespace semaphore {

constexpr std::uint64_t kLongestTimedWaitNanoseconds = 20'000;

using Either = std::variant<sync::Semaphore, sync::WeakSemaphore>;

inline bool acquire(Interpreter& self, std::size_t cell, const sync::Limit& limit) {
    return std::visit([&](auto& permits) { return permits.acquire(limit); },
                      self.object<Either>(cell));
}

}  // namespace semaphore

template <>
inline void make<Type::Semaphore>(Object& object, const lang::Variable& variable, Word start,
                                  WorldOptions options) {
    auto& either = object.emplace<semaphore::Either>();
    if (variable.qualifiers.weak && !options.scripted) {
        either.emplace<sync::WeakSemaphore>(static_cast<std::int32_t>(start));
    } else {
        either.emplace<sync::Semaphore>(static_cast<std::int32_t>(start));
    }
}

template <>
inline Flow run<OpCode::SemaphoreWait>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return self.done_if(semaphore::acquire(self, cell, self.limit()), op);
}

template <>
inline Flow run<OpCode::SemaphoreTryWait>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return self.done(op, Word{std::visit([](auto& permits) { return permits.try_acquire(); },
                                         self.object<semaphore::Either>(cell))});
}

template <>
inline Flow run<OpCode::SemaphoreTimedWait>(Interpreter& self, const lang::Op& op,
                                            std::size_t cell) {
    const std::chrono::nanoseconds patience(
        self.random_below(semaphore::kLongestTimedWaitNanoseconds));
    const sync::Limit limit = self.role() == Role::Scripted ? sync::Limit(self.direction.time_out)
                                                            : sync::Limit(patience);
    return self.done(op, Word{semaphore::acquire(self, cell, limit)});
}

template <>
inline Flow run<OpCode::SemaphoreSignal>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    auto& either = self.object<semaphore::Either>(cell);
    if (auto* strong = std::get_if<sync::Semaphore>(&either)) {
        strong->release(self.direction.wake);
    } else {
        std::get<sync::WeakSemaphore>(either).release();
    }
    return self.done(op);
}

}  // namespace interleave::native
