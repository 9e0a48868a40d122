#include "native/memory/blocks.hpp"

#include <algorithm>
#include <mutex>
#include <string>

#include "vm/memory/reach.hpp"

namespace interleave::native {
namespace {

using lang::BlockId;
using lang::Site;

constexpr auto kRelaxed = std::memory_order_relaxed;

void fill(Storage& storage, const Site& site) {
    for (const lang::Fill& each : site.fills)
        store_to({storage.at(each.offset), 0, each.scalar}, each.value);
}

BlockId numbered(BlockId first, std::uint32_t number) {
    return lang::block_at(lang::site_of(first), lang::maker_of(first), number);
}

}  // namespace

Blocks::Blocks(const lang::Program& program, std::size_t threads, Allowance& allowance)
    : program_(program),
      allowance_(allowance),
      lanes_(program.sites.size() * lang::limits::kThreads),
      arenas_(threads) {
    for (std::size_t serial = 0; serial < program.strings.size(); ++serial) {
        const std::string& text = program.strings[serial];
        Storage& storage = make_lasting(lang::block_at(lang::kStringSite, {}, serial),
                                        static_cast<std::uint32_t>(text.size() + 1));
        std::copy(text.begin(), text.end(), static_cast<char*>(storage.at(0)));
        storage.is_read_only = true;
    }
    for (std::size_t i = 0; i < program.sites.size(); ++i) {
        const Site& site = program.sites[i];
        const auto id = id_at<lang::SiteId>(i);
        if (site.kind == Site::Kind::Stack || site.kind == Site::Kind::ThreadLocal)
            owned_sites_.push_back(id);
        if (site.kind != Site::Kind::Global) continue;
        globals_.push_back(id);
        make_lasting(lang::block_at(id), site.type->size()).is_read_only = site.is_read_only;
    }
}

Storage& Blocks::make_lasting(BlockId id, std::uint32_t bytes) {
    Storage& storage =
        lasting_.emplace_back(nullptr, Storage::capacity_for(bytes), !program_.origins.empty());
    storage.clear(bytes);
    provide_entry(id)->store(&storage, kRelaxed);
    return storage;
}

void Blocks::reset() {
    for (Lane& lane : all_lanes_) {
        const std::uint32_t used = lane.used.load(kRelaxed);
        if (used == 0) continue;
        for (std::uint32_t number = 0; number < used; ++number) {
            if (Storage* storage = remove(numbered(lane.first, number))) recycle({}, *storage);
        }
        lane.used.store(0, kRelaxed);
        lane.next_in_turn = 0;
    }
    // Spares of sizes that an earlier trial wanted must not crowd out this one.
    if (allowance_.is_half_spent()) {
        for (Arena& arena : arenas_) arena.release(allowance_);
    }
    for (const lang::SiteId site : globals_) {
        if (Storage* storage = find(lang::pointer_to(lang::block_at(site)))) {
            storage->clear(storage->size());
            fill(*storage, program_.site(site));
        }
    }
}

Reached Blocks::reach(Word pointer, std::uint32_t size, bool writes) const {
    Storage* storage = find(pointer);
    if (storage == nullptr) return {nullptr, 0, vm::cause_of_missing(program_, pointer)};
    const std::uint32_t bytes = storage->size();
    const Word offset = lang::offset_of(pointer);
    const bool is_plainly_fine = offset >= 0 && offset + size <= bytes &&
                                 (offset & (std::min(size, 8U) - 1)) == 0 &&
                                 !(writes && storage->is_read_only);
    return {storage, static_cast<std::uint32_t>(offset),
            is_plainly_fine ? vm::Cause::None
                            : vm::check_access(program_, pointer, bytes, size, writes)};
}

Blocks::Entry* Blocks::provide_entry(BlockId id) {
    if (Entry* entry = entry_of(id)) return entry;
    const std::scoped_lock guard(growth_lock_);
    if (lane_of(id) == nullptr) {
        all_lanes_.emplace_back().first = numbered(id, 0);
        lanes_[lane_number(id)].store(&all_lanes_.back(), std::memory_order_release);
    }
    if (entry_of(id) == nullptr && allowance_.take(sizeof(Page))) {
        lane_of(id)->pages[lang::number_of(id) / kPageEntries].store(&all_pages_.emplace_back(),
                                                                     std::memory_order_release);
    }
    return entry_of(id);
}

/// Whether all threads allocate in one lane of the site.
bool Blocks::is_contested(lang::SiteId site) const {
    return program_.reuses_blocks && program_.site(site).kind == Site::Kind::Heap;
}

bool Blocks::claim(BlockId id, Storage& storage) {
    Entry* entry = provide_entry(id);
    if (entry == nullptr || entry->load(kRelaxed) != nullptr) return false;
    std::atomic<std::uint32_t>& used = lane_of(id)->used;
    const std::uint32_t needed = lang::number_of(id) + 1;
    std::uint32_t seen = used.load(kRelaxed);
    if (!is_contested(lang::site_of(id))) {
        used.store(std::max(seen, needed), kRelaxed);
        entry->store(&storage, std::memory_order_release);
        return true;
    }
    while (seen < needed && !used.compare_exchange_weak(seen, needed, kRelaxed)) {
    }
    Storage* none = nullptr;
    return entry->compare_exchange_strong(none, &storage);
}

Storage* Blocks::take(ThreadId self, lang::SiteId site, std::uint32_t bytes, Word filling) {
    Storage* storage = arenas_[index_of(self)].take(bytes, !program_.origins.empty(), allowance_);
    if (storage == nullptr) return nullptr;
    storage->clear(bytes, filling);
    storage->is_read_only = program_.site(site).is_read_only;
    return storage;
}

std::optional<BlockId> Blocks::make(ThreadId self, lang::SiteId site, std::uint32_t bytes,
                                    Word filling, Numbering numbering) {
    const BlockId first = lang::block_at(site, is_contested(site) ? ThreadId{} : self);
    Lane* lane = provide_entry(first) != nullptr ? lane_of(first) : nullptr;
    if (lane == nullptr) return std::nullopt;
    Storage* storage = take(self, site, bytes, filling);
    if (storage == nullptr) return std::nullopt;
    std::uint32_t lowest = 0;
    std::uint32_t& next =
        numbering == Numbering::Lowest || is_contested(site) ? lowest : lane->next_in_turn;
    for (std::uint32_t tries = 0; tries < lang::kBlocksPerLane; ++tries) {
        const BlockId id = numbered(first, next++ % lang::kBlocksPerLane);
        if (claim(id, *storage)) return id;
    }
    recycle(self, *storage);
    return std::nullopt;
}

bool Blocks::make_named(ThreadId self, BlockId id, std::uint32_t bytes, Word filling) {
    Storage* storage = take(self, lang::site_of(id), bytes, filling);
    if (storage == nullptr) return false;
    fill(*storage, program_.site(lang::site_of(id)));
    if (claim(id, *storage)) return true;
    recycle(self, *storage);
    return false;
}

Storage* Blocks::remove(BlockId id) {
    Entry* entry = entry_of(id);
    Storage* storage = entry != nullptr ? entry->load(kRelaxed) : nullptr;
    if (storage == nullptr) return nullptr;
    // Two threads may free at once; only its own ends a local, and that must be no fence.
    if (program_.site(lang::site_of(id)).kind == Site::Kind::Heap) return entry->exchange(nullptr);
    entry->store(nullptr, kRelaxed);
    return storage;
}

std::vector<BlockId> Blocks::owned_by(ThreadId thread) const {
    std::vector<BlockId> owned;
    for (const lang::SiteId site : owned_sites_) {
        const Lane* lane = lane_of(lang::block_at(site, thread));
        const std::uint32_t used = lane != nullptr ? lane->used.load(kRelaxed) : 0;
        for (std::uint32_t number = 0; number < used; ++number) {
            const BlockId id = lang::block_at(site, thread, number);
            if (find(lang::pointer_to(id)) != nullptr) owned.push_back(id);
        }
    }
    return owned;
}

}  // namespace interleave::native
