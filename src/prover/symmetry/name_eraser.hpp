#pragma once

#include <span>
#include <vector>

#include "prover/symmetry/twins.hpp"

namespace interleave::prover {

/// A pointer holds the number of the thread that made its block. This takes a twin's number out of
/// the words that the search keeps with that thread, and notes whose it meets anywhere else.
class NameEraser {
public:
    NameEraser(const Twins& twins, const SiteSet& renamed) : twins_(twins), renamed_(renamed) {}

    [[nodiscard]] vm::ThreadSet named() const { return named_; }
    void note_shared(const lang::Program& program, std::span<const Word> words);
    void note(const vm::View& view, ThreadId keeper, std::span<const Word> words);

    /// For a twin, it adds where the name stood, and in how many places.
    void erase(const vm::View& view, ThreadId keeper, std::vector<Word>& words) const;
    /// The result may be in `scratch`.
    [[nodiscard]] std::span<const Word> restore(ThreadId keeper, std::span<const Word> words,
                                                std::vector<Word>& scratch) const;

private:
    const Twins& twins_;
    const SiteSet& renamed_;
    vm::ThreadSet named_;
};

}  // namespace interleave::prover
