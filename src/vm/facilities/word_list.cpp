#include "vm/facilities/word_list.hpp"

#include <cstddef>

namespace interleave::vm::word_list {

std::span<const Word> items(const View& view, Address list) {
    return {view.words() + list + 1, static_cast<std::size_t>(view[list])};
}

void push(Stepper& step, Address list, Word value) {
    step.at(list + static_cast<Address>(++step.at(list))) = value;
}

Word pop(Stepper& step, Address list) {
    const Word oldest = step[list + 1];
    const Address last = list + static_cast<Address>(step.at(list)--);
    for (Address at = list + 1; at < last; ++at) step.at(at) = step[at + 1];
    step.at(last) = 0;
    return oldest;
}

}  // namespace interleave::vm::word_list
