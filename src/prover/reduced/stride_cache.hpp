#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "prover/reduced/packed_set.hpp"
#include "vm/finding.hpp"

namespace interleave::prover {

/// Remembers strides, so that most are made without unpacking a state or running an op.
///
/// What a thread does next depends on its own block and on a few shared words. For each block there
/// is a decision tree: each branch asks for one field, and each leaf is what the real `step` did
/// when those fields last had those values.
class StrideCache {
public:
    struct Write {
        std::uint32_t field;
        Code code;
    };
    struct Entry {
        enum class Kind : std::uint8_t {
            Branch,
            Blocked,
            Moves,
            /// Other threads are involved, so it must be run each time.
            Uncached,
        };

        Kind kind = Kind::Uncached;
        vm::Conduct did{};
        /// It enters a section, which is safe only if no other thread is inside.
        bool enters = false;
        bool is_solo = false;
        /// The field asked for, or the thread's next code.
        std::uint32_t value = 0;
        std::uint32_t first_write = 0;
        std::uint32_t writes = 0;
        /// A bit for each thread; see persistent_sets.hpp.
        std::uint32_t rivals = 0;
        /// See HandOvers.
        std::uint32_t script = 0;
    };

    explicit StrideCache(std::size_t families) : roots_(families) {}

    /// Null if it has not been seen.
    [[nodiscard]] const Entry* find(std::size_t family, Code block, const PackedSet& set,
                                    const KeyWord* key) const {
        std::uint32_t at = block < roots_[family].size() ? roots_[family][block] : 0;
        while (at != 0 && entries_[at].kind == Entry::Kind::Branch)
            at = links_[slot_of(at, set.get(key, entries_[at].value))].to;
        return at == 0 ? nullptr : &entries_[at];
    }
    [[nodiscard]] std::span<const Write> writes(const Entry& entry) const {
        return {writes_.data() + entry.first_write, entry.writes};
    }

    /// `asked` are the fields that it depended on, in order; `before` and `after` are whole rows.
    void add(std::size_t family, Code block, std::span<const vm::Address> asked,
             std::span<const Code> before, std::span<const Code> after, Entry leaf);
    void clear() { *this = StrideCache(roots_.size()); }
    /// Where strides seldom repeat, remembering them all would only eat memory.
    [[nodiscard]] bool is_full() const { return entries_.size() > kMostEntries; }
    [[nodiscard]] std::size_t bytes() const {
        return 2 * (entries_.size() * sizeof(Entry) + writes_.size() * sizeof(Write)) +
               links_.size() * sizeof(Link);
    }

private:
    static constexpr std::size_t kMostEntries = 500'000;

    struct Link {
        std::uint32_t from = 0;
        Code answer = 0;
        std::uint32_t to = 0;
    };

    [[nodiscard]] std::size_t slot_of(std::uint32_t from, Code answer) const {
        std::size_t at = (std::uint64_t{answer} << 32U | from) * 0x9E3779B97F4A7C15U >> 40U;
        for (;; ++at) {
            const Link& link = links_[at &= links_.size() - 1];
            if (link.from == 0 || (link.from == from && link.answer == answer)) return at;
        }
    }

    /// Entry 0 stands for none.
    std::vector<Entry> entries_{Entry{}};
    std::vector<Write> writes_;
    std::vector<std::vector<std::uint32_t>> roots_;
    std::vector<Link> links_ = std::vector<Link>(256);
};

}  // namespace interleave::prover
