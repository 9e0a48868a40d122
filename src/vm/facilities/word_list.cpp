#include "vm/facilities/word_list.hpp"

#include <algorithm>
#include <cstddef>

namespace interleave::vm::word_list {

std::span<const Word> items(const View& view, Address list) {
    // In a block, the count may have been overwritten with anything.
    const std::span<const Word> room = view.words_from(list + 1);
    return room.first(std::min(static_cast<std::size_t>(view[list]), room.size()));
}

void push(Stepper& step, Address list, Word value) {
    const std::size_t count = items(step, list).size() + 1;
    step.at(list) = static_cast<Word>(count);
    step.at(list + count) = value;
}

Word pop(Stepper& step, Address list) {
    const Word oldest = step[list + 1];
    const Address last = list + items(step, list).size();
    --step.at(list);
    for (Address at = list + 1; at < last; ++at) step.at(at) = step[at + 1];
    step.at(last) = 0;
    return oldest;
}

}  // namespace interleave::vm::word_list
