#include "vm/primitives/channel.hpp"

#include <algorithm>

#include "vm/primitives/word_list.hpp"

namespace interleave::vm::channel {

std::span<const Word> items(const View& view, Address channel) {
    return word_list::items(view, channel);
}

Word capacity(const View& view, Address channel) {
    return view.declared_with(channel);
}

bool has_room(const View& view, Address channel) {
    return view[channel] < std::max(capacity(view, channel), 1);
}

void send(Stepper& step, Address channel) {
    word_list::push(step, channel, step.argument(step.current().a));
    if (capacity(step, channel) == 0) return step.sleep(queue_at(channel), false);
    step.done();
}

void receive(Stepper& step, Address channel) {
    const Word value = word_list::pop(step, channel);
    for (const ThreadId sender : step.sleepers(queue_at(channel))) step.wake(sender);
    step.done(value);
}

}  // namespace interleave::vm::channel
