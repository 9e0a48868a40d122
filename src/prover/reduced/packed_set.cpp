#include "prover/reduced/packed_set.hpp"

#include <bit>
#include <utility>

namespace interleave::prover {

PackedSet::PackedSet(std::vector<std::uint32_t> field_groups) : groups_(std::move(field_groups)) {
    packing_.fields.resize(groups_.size());
}

void PackedSet::Packing::arrange() {
    std::uint32_t word = 0;
    std::uint32_t used = 0;
    for (Field& field : fields) {
        const auto bits = static_cast<std::uint32_t>(std::popcount(field.mask));
        if (used + bits > 64) {
            ++word;
            used = 0;
        }
        field.word = word;
        field.shift = bits == 0 ? 0 : std::exchange(used, used + bits);
    }
    words = word + 1;
}

void PackedSet::widen(std::size_t field, Code code) {
    const Packing old = packing_;
    const auto widened = [&](int spare_bits) {
        Packing packing = old;
        const Code mask = UINT32_MAX >> std::max(0, std::countl_zero(code) - spare_bits);
        for (std::size_t i = 0; i < groups_.size(); ++i) {
            if (groups_[i] == groups_[field]) packing.fields[i].mask |= mask;
        }
        packing.arrange();
        return packing;
    };
    // Packing everything again is dear, so a number that has begun to grow is given room to go on,
    // if that makes the keys no longer.
    packing_ = widened(0);
    if (const Packing roomy = widened(2); code >= 8 && roomy.words == packing_.words)
        packing_ = roomy;

    std::vector<std::size_t> used_fields;
    for (std::size_t i = 0; i < groups_.size(); ++i) {
        if (old.fields[i].mask != 0) used_fields.push_back(i);
    }
    std::fill(slots_.begin(), slots_.end(), Slot{});
    Node node = 0;
    std::vector<std::uint32_t> hashes;
    for (std::vector<KeyWord>& block : blocks_) {
        const std::size_t count = block.size() / old.words;
        std::vector<KeyWord> repacked;
        repacked.reserve(kKeysPerBlock * key_words());
        repacked.resize(count * key_words());
        hashes.clear();
        for (std::size_t i = 0; i < count; ++i) {
            KeyWord* key = &repacked[i * key_words()];
            for (const std::size_t each : used_fields)
                packing_.set(key, each, old.get(&block[i * old.words], each));
            prefetch(hashes.emplace_back(hash(key)));
        }
        for (const std::uint32_t each : hashes) place({each, node++});
        block = std::move(repacked);
    }
}

void PackedSet::place(Slot slot) {
    std::size_t at = slot.hash >> shift_;
    while (slots_[at].node != kNoNode) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
}

Node PackedSet::add(const KeyWord* key, std::uint32_t hash, std::size_t slot) {
    if (size_ % kKeysPerBlock == 0) blocks_.emplace_back().reserve(kKeysPerBlock * key_words());
    for (std::size_t i = 0; i < key_words(); ++i) blocks_.back().push_back(key[i]);
    const auto node = static_cast<Node>(size_++);
    slots_[slot] = {hash, node};
    if (size_ * 4 > slots_.size() * 3 && shift_ > 0) {
        --shift_;
        for (const Slot each : std::exchange(slots_, std::vector<Slot>(slots_.size() * 2))) {
            if (each.node != kNoNode) place(each);
        }
    }
    return node;
}

}  // namespace interleave::prover
