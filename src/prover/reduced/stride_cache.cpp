#include "prover/reduced/stride_cache.hpp"

#include <utility>

namespace interleave::prover {

void StrideCache::add(std::size_t family, Code block, std::span<const vm::Address> asked,
                      std::span<const Code> before, std::span<const Code> after, Entry leaf) {
    if ((entries_.size() + asked.size()) * 4 > links_.size()) {
        for (const Link& link : std::exchange(links_, std::vector<Link>(links_.size() * 2))) {
            if (link.from != 0) links_[slot_of(link.from, link.answer)] = link;
        }
    }
    if (roots_[family].size() <= block) roots_[family].resize(block + 1);
    std::uint32_t* place = &roots_[family][block];
    leaf.first_write = static_cast<std::uint32_t>(writes_.size());
    for (const vm::Address address : asked) {
        const auto field = static_cast<std::uint32_t>(address);
        if (leaf.kind == Entry::Kind::Moves && after[field] != before[field])
            writes_.push_back({field, after[field]});
        if (*place == 0) {
            *place = static_cast<std::uint32_t>(entries_.size());
            entries_.push_back({Entry::Kind::Branch, {}, false, false, field, 0, 0});
        }
        // The same answers always lead to the same next question, unless one of the two strides
        // was cut short by a failure. Then neither can be told from the other.
        Entry& entry = entries_[*place];
        if (entry.kind != Entry::Kind::Branch || entry.value != field) {
            entry = {};
            return;
        }
        Link& link = links_[slot_of(*place, before[field])];
        link.from = *place;
        link.answer = before[field];
        place = &link.to;
    }
    leaf.writes = static_cast<std::uint32_t>(writes_.size()) - leaf.first_write;
    if (*place != 0) leaf = {};
    *place = static_cast<std::uint32_t>(entries_.size());
    entries_.push_back(leaf);
}

}  // namespace interleave::prover
