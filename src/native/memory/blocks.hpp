#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "lang/program/program.hpp"
#include "native/memory/arena.hpp"
#include "native/memory/location.hpp"
#include "sync/spinlock.hpp"
#include "vm/finding.hpp"

namespace interleave::native {

/// Where a pointer leads, unless `cause` says why it leads nowhere.
struct Reached {
    Storage* storage = nullptr;
    std::uint32_t offset = 0;
    vm::Cause cause = vm::Cause::None;
};

/// Addressed memory: from the block that a pointer names to its storage. A look-up is a few loads,
/// from tables that only grow during a trial.
class Blocks {
public:
    /// Which of a site's free numbers a new block takes.
    enum class Numbering : std::uint8_t {
        /// Each in turn, so that a stale pointer stays stale for as long as it can.
        InTurn,
        Lowest,
    };

    Blocks(const lang::Program& program, std::size_t threads, Allowance& allowance);

    /// Leaves only strings and globals, as they start. Only while no thread runs.
    void reset();

    /// Null if the word points into no living block.
    [[nodiscard]] Storage* find(Word pointer) const {
        const Entry* entry =
            lang::is_pointer(pointer) ? entry_of(lang::block_of(pointer)) : nullptr;
        return entry != nullptr ? entry->load(std::memory_order_acquire) : nullptr;
    }
    [[nodiscard]] Reached reach(Word pointer, std::uint32_t size, bool writes) const;

    /// A block of a local or of the heap; empty past a limit of the machine.
    [[nodiscard]] std::optional<lang::BlockId> make(ThreadId self, lang::SiteId site,
                                                    std::uint32_t bytes, Word filling,
                                                    Numbering numbering);
    /// The same under a given name, with its site's starting values.
    [[nodiscard]] bool make_named(ThreadId self, lang::BlockId id, std::uint32_t bytes,
                                  Word filling);
    /// Makes pointers to it stale; null if they already are. The caller is to `recycle` the result.
    [[nodiscard]] Storage* remove(lang::BlockId id);
    void recycle(ThreadId self, Storage& storage) { arenas_[index_of(self)].give_back(storage); }
    /// A thread's living locals and thread-locals.
    [[nodiscard]] std::vector<lang::BlockId> owned_by(ThreadId thread) const;

private:
    using Entry = std::atomic<Storage*>;
    static constexpr std::uint32_t kPageEntries = 256;
    using Page = std::array<Entry, kPageEntries>;

    /// The blocks of one site and one thread.
    struct Lane {
        std::array<std::atomic<Page*>, lang::kBlocksPerLane / kPageEntries> pages{};
        /// No number from here on has been used in this trial.
        alignas(kCacheLine) std::atomic<std::uint32_t> used{0};
        std::uint32_t next_in_turn = 0;
        lang::BlockId first{};
    };

    [[nodiscard]] static std::size_t lane_number(lang::BlockId id) {
        return index_of(lang::site_of(id)) * lang::limits::kThreads + index_of(lang::maker_of(id));
    }
    [[nodiscard]] Lane* lane_of(lang::BlockId id) const {
        const std::size_t number = lane_number(id);
        return number < lanes_.size() ? lanes_[number].load(std::memory_order_acquire) : nullptr;
    }
    [[nodiscard]] Entry* entry_of(lang::BlockId id) const {
        const Lane* lane = lane_of(id);
        const std::uint32_t number = lang::number_of(id);
        Page* page = lane != nullptr
                         ? lane->pages[number / kPageEntries].load(std::memory_order_acquire)
                         : nullptr;
        return page != nullptr ? &(*page)[number % kPageEntries] : nullptr;
    }
    /// Adds the lane and the page if they are missing; null if there is no room.
    [[nodiscard]] Entry* provide_entry(lang::BlockId id);
    [[nodiscard]] Storage* take(ThreadId self, lang::SiteId site, std::uint32_t bytes,
                                Word filling);
    [[nodiscard]] bool is_contested(lang::SiteId site) const;
    [[nodiscard]] bool claim(lang::BlockId id, Storage& storage);
    Storage& make_lasting(lang::BlockId id, std::uint32_t bytes);

    const lang::Program& program_;
    Allowance& allowance_;
    std::vector<std::atomic<Lane*>> lanes_;
    std::vector<Arena> arenas_;
    std::vector<lang::SiteId> globals_;
    /// Those of locals and thread-locals.
    std::vector<lang::SiteId> owned_sites_;
    std::deque<Storage> lasting_;

    /// Guards the two below.
    alignas(kCacheLine) sync::Spinlock growth_lock_;
    std::deque<Lane> all_lanes_;
    std::deque<Page> all_pages_;
};

}  // namespace interleave::native
