#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "prover/reduced/block_store.hpp"
#include "prover/symmetry/lock_places.hpp"
#include "prover/symmetry/name_eraser.hpp"

namespace interleave::prover {

/// A small number that stands for the value of one field.
using Code = std::uint32_t;

/// Numbers the blocks of a state, in *parts*: one for those that are shared, and one for each
/// thread. That has its private blocks, and of the shared ones, its cells and which locks it holds.
/// An empty part is zero.
class BlockCodec {
public:
    BlockCodec(const vm::Machine& machine, const Twins& twins, const LockPlaces& locks,
               NameEraser& names);

    /// Gives the code of the shared part, and sets each thread's. A pinned twin has no cells.
    [[nodiscard]] Code encode(const vm::State& state, vm::ThreadSet pinned, std::span<Code> own);
    /// Adds them to a state that has only its fixed part.
    void decode(Code shared, std::span<const Code> own, vm::State& into);
    [[nodiscard]] std::size_t bytes() const { return shared_store_.bytes() + own_store_.bytes(); }

private:
    /// With the words that were last numbered or read, since the next are usually the same.
    struct Part {
        std::vector<Word> words;
        std::vector<Word> known;
        Code code = 0;

        Code number(BlockStore& store);
        std::span<const Word> read(Code wanted, const BlockStore& store);
    };

    /// Leaves the state without them in `bare_`; or that empty, if there are none.
    void take_out_cells(const vm::State& state, vm::ThreadSet pinned);
    void add_shared(const vm::View& view, const vm::Block& block);

    const vm::Machine& machine_;
    const Twins& twins_;
    const LockPlaces& locks_;
    NameEraser& names_;
    BlockStore shared_store_;
    BlockStore own_store_;
    Part shared_;
    /// By thread.
    std::vector<Part> own_;

    // Scratch.
    vm::State bare_;
    std::vector<std::vector<Word>> restored_;
    std::vector<std::pair<vm::Block, const Word*>> found_;
    std::vector<vm::Block> rows_;
};

}  // namespace interleave::prover
