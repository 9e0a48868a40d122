// A part is a list of entries, each starting with a word for its kind.

#include "prover/reduced/block_codec.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "vm/stepper.hpp"

namespace interleave::prover {
namespace {

/// Then the address of the lock.
constexpr Word kHeldLock = -1;
/// Then which of the thread's cells, and its bits and unwritten bytes.
constexpr Word kOwnCell = -2;
/// Stands for the owner's tag.
constexpr Word kHeld = 1;

/// Any other kind is the size and marks of a block. Its pointer and its words follow.
std::span<Word> add_block(std::vector<Word>& part, std::span<const Word> state,
                          const vm::Block& block) {
    part.push_back(Word{block.bytes} << 3U | (block.is_shared ? 1 : 0) |
                   (block.may_hold_pointers ? 2 : 0) | (block.has_unwritten ? 4 : 0));
    part.push_back(lang::pointer_to(block.id));
    const std::span<const Word> words = state.subspan(block.start, block.all_words());
    part.insert(part.end(), words.begin(), words.end());
    return std::span(part).last(words.size());
}

vm::Block block_at_start_of(std::span<const Word> entry) {
    const Word shape = entry[0];
    return {lang::block_of(entry[1]),
            static_cast<std::uint32_t>(shape >> 3U),
            0,
            (shape & 1) != 0,
            (shape & 2) != 0,
            (shape & 4) != 0};
}

std::size_t size_of_entry(std::span<const Word> entry) {
    if (entry[0] >= 0) return 2 + block_at_start_of(entry).all_words();
    return entry[0] == kHeldLock ? 2 : 4;
}

/// The block must be there.
void put_contents(vm::State& state, vm::Address cell, vm::Contents value) {
    vm::Block block = *vm::BlockTable(state).find(vm::block_under(cell));
    const std::uint32_t number = vm::word_in_block(cell);
    const vm::Contents before{state[block.start + number], unwritten_in(state, block, number)};
    const vm::Contents after = merge(before, cell, value);
    state[block.start + number] = after.bits;
    if (after.unwritten != before.unwritten) set_unwritten(state, block, number, after.unwritten);
}

}  // namespace

Code BlockCodec::Part::number(BlockStore& store) {
    if (words != known) {
        code = words.empty() ? 0 : 1 + store.insert(words);
        known.swap(words);
    }
    return code;
}

std::span<const Word> BlockCodec::Part::read(Code wanted, const BlockStore& store) {
    if (std::exchange(code, wanted) != wanted) {
        known.clear();
        if (wanted != 0) store.read(wanted - 1, known);
    }
    return known;
}

BlockCodec::BlockCodec(const vm::Machine& machine, const Twins& twins, const LockPlaces& locks,
                       NameEraser& names)
    : machine_(machine),
      twins_(twins),
      locks_(locks),
      names_(names),
      own_(machine.thread_count()),
      restored_(own_.size()) {}

void BlockCodec::take_out_cells(const vm::State& state, vm::ThreadSet pinned) {
    const vm::View view(machine_, state);
    bare_.clear();
    for (const ThreadId thread : twins_.all() - pinned) {
        const std::vector<vm::Address>& cells = twins_.quirks(thread).cells;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (!view.find_block(static_cast<Word>(cells[i]))) continue;
            const vm::Contents value = extract(view.word_under(cells[i]), cells[i]);
            std::vector<Word>& part = own_[index_of(thread)].words;
            part.insert(part.end(), {kOwnCell, static_cast<Word>(i), value.bits, value.unwritten});
            names_.note_shared(machine_.program(), {&value.bits, 1});
            if (bare_.empty()) bare_ = state;
            put_contents(bare_, cells[i], {});
        }
    }
}

void BlockCodec::add_shared(const vm::View& view, const vm::Block& block) {
    const std::span<Word> words = add_block(shared_.words, view.state(), block);
    const Word pointer = lang::pointer_to(block.id);
    names_.note_shared(machine_.program(), {&pointer, 1});
    if (block.may_hold_pointers) names_.note_shared(machine_.program(), words);
    for (const std::uint32_t word : locks_.words_in(block)) {
        const vm::ThreadSet owner = vm::tagged(words[word]) & machine_.threads();
        if (owner.empty()) continue;
        words[word] = kHeld;
        std::vector<Word>& part = own_[index_of(owner.front())].words;
        part.insert(part.end(),
                    {kHeldLock, static_cast<Word>(vm::address_in(block.id, 8 * word, 8))});
    }
}

Code BlockCodec::encode(const vm::State& state, vm::ThreadSet pinned, std::span<Code> own) {
    shared_.words.clear();
    for (Part& part : own_) part.words.clear();
    take_out_cells(state, pinned);
    const vm::View view(machine_, bare_.empty() ? state : bare_);
    const vm::BlockTable table(view.state());
    for (std::size_t row = 0; row < table.size(); ++row) {
        const vm::Block block = table[row];
        if (const std::optional<ThreadId> keeper = keeper_of(machine_.program(), block)) {
            const std::span<const Word> words =
                add_block(own_[index_of(*keeper)].words, view.state(), block);
            if (block.may_hold_pointers) names_.note(view, *keeper, words);
        } else {
            add_shared(view, block);
        }
    }
    for (const ThreadId thread : machine_.threads()) {
        Part& part = own_[index_of(thread)];
        if (!part.words.empty()) names_.erase(view, thread, part.words);
        own[index_of(thread)] = part.number(own_store_);
    }
    return shared_.number(shared_store_);
}

void BlockCodec::decode(Code shared, std::span<const Code> own, vm::State& into) {
    std::vector<std::pair<ThreadId, std::span<const Word>>> others;
    found_.clear();
    const auto sift = [&](ThreadId thread, std::span<const Word> part) {
        for (; !part.empty(); part = part.subspan(size_of_entry(part))) {
            if (part[0] >= 0) {
                found_.emplace_back(block_at_start_of(part), part.data() + 2);
            } else {
                others.emplace_back(thread, part);
            }
        }
    };
    sift({}, shared_.read(shared, shared_store_));
    for (const ThreadId thread : machine_.threads()) {
        const std::size_t t = index_of(thread);
        if (own[t] != 0)
            sift(thread, names_.restore(thread, own_[t].read(own[t], own_store_), restored_[t]));
    }
    std::ranges::sort(found_, {}, [](const auto& each) { return each.first.id; });
    rows_.clear();
    for (const auto& [block, words] : found_) {
        rows_.emplace_back(block).start = static_cast<std::uint32_t>(into.size());
        into.insert(into.end(), words, words + block.all_words());
    }
    vm::append_table(into, rows_);
    for (const auto& [thread, entry] : others) {
        if (entry[0] == kHeldLock) {
            put_contents(into, static_cast<vm::Address>(entry[1]), {vm::tag_of(thread), 0});
        } else {
            put_contents(into, twins_.quirks(thread).cells[static_cast<std::size_t>(entry[1])],
                         {entry[2], entry[3]});
        }
    }
}

}  // namespace interleave::prover
