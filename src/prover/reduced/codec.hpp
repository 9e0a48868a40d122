#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "prover/reduced/block_codec.hpp"
#include "prover/reduced/stances.hpp"
#include "prover/state_store.hpp"
#include "prover/symmetry/dead_locals.hpp"

namespace interleave::prover {

/// Which twins are kept in order, and so taken for each other.
enum class Symmetry : std::uint8_t {
    None,
    /// The first of each set is left out, to stand for whichever of them waits.
    BesideOne,
    Full,
};

/// Turns states into rows of small numbers: one field per shared word, one for the shared blocks,
/// then one per thread.
///
/// A shared word's code is its distance from where it began; or, if it may not fit in an int, its
/// number among such values, with the top bit set where that is the exception. A thread's code is
/// the number of its *record* among all those seen of its *family* of twins. A record has the
/// thread's own words, blocks and cells, and the locks that it holds, but not its name or its
/// quirks. So no field names a twin, and they can be put in order. That is all that symmetry
/// reduction takes.
class Codec {
public:
    struct Family {
        std::size_t first = 0;
        std::size_t size = 0;
        /// Its members are kept in order of their codes.
        bool is_sorted = false;
        DeadLocals dead_locals;
        StateStore numbers{};
        std::vector<Word> records{};
        /// By code: where its record starts, and then the end of the last.
        std::vector<std::size_t> starts{0};
        std::vector<Stance> stances{};
    };

    /// `start` is where they are twins from. All but that must outlive it.
    Codec(const vm::View& start, const Twins& twins, const LockPlaces& locks, Symmetry symmetry,
          const SiteSet& renamed_sites);

    [[nodiscard]] std::size_t shared_fields() const { return start_.size() + 1; }
    [[nodiscard]] std::size_t fields() const { return shared_fields() + members_.size(); }
    /// Fields with one group number are likely to need as many bits as each other.
    [[nodiscard]] std::vector<std::uint32_t> field_groups() const;
    [[nodiscard]] const std::vector<Family>& families() const { return families_; }
    [[nodiscard]] std::size_t family_of(std::size_t thread) const {
        return members_[thread].family;
    }
    /// Until the next state is encoded.
    [[nodiscard]] const Stance& stance(std::size_t thread, Code code) const {
        return families_[family_of(thread)].stances[code];
    }
    /// Of all that have been seen.
    [[nodiscard]] bool has_harmful_stances() const { return has_harmful_stances_; }
    [[nodiscard]] std::span<const Word> record(std::size_t thread, Code code) const;
    /// Those to whose blocks a pointer has been seen outside their own records.
    [[nodiscard]] vm::ThreadSet named() const { return names_.named(); }
    [[nodiscard]] std::size_t bytes() const;

    /// `before` and `before_codes`, if given, spare what has not changed a look-up.
    void encode(const vm::State& state, std::span<Code> into, const vm::State* before = nullptr,
                std::span<const Code> before_codes = {});
    /// `labels`, if given, has one for each thread, which moves with it.
    void sort_families(std::span<Code> codes, std::span<ThreadId> labels = {}) const;
    void decode(std::span<const Code> codes, vm::State& into);

private:
    struct Member {
        std::size_t family = 0;
        /// The fixed words that its record takes in. Its read locks come first.
        std::vector<vm::Address> cells;
        std::size_t read_locks = 0;
    };

    [[nodiscard]] vm::ThreadSet pinned_in(const vm::View& view) const;
    void encode_fixed(const vm::State& state, std::span<Code> into);
    [[nodiscard]] vm::ThreadSet changed_between(const vm::State& before,
                                                const vm::State& state) const;
    [[nodiscard]] Code wide_code(Word value);
    void make_record(const vm::View& view, ThreadId thread, bool is_pinned);
    [[nodiscard]] Code number_record(const vm::View& view, ThreadId thread, bool is_pinned);
    void decode_thread(ThreadId thread, Code code, vm::State& into);

    const vm::Machine& machine_;
    const Twins& twins_;
    const LockPlaces& locks_;
    const SiteSet& renamed_sites_;
    bool renames_blocks_;
    /// Any word may be unwritten.
    bool has_exceptions_;
    /// See Tracer. Which threads exist is then part of its record.
    bool main_manages_alone_;
    bool has_harmful_stances_ = false;
    vm::ThreadSet joinable_twins_;
    std::vector<Word> start_;
    std::vector<vm::Address> wide_words_;
    std::unordered_map<Word, Code> wide_codes_;
    std::vector<Word> wide_values_;
    NameEraser names_;
    BlockCodec blocks_;
    StanceBook stance_book_;
    std::vector<Family> families_;
    std::vector<Member> members_;

    // Scratch.
    vm::State renamed_;
    std::vector<Word> record_;
    /// By thread.
    std::vector<Code> own_blocks_;
};

}  // namespace interleave::prover
