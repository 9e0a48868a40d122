#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "prover/graph.hpp"

namespace interleave::prover {

[[nodiscard]] std::uint64_t hash_of(std::span<const Word> words);

/// Numbers runs of words, keeping each whole and compressed. No two are ever taken for one.
class StateStore {
public:
    struct Entry {
        Node node;
        bool is_new;
    };

    /// `mark` is part of the key: it tells a failed state from the same words reached soundly.
    Entry insert(std::span<const Word> words, std::uint8_t mark = 0);
    /// kNoNode if absent.
    [[nodiscard]] Node find(std::span<const Word> words, std::uint8_t mark = 0) const;
    void read(Node node, std::vector<Word>& into) const;
    [[nodiscard]] std::uint8_t mark(Node node) const { return *records_[node]; }

    [[nodiscard]] std::size_t size() const { return records_.size(); }
    [[nodiscard]] std::size_t bytes() const;

private:
    struct Slot {
        std::uint32_t hash = 0;
        Node node = kNoNode;
    };

    [[nodiscard]] std::size_t probe(std::span<const std::uint8_t> record, std::uint32_t hash) const;
    void grow();

    std::vector<Slot> slots_ = std::vector<Slot>(64);
    std::vector<const std::uint8_t*> records_;
    /// Each is filled only up to the capacity it began with, so records never move.
    std::vector<std::vector<std::uint8_t>> blocks_;
    std::size_t block_bytes_ = 0;
};

}  // namespace interleave::prover
