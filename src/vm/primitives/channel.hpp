#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "vm/facilities/word_list.hpp"
#include "vm/meaning.hpp"

/// Word 0: how many values it holds; then the values, oldest first. With capacity 0 it holds the
/// one value on offer, whose sender sleeps in its queue.
namespace interleave::vm {

template <>
inline std::uint32_t size_in_words<Type::Channel>(const lang::Variable& variable,
                                                  std::size_t /*threads*/) {
    const Word most = *std::max_element(variable.initial.begin(), variable.initial.end());
    return 1 + static_cast<std::uint32_t>(std::max<Word>(most, 1));
}

template <>
inline Obstacle blocked<OpCode::Send>(const View& view, ThreadId /*thread*/, Address channel) {
    return unless(view[channel] < std::max<Word>(view.declared_with(channel), 1));
}

template <>
inline void run<OpCode::Send>(Stepper& step, Address channel) {
    word_list::push(step, channel, step.argument(step.current().a));
    if (step.declared_with(channel) == 0) return step.sleep(queue_at(channel), false);
    step.done();
}

template <>
inline Obstacle blocked<OpCode::Receive>(const View& view, ThreadId /*thread*/, Address channel) {
    return unless(view[channel] > 0);
}

template <>
inline void run<OpCode::Receive>(Stepper& step, Address channel) {
    const Word value = word_list::pop(step, channel);
    for (const ThreadId sender : step.sleepers(queue_at(channel))) step.wake(sender);
    step.done(value);
}

}  // namespace interleave::vm
