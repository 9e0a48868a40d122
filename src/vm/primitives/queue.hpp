#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "vm/facilities/word_list.hpp"
#include "vm/meaning.hpp"

/// The container that is not thread-safe. Word 0: the tag of the thread that has begun a push or
/// pop. Then the number of values, and the values, oldest first.
namespace interleave::vm {

namespace unsafe_queue {

[[nodiscard]] inline ThreadSet user(const View& view, Address queue) {
    return view.holder(queue);
}

[[nodiscard]] inline std::span<const Word> items(const View& view, Address queue) {
    return word_list::items(view, queue + 1);
}

/// The detail of a misuse is the tag of the thread in the way, or zero if the queue was empty.
inline void begin(Stepper& step, Address queue) {
    if (!user(step, queue).empty()) return step.fail(Cause::Misuse, step[queue]);
    const bool pops = step.current().code == lang::OpCode::PopBegin;
    if (pops && items(step, queue).empty()) return step.fail(Cause::Misuse);
    if (!pops && items(step, queue).size() >= kQueueCapacity) return step.fail(Cause::QueueFull);
    step.at(queue) = tag_of(step.self());
    step.done();
}

}  // namespace unsafe_queue

template <>
inline std::uint32_t size_in_words<Type::Queue>(const lang::Variable& /*variable*/,
                                                std::size_t /*threads*/) {
    return 2 + kQueueCapacity;
}

template <>
inline void run<OpCode::PushBegin>(Stepper& step, Address queue) {
    unsafe_queue::begin(step, queue);
}

template <>
inline void run<OpCode::PushEnd>(Stepper& step, Address queue) {
    word_list::push(step, queue + 1, step.argument(step.current().a));
    step.at(queue) = 0;
    step.done();
}

template <>
inline void run<OpCode::PopBegin>(Stepper& step, Address queue) {
    unsafe_queue::begin(step, queue);
}

template <>
inline void run<OpCode::PopEnd>(Stepper& step, Address queue) {
    step.at(queue) = 0;
    step.done(word_list::pop(step, queue + 1));
}

template <>
inline Word observe<OpCode::QueueSize>(const View& view, Address queue) {
    return static_cast<Word>(unsafe_queue::items(view, queue).size());
}

}  // namespace interleave::vm
