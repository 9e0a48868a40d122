#include "vm/view.hpp"

#include <algorithm>
#include <string>
#include "vm/memory/reach.hpp"

namespace interleave::vm {

std::span<const Word> View::words_from(Address address) const {
    if (!is_located(address)) return state().subspan(address);
    const std::optional<Block> block = find_block(static_cast<Word>(address));
    if (!block || word_in_block(address) >= block->words()) return {};
    return state().subspan(block->start, block->words()).subspan(word_in_block(address));
}

Contents View::word_under(Address address) const {
    if (!string_size(machine_.program(), block_under(address))) {
        const std::optional<Block> block = find_block(static_cast<Word>(address));
        const std::uint32_t word = word_in_block(address);
        if (!block || word >= block->words()) return {};
        return {words_[block->start + word],
                block->has_unwritten ? unwritten_in(state(), *block, word) : 0};
    }
    const std::string& text = machine_.program().strings[lang::serial_of(block_under(address))];
    std::uint64_t word = 0;
    for (std::size_t i = 0, at = std::size_t{8} * word_in_block(address); i < 8 && at < text.size();
         ++i, ++at)
        word |= std::uint64_t{static_cast<unsigned char>(text[at])} << 8 * i;
    return {static_cast<Word>(word)};
}

bool View::is_unseen(Address address) const {
    const lang::Site& site = machine_.program().site(site_of(block_under(address)));
    if (site.is_read_only || site.is_private || site.kind == lang::Site::Kind::Fixed) return true;
    // A delayed store that is made while the block is private may arrive after it is not.
    const std::optional<Block> block = find_block(static_cast<Word>(address));
    return block && !block->is_shared && !machine_.memory().delays_stores();
}

Reached View::reach(Word pointer, std::uint32_t size, bool writes) const {
    const lang::BlockId id = lang::block_of(pointer);
    std::optional<std::uint32_t> bytes =
        lang::is_pointer(pointer) ? string_size(machine_.program(), id) : std::nullopt;
    if (const std::optional<Block> block = bytes ? std::nullopt : find_block(pointer))
        bytes = block->bytes;
    const Cause cause = check_access(machine_.program(), pointer, bytes, size, writes);
    if (cause != Cause::None) return {0, cause};
    return {
        address_in(id, static_cast<std::uint32_t>(lang::offset_of(pointer)), std::min(size, 8U))};
}

Reached View::reach(const Word* frame, const lang::Place& place, bool writes) const {
    const lang::Variable& pointed_to = variable(place);
    const bool has_settings = is_object(pointed_to.type);
    Reached reached = reach(lang::advanced(place.index.read(frame), place.offset, 1),
                            pointed_to.declared->size(), writes || has_settings);
    reached.address += has_settings ? 1 : 0;
    return reached;
}

std::vector<const lang::Local*> View::locals(ThreadId thread) const {
    std::vector<const lang::Local*> found;
    for (lang::LocalId id = op(thread).innermost_local; id != lang::kNoLocal;
         id = found.back()->outer) {
        found.push_back(&code(thread).locals[index_of(id)]);
    }
    std::reverse(found.begin(), found.end());
    return found;
}

std::vector<ThreadId> View::queue(QueueKey key) const {
    std::vector<ThreadId> threads;
    for (const ThreadId thread : sleepers(key)) threads.push_back(thread);
    std::stable_sort(threads.begin(), threads.end(), [&](ThreadId a, ThreadId b) {
        return field(a, Field::Rank) < field(b, Field::Rank);
    });
    return threads;
}

ThreadSet View::foremost(ThreadSet threads) const {
    ThreadSet best;
    Word lowest = INT32_MAX;
    for (const ThreadId thread : threads) {
        const Word rank = field(thread, Field::Rank);
        if (rank < lowest) best = {};
        lowest = std::min(lowest, rank);
        if (rank == lowest) best.add(thread);
    }
    return best;
}

}  // namespace interleave::vm
