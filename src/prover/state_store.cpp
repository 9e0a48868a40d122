#include "prover/state_store.hpp"

#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace interleave::prover {
namespace {

constexpr std::size_t kLargestBlock = std::size_t{4} << 20U;
constexpr std::size_t kGroup = 64;

std::uint8_t* put_number(std::uint8_t* out, std::uint64_t number) {
    for (; number >= 0x80; number >>= 7U) *out++ = static_cast<std::uint8_t>(number | 0x80U);
    *out++ = static_cast<std::uint8_t>(number);
    return out;
}

std::uint64_t get_number(const std::uint8_t*& in) {
    std::uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        number |= std::uint64_t{*in & 0x7FU} << shift;
        if ((*in++ & 0x80U) == 0) return number;
    }
}

/// A bit for each word that is not zero. It takes no branch that depends on them.
std::uint64_t mask_of(std::span<const Word> group) {
    std::uint64_t mask = 0;
#pragma GCC unroll 8
    for (std::size_t i = group.size(); i-- > 0;) mask = 2 * mask + (group[i] != 0 ? 1 : 0);
    return mask;
}

/// The mark and the number of words. Then, for each group of them that is not all zeros: how many
/// groups were, its mask, and its other words in as few bytes as they need. Last, how many more
/// were. No record is a prefix of another.
std::span<const std::uint8_t> encode(std::span<const Word> words, std::uint8_t mark) {
    thread_local std::vector<std::uint8_t> buffer;
    if (buffer.size() < 48 + 11 * words.size()) buffer.resize(48 + 11 * words.size());
    std::uint8_t* out = buffer.data();
    *out++ = mark;
    out = put_number(out, words.size());
    std::size_t skipped = 0;
    for (std::size_t first = 0; first < words.size(); first += kGroup) {
        const std::span group = words.subspan(first, std::min(kGroup, words.size() - first));
        std::uint64_t mask = mask_of(group);
        if (mask == 0) {
            ++skipped;
            continue;
        }
        out = put_number(put_number(out, std::exchange(skipped, 0)), mask);
        for (; mask != 0; mask &= mask - 1) {
            const Word word = group[static_cast<std::size_t>(std::countr_zero(mask))];
            out = put_number(out, static_cast<std::uint64_t>(word) << 1U ^
                                      static_cast<std::uint64_t>(word >> 63));
        }
    }
    return {buffer.data(), put_number(out, skipped)};
}

std::uint32_t short_hash_of(std::span<const std::uint8_t> record) {
    return static_cast<std::uint32_t>(XXH3_64bits(record.data(), record.size()));
}

}  // namespace

std::uint64_t hash_of(std::span<const Word> words) {
    return XXH3_64bits(words.data(), words.size_bytes());
}

std::size_t StateStore::probe(std::span<const std::uint8_t> record, std::uint32_t hash) const {
    for (std::size_t at = hash;; ++at) {
        at &= slots_.size() - 1;
        const Slot slot = slots_[at];
        if (slot.node == kNoNode) return at;
        // Byte by byte, so that nothing past the end of a shorter record is read.
        if (slot.hash == hash &&
            std::mismatch(record.begin(), record.end(), records_[slot.node]).first ==
                record.end()) {
            return at;
        }
    }
}

Node StateStore::find(std::span<const Word> words, std::uint8_t mark) const {
    const auto record = encode(words, mark);
    return slots_[probe(record, short_hash_of(record))].node;
}

StateStore::Entry StateStore::insert(std::span<const Word> words, std::uint8_t mark) {
    const auto record = encode(words, mark);
    const std::uint32_t hash = short_hash_of(record);
    Slot& slot = slots_[probe(record, hash)];
    if (slot.node != kNoNode) return {slot.node, false};

    if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < record.size()) {
        const std::size_t size =
            std::max(record.size(), std::min(block_bytes_ + 1024, kLargestBlock));
        blocks_.emplace_back().reserve(size);
        block_bytes_ += size;
    }
    std::vector<std::uint8_t>& block = blocks_.back();
    const auto node = static_cast<Node>(records_.size());
    records_.push_back(block.data() + block.size());
    block.insert(block.end(), record.begin(), record.end());
    slot = {hash, node};
    if (records_.size() * 4 > slots_.size() * 3) grow();
    return {node, true};
}

void StateStore::grow() {
    std::vector<Slot> larger(slots_.size() * 2);
    for (const Slot slot : slots_) {
        if (slot.node == kNoNode) continue;
        std::size_t at = slot.hash & (larger.size() - 1);
        while (larger[at].node != kNoNode) at = (at + 1) & (larger.size() - 1);
        larger[at] = slot;
    }
    slots_ = std::move(larger);
}

void StateStore::read(Node node, std::vector<Word>& into) const {
    const std::uint8_t* in = records_[node] + 1;
    into.assign(get_number(in), 0);
    for (std::size_t first = kGroup * get_number(in); first < into.size();
         first += kGroup * (1 + get_number(in))) {
        for (std::uint64_t mask = get_number(in); mask != 0; mask &= mask - 1) {
            const std::uint64_t number = get_number(in);
            into[first + static_cast<std::size_t>(std::countr_zero(mask))] =
                static_cast<Word>(number >> 1U ^ (0U - (number & 1U)));
        }
    }
}

std::size_t StateStore::bytes() const {
    // With room for the tables to double once more.
    return block_bytes_ + 3 * slots_.size() * sizeof(Slot) + 2 * records_.size() * sizeof(void*);
}

}  // namespace interleave::prover
