#include "prover/symmetry/name_eraser.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>

namespace interleave::prover {
namespace {

/// A store buffer keeps a mark in the top bit.
constexpr Word unmarked(Word word) {
    return word & INT64_MAX;
}

constexpr Word name_bits(ThreadId thread) {
    return static_cast<Word>(thread) << lang::kLaneShift;
}

}  // namespace

void NameEraser::note_shared(const lang::Program& program, std::span<const Word> words) {
    for (const Word word : words) {
        if (!lang::is_pointer(word) || may_be_renamed(program, renamed_, word)) continue;
        if (const std::optional<ThreadId> maker = namesake_of(program, word)) named_.add(*maker);
    }
}

void NameEraser::note(const vm::View& view, ThreadId keeper, std::span<const Word> words) {
    for (const Word marked : words) {
        const Word word = unmarked(marked);
        if (lang::is_pointer(word) && maker_of(lang::block_of(word)) != keeper)
            note_shared(view.machine().program(), {&word, 1});
    }
}

void NameEraser::erase(const vm::View& view, ThreadId keeper, std::vector<Word>& words) const {
    if (!twins_.all().contains(keeper)) return;
    const std::size_t size = words.size();
    for (std::size_t i = 0; i < size; ++i) {
        const Word word = unmarked(words[i]);
        if (!lang::is_pointer(word) || namesake_of(view.machine().program(), word) != keeper ||
            is_renamed(view, renamed_, word))
            continue;
        words[i] -= name_bits(keeper);
        words.push_back(static_cast<Word>(i));
    }
    words.push_back(static_cast<Word>(words.size() - size));
}

std::span<const Word> NameEraser::restore(ThreadId keeper, std::span<const Word> words,
                                          std::vector<Word>& scratch) const {
    if (!twins_.all().contains(keeper)) return words;
    const auto places = static_cast<std::size_t>(words.back());
    const std::span<const Word> nameless = words.first(words.size() - 1 - places);
    if (places == 0) return nameless;
    scratch.assign(nameless.begin(), nameless.end());
    for (const Word place : words.subspan(nameless.size(), places))
        scratch[static_cast<std::size_t>(place)] += name_bits(keeper);
    return scratch;
}

}  // namespace interleave::prover
