#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "prover/reduced/codec.hpp"

namespace interleave::prover {

using KeyWord = std::uint64_t;

/// The states seen, each a row of codes packed into as few bits as the codes so far have needed.
/// Keys are kept whole, in the order met, so the set is also the search's queue.
class PackedSet {
public:
    explicit PackedSet(std::vector<std::uint32_t> field_groups);

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t key_words() const { return packing_.words; }
    /// A table that is about to double holds its old and new slots for a moment.
    [[nodiscard]] std::size_t bytes() const {
        const bool is_nearly_full = (size_ + kKeysPerBlock) * 4 > slots_.size() * 3;
        return size_ * key_words() * sizeof(KeyWord) +
               (is_nearly_full ? 3 : 1) * slots_.size() * sizeof(Slot);
    }
    [[nodiscard]] const KeyWord* key(Node node) const { return key_in(blocks_, node, key_words()); }

    [[nodiscard]] Code get(const KeyWord* key, std::size_t field) const {
        return packing_.get(key, field);
    }
    [[nodiscard]] bool fits(std::size_t field, Code code) const {
        return code <= packing_.fields[field].mask;
    }
    /// The code must fit.
    void set(KeyWord* key, std::size_t field, Code code) const { packing_.set(key, field, code); }
    /// Makes room for a code that does not fit. Every key changes, and every pointer to one goes.
    void widen(std::size_t field, Code code);

    [[nodiscard]] std::uint32_t hash(const KeyWord* key) const {
        KeyWord mixed = 0;
        for (std::size_t i = 0; i < key_words(); ++i) {
            mixed = (mixed ^ key[i]) * 0x9E3779B97F4A7C15U;
            mixed = (mixed ^ mixed >> 32U) * 0xD6E8FEB86659FD93U;
            mixed ^= mixed >> 32U;
        }
        return static_cast<std::uint32_t>(mixed);
    }
    /// Call well before `insert`: the table is too large for the cache.
    void prefetch(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash >> shift_]); }
    /// A new key gets the number `size()`.
    Node insert(const KeyWord* key, std::uint32_t hash) {
        std::size_t at = hash >> shift_;
        for (; slots_[at].node != kNoNode; at = (at + 1) & (slots_.size() - 1)) {
            if (slots_[at].hash != hash) continue;
            const KeyWord* stored = this->key(slots_[at].node);
            if (std::mismatch(key, key + key_words(), stored).first == key + key_words())
                return slots_[at].node;
        }
        return add(key, hash, at);
    }

private:
    /// No field lies across two words.
    struct Packing {
        struct Field {
            std::uint32_t word = 0;
            std::uint32_t shift = 0;
            Code mask = 0;
        };

        [[nodiscard]] Code get(const KeyWord* key, std::size_t field) const {
            return static_cast<Code>(key[fields[field].word] >> fields[field].shift) &
                   fields[field].mask;
        }
        void set(KeyWord* key, std::size_t field, Code code) const {
            key[fields[field].word] ^= KeyWord{get(key, field) ^ code} << fields[field].shift;
        }
        void arrange();

        std::vector<Field> fields;
        std::size_t words = 1;
    };
    struct Slot {
        std::uint32_t hash = 0;
        Node node = kNoNode;
    };
    using Blocks = std::vector<std::vector<KeyWord>>;
    static constexpr std::size_t kKeysPerBlock = 1024;

    [[nodiscard]] static const KeyWord* key_in(const Blocks& blocks, Node node, std::size_t words) {
        return blocks[node / kKeysPerBlock].data() + node % kKeysPerBlock * words;
    }
    Node add(const KeyWord* key, std::uint32_t hash, std::size_t slot);
    void place(Slot slot);

    std::vector<std::uint32_t> groups_;
    Packing packing_;
    Blocks blocks_;
    std::size_t size_ = 0;
    /// Indexed by a hash's high bits, so that doubling moves slots in order.
    std::vector<Slot> slots_ = std::vector<Slot>(256);
    unsigned shift_ = 24;
};

}  // namespace interleave::prover
