#include "vm/memory/contents.hpp"

#include <cstddef>

namespace interleave::vm {

std::optional<Word> PartialValues::pack(Contents value, std::uint32_t size) {
    const Word whole = value.value();
    if (const Word beyond = size < 8 ? Word{-1} << 8 * size : 0; beyond != 0)
        value = {(value.bits & ~beyond) | (Contents::of(whole).bits & beyond),
                 value.unwritten | beyond};
    if (value.unwritten == -1) return whole;
    const std::scoped_lock guard(mutex_);
    auto known = parts_.find(value);
    if (known == parts_.end()) {
        if (values_.size() + 1 == lang::unwritten_bits::kParts) return std::nullopt;
        values_.push_back(value);
        known = parts_.emplace(value, static_cast<std::uint32_t>(values_.size())).first;
    }
    return lang::unwritten_from(lang::origin_of(whole), known->second);
}

Contents PartialValues::look_up(Word value) const {
    const std::scoped_lock guard(mutex_);
    // Arithmetic can make any word.
    const std::size_t part = lang::part_of(value);
    return part <= values_.size() ? values_[part - 1] : Contents::of(value);
}

void PartialValues::clear() {
    values_.clear();
    parts_.clear();
}

}  // namespace interleave::vm
