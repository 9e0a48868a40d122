#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "prover/folding/block_names.hpp"
#include "prover/reduced/block_store.hpp"
#include "prover/state_store.hpp"
#include "vm/view.hpp"

namespace interleave::prover {

/// A small number that stands for the value of one field.
using Code = std::uint32_t;

/// Which twins are kept in order, and so taken for each other.
enum class Symmetry : std::uint8_t {
    None,
    /// The first of each set is left out, to stand for whichever of them waits.
    BesideOne,
    Full,
};

/// Turns states into rows of small numbers: one field per shared word, one for all blocks if there
/// are any, then one per thread.
///
/// A shared word's code is its distance from where it began; or, if it may not fit in an int, its
/// number among such values, with the top bit set where that is the exception. A thread's code is
/// the number of its block among all blocks seen of threads with the same code: its *family*. Which
/// locks a thread holds is kept with its block, so no field names a thread, and members of a family
/// can be put in order. That is all that symmetry reduction takes.
class Codec {
public:
    struct Family {
        std::size_t first = 0;
        std::size_t size = 0;
        /// Its members are kept in order of their codes.
        bool is_sorted = false;
        /// A thread's block, then a bit for each lock.
        std::size_t record_words = 0;
        StateStore numbers;
        std::vector<Word> records;
        std::vector<std::uint64_t> dead_locals;
        /// By record, if it holds a lock: the number of the one that it stands at, or a Stance.
        std::vector<std::uint32_t> stances;
    };

    Codec(const vm::Machine& machine, Symmetry symmetry, const SiteSet& renamed_sites);

    [[nodiscard]] std::size_t shared_fields() const { return shared_fields_; }
    [[nodiscard]] std::size_t fields() const { return shared_fields_ + family_of_.size(); }
    /// Fields with one group number are likely to need as many bits as each other.
    [[nodiscard]] std::vector<std::uint32_t> field_groups() const;
    [[nodiscard]] const std::vector<Family>& families() const { return families_; }
    [[nodiscard]] std::size_t family_of(std::size_t thread) const { return family_of_[thread]; }
    /// Where a thread with this code stands.
    [[nodiscard]] const lang::Op& op(std::size_t thread, Code code) const;
    [[nodiscard]] lang::Pc pc(std::size_t thread, Code code) const {
        const Family& family = families_[family_of_[thread]];
        return static_cast<lang::Pc>(family.records[code * family.record_words]);
    }
    /// From the threads' codes alone. If it is false, vm::locked_out would find nobody.
    [[nodiscard]] bool may_be_locked_out(std::span<const Code> threads) const {
        return needs_exact_test_ || (has_suspects_ && holders_block_each_other(threads));
    }
    [[nodiscard]] std::size_t bytes() const;

    /// `before` and `before_codes`, if given, spare the threads that have not changed a look-up.
    void encode(const vm::State& state, std::span<Code> into, const vm::State* before = nullptr,
                std::span<const Code> before_codes = {});
    void sort_families(std::span<Code> codes) const;
    void decode(std::span<const Code> codes, vm::State& into) const;

private:
    enum Stance : std::uint32_t { kHarmless = UINT32_MAX, kFinished = UINT32_MAX - 1 };

    [[nodiscard]] std::uint32_t stance_of(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool holders_block_each_other(std::span<const Code> threads) const;
    void encode_as_named(const vm::State& state, std::span<Code> into, const vm::State* before,
                         std::span<const Code> before_codes);
    [[nodiscard]] Code wide_code(Word value);
    [[nodiscard]] Code encode_thread(const vm::State& state, ThreadId thread);

    const vm::Machine& machine_;
    std::vector<Word> start_;
    std::size_t shared_fields_;
    std::vector<vm::Address> wide_words_;
    std::unordered_map<Word, Code> wide_codes_;
    std::vector<Word> wide_values_;
    BlockStore blocks_;
    SiteSet renamed_sites_;
    bool renames_blocks_;
    /// Any word may be unwritten.
    bool has_exceptions_;
    vm::State renamed_;
    /// The shared words that hold a thread's tag.
    std::vector<vm::Address> owner_words_;
    std::vector<Family> families_;
    std::vector<std::size_t> family_of_;
    std::vector<Word> record_;
    /// Some record has a stance other than kHarmless.
    bool has_suspects_ = false;
    /// Readers and handlers hold locks in ways that the records do not show.
    bool needs_exact_test_;
};

}  // namespace interleave::prover
