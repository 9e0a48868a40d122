#include "prover/reduced/block_store.hpp"

#include <algorithm>
#include <utility>

namespace interleave::prover {
namespace {

constexpr std::size_t kPieceWords = 64;

std::span<const Word> piece_of(std::span<const Word> words, std::size_t piece) {
    const std::size_t first = std::min(piece * kPieceWords, words.size());
    return words.subspan(first, std::min(kPieceWords, words.size() - first));
}

}  // namespace

std::uint32_t BlockStore::insert(std::span<const Word> words) {
    last_pieces_.resize((words.size() + kPieceWords - 1) / kPieceWords);
    for (std::size_t i = 0; i < last_pieces_.size(); ++i) {
        if (!std::ranges::equal(piece_of(words, i), piece_of(last_, i)))
            last_pieces_[i] = pieces_.insert(piece_of(words, i)).node;
    }
    last_.assign(words.begin(), words.end());
    return wholes_.insert(last_pieces_).node;
}

void BlockStore::read(std::uint32_t number, std::vector<Word>& into) const {
    std::vector<Word> pieces;
    wholes_.read(number, pieces);
    into.clear();
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const bool is_known = i < last_pieces_.size() && last_pieces_[i] == pieces[i];
        if (!is_known) pieces_.read(static_cast<Node>(pieces[i]), scratch_);
        const std::span<const Word> piece = is_known ? piece_of(last_, i) : scratch_;
        into.insert(into.end(), piece.begin(), piece.end());
    }
    last_ = into;
    last_pieces_ = std::move(pieces);
}

}  // namespace interleave::prover
