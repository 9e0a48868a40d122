#pragma once

#include <cstdint>
#include <variant>

#include "native/real.hpp"

namespace interleave::native {

namespace semaphore {

using Either = std::variant<sync::Semaphore, sync::WeakSemaphore>;

inline bool acquire(const ObjectUse& permits, const sync::Limit& limit) {
    return std::visit([&](auto& each) { return each.acquire(limit); }, permits.as<Either>());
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
inline Flow run<OpCode::SemaphoreWait>(Interpreter& self, const lang::Op& op,
                                       const ObjectUse& permits) {
    return self.done_if(semaphore::acquire(permits, self.limit()), op);
}

template <>
inline Flow run<OpCode::SemaphoreTryWait>(Interpreter& self, const lang::Op& op,
                                          const ObjectUse& permits) {
    return self.done(op, Word{std::visit([](auto& each) { return each.try_acquire(); },
                                         permits.as<semaphore::Either>())});
}

template <>
inline Flow run<OpCode::SemaphoreTimedWait>(Interpreter& self, const lang::Op& op,
                                            const ObjectUse& permits) {
    return self.done(op, Word{semaphore::acquire(permits, self.time_limit())});
}

template <>
inline Flow run<OpCode::SemaphoreSignal>(Interpreter& self, const lang::Op& op,
                                         const ObjectUse& permits) {
    auto& either = permits.as<semaphore::Either>();
    if (auto* strong = std::get_if<sync::Semaphore>(&either)) {
        strong->release_up_to(INT32_MAX, self.direction.wake);
    } else {
        std::get<sync::WeakSemaphore>(either).release_up_to(INT32_MAX);
    }
    return self.done(op);
}

template <>
inline Flow run<OpCode::SemaphoreValue>(Interpreter& self, const lang::Op& op,
                                        const ObjectUse& permits) {
    return self.done(op, std::visit([](const auto& each) { return Word{each.permits()}; },
                                    permits.as<semaphore::Either>()));
}

}  // namespace interleave::native
