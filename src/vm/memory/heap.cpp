#include "vm/memory/heap.hpp"

#include <algorithm>
#include <bit>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <cstring>
#include "vm/memory/blocks.hpp"
#include "vm/memory/reach.hpp"

namespace interleave::vm::heap {
namespace {

using lang::BlockId;
using lang::Site;

Block make_filled(State& state, BlockId id, const Site& site) {
    Block block = resize_block(state, id, site.type->size());
    for (const lang::Fill& fill : site.fills) {
        const Address address = address_in(id, fill.offset, size_of(fill.scalar));
        Word& word = state[block.start + word_in_block(address)];
        word = merge(word, address, fill.value);
    }
    block.is_shared = site.kind == Site::Kind::Global;
    mark_block(state, block);
    return block;
}

/// Visits every eight bytes that could be a pointer, aligned or not.
template <typename Visit>
void for_each_pointer(std::span<const Word> words, const Visit& visit) {
    static_assert(std::endian::native == std::endian::little);
    const std::string_view bytes(reinterpret_cast<const char*>(words.data()), words.size_bytes());
    constexpr auto kTag = static_cast<char>(lang::pointer_bits::kTag);
    for (std::size_t at = bytes.find(kTag, 7); at != std::string_view::npos;
         at = bytes.find(kTag, at + 1)) {
        Word word = 0;
        std::memcpy(&word, &bytes[at - 7], sizeof word);
        visit(word);
    }
}

bool end_block(Stepper& step, BlockId id) {
    for (const ThreadId thread : step.machine().threads()) {
        const auto queue = static_cast<Address>(step.sleeps_on(thread));
        if (!step.asleep(thread) || block_under(queue) != id) continue;
        step.fail(Cause::Busy, tag_of(thread));
        return false;
    }
    step.note(Event::Kind::Freed, address_in(id, 0, 1));
    step.change([&](State& state) { remove_block(state, id); });
    return true;
}

}  // namespace

std::optional<std::uint32_t> free_number(const View& view, BlockId first, bool avoids_stale) {
    std::bitset<lang::kBlocksPerLane> taken;
    const Word lane = lang::pointer_to(first) >> lang::kLaneShift;
    const auto take = [&](Word word) {
        // A store buffer keeps a mark in the top bit.
        if ((word & INT64_MAX) >> lang::kLaneShift == lane)
            taken.set(lang::number_of(lang::block_of(word)));
    };
    const BlockTable table(view.state());
    if (avoids_stale) std::ranges::for_each(view.state().first(table.fixed_words()), take);
    for (std::size_t row = avoids_stale ? 0 : table.lower_bound(first); row < table.size(); ++row) {
        const Block block = table[row];
        take(lang::pointer_to(block.id));
        if (avoids_stale && block.may_hold_pointers)
            for_each_pointer(view.state().subspan(block.start, block.words()), take);
    }
    for (std::uint32_t number = 0; number < taken.size(); ++number) {
        if (!taken[number]) return number;
    }
    return std::nullopt;
}

void make_globals(const lang::Program& program, State& state) {
    for (std::size_t i = 0; i < program.sites.size(); ++i) {
        if (program.sites[i].kind == Site::Kind::Global)
            make_filled(state, lang::block_at(id_at<lang::SiteId>(i)), program.sites[i]);
    }
}

void allocate(Stepper& step) {
    const lang::Op& op = step.current();
    const lang::Program& program = step.machine().program();
    const Site& site = program.sites[op.extent];
    const Word bytes = step.argument(op.a);
    if (bytes < 0) return step.fail(Cause::BadSize, bytes);
    const bool is_reused = site.kind == Site::Kind::Heap && program.reuses_blocks;
    const ThreadId maker = is_reused ? ThreadId{} : step.self();
    const auto id_for = [&](std::uint32_t number) {
        return lang::block_at(id_at<lang::SiteId>(op.extent), maker, number);
    };
    const std::optional<std::uint32_t> number =
        free_number(step, id_for(0), !is_reused && !site.is_private);
    if (!number || std::cmp_greater(bytes, lang::limits::kBlockBytes) ||
        !step.has_room_for(static_cast<std::size_t>(bytes)))
        return step.fail(Cause::MemoryFull, bytes);
    const BlockId id = id_for(*number);
    step.change([&](State& state) {
        const Block block = resize_block(state, id, static_cast<std::uint32_t>(bytes));
        if (op.b.value != 0) leave_unwritten(state, block, op.b.value);
    });
    if (is_reused) share(step, lang::pointer_to(id));
    step.note(Event::Kind::Allocated, address_in(id, 0, 1), bytes);
    step.done(lang::pointer_to(id));
}

void free(Stepper& step) {
    const Word pointer = step.argument(step.current().a);
    if (pointer == 0) return step.done();
    const bool is_alive = step.find_block(pointer).has_value();
    if (step.current().code == lang::OpCode::Free) {
        const Cause cause = check_free(step.machine().program(), pointer, is_alive);
        if (cause != Cause::None) return step.fail(cause, pointer);
    }
    if (!is_alive || end_block(step, lang::block_of(pointer))) step.done();
}

void own_block(Stepper& step) {
    const auto site = id_at<lang::SiteId>(step.current().extent);
    const Word pointer = lang::pointer_to(lang::block_at(site, step.persona(step.self())));
    if (!step.find_block(pointer)) {
        const Site& declared = step.machine().program().site(site);
        if (!step.has_room_for(declared.type->size()))
            return step.fail(Cause::MemoryFull, declared.type->size());
        step.change([&](State& state) { make_filled(state, lang::block_of(pointer), declared); });
    }
    step.done(pointer);
}

bool free_all_of_thread(Stepper& step) {
    for (std::size_t row = BlockTable(step.state()).size(); row-- > 0;) {
        const BlockId id = BlockTable(step.state())[row].id;
        const Site* site = step.machine().program().find_site(id);
        const bool is_own = site == nullptr ? lang::site_of(id) == lang::kCallStackSite
                                            : site->kind == Site::Kind::Stack ||
                                                  site->kind == Site::Kind::ThreadLocal;
        if (is_own && lang::maker_of(id) == step.self() && !end_block(step, id)) return false;
    }
    return true;
}

void expose_bytes(Stepper& step, Address cell) {
    if (!is_located(cell)) return;
    const lang::Op& op = step.current();
    // The library moves whole words only to copy them.
    if (size_at(cell) == 8 &&
        (op.scalar == lang::Scalar::Pointer || (op.in_library && op.code == lang::OpCode::Load)))
        return;
    share(step, step.word_under(cell).bits);
}

void share(Stepper& step, Word value) {
    if (!lang::is_pointer(value)) return;
    for (std::vector<Word> pending{value}; !pending.empty();) {
        std::optional<Block> block = step.find_block(pending.back());
        pending.pop_back();
        if (!block || block->is_shared) continue;
        block->is_shared = true;
        step.change([&](State& state) { mark_block(state, *block); });
        for (const Word word :
             step.state().subspan(block->start, block->may_hold_pointers ? block->words() : 0)) {
            if (lang::is_pointer(word)) pending.push_back(word);
        }
    }
}

}  // namespace interleave::vm::heap
