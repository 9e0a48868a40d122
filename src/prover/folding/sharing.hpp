#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "prover/folding/acts.hpp"
#include "prover/folding/lock_book.hpp"
#include "prover/symmetry/twins.hpp"

namespace interleave::prover {

/// What an op does to a word.
enum class Use : std::uint8_t {
    Read,
    Write,
    /// Of an object: anything whose order among all other uses may matter.
    Probe,
    /// Locking, waiting for a permit, receiving. Only another Take can get in its way.
    Take,
    /// Sending; or adding a permit, where it matters whose comes first. Likewise.
    Give,
    /// Unlocking, adding a permit, or coming to a barrier that all must. It gets in nobody's way.
    Release,
};

/// The slots that have no thread in them now.
[[nodiscard]] vm::ThreadSet absent_threads(const vm::View& view);

/// Which threads have been seen to use each word, and under which locks.
///
/// A use is *undisputed* until another thread is seen to make one that conflicts with it, with no
/// lock in common and no create or join between. A search takes that on trust, and notes every use
/// that it comes to. Up to the first dispute in any run, the search can follow that run; so if it
/// ends with nothing newly disputed, the trust was sound. Otherwise it must start again.
class Sharing {
public:
    explicit Sharing(const vm::Machine& machine);

    /// While it is set, what one twin is seen to do, any of them may. Gives the last.
    const Twins* set_twins(const Twins* twins) { return std::exchange(twins_, twins); }
    void forget();

    /// A copy that also trusts threads to hand data to each other: accesses that conflict are then
    /// only *in doubt*, and each access is put among the `acts`, for HandOvers to check.
    [[nodiscard]] Sharing trusting_hand_overs() const;
    /// Null if it is no such copy.
    [[nodiscard]] Acts* acts() { return acts_ ? &*acts_ : nullptr; }
    [[nodiscard]] bool is_in_doubt(vm::Address key) { return location(key).is_in_doubt(); }
    [[nodiscard]] bool has_doubts() const;
    /// A complete search has found that trust sound, so it holds with no more acts.
    void close_acts() { acts_.reset(); }
    /// What is there is not handed over.
    void insist_on_locks(vm::Address key);

    /// Goes up whenever an answer that was given no longer stands.
    [[nodiscard]] std::uint32_t revision() const {
        return revision_ + locks_.locks_lost() + locks_.passes_lost();
    }
    [[nodiscard]] std::size_t bytes() const { return located_.size() * kBytesPerWord; }

    // These give whether the use is undisputed.
    bool note_cell(const vm::View& view, ThreadId thread, vm::Address cell, Use use) {
        return note_use(view, thread, cell, use, Cover::Ordered);
    }
    /// The use may come at any time, and is made by that thread and not by its twins.
    bool claim(const vm::View& view, ThreadId thread, vm::Address cell, Use use) {
        return note_use(view, thread, cell, use, Cover::Claimed);
    }
    /// `runs_out` is for a sleep that can end at any time, whatever locks the thread had.
    bool note_object(const vm::View& view, ThreadId thread, const lang::Place& place,
                     vm::Address object, Use use, bool runs_out = false);
    /// How a thread's arrival counts, if it does not ask whether it was the last.
    [[nodiscard]] Use use_of_barrier(ThreadId thread, vm::Address barrier, Word size);
    /// A Read relies on the block being there, and a Write ends or revives it.
    bool note_block(const vm::View& view, ThreadId thread, Word pointer, Use use) {
        return note_existence(view, thread, pointer, use, Cover::Ordered);
    }
    /// For an op that creates, joins or detaches a thread, ends one, or exits.
    bool note_thread_op(const vm::View& view, ThreadId thread);
    void note_malloc(const vm::View& view, ThreadId thread);

    /// Those that have been seen to do anything there that such a use could depend on or change.
    [[nodiscard]] vm::ThreadSet rivals_at(ThreadId thread, vm::Address address, Use use);
    /// Those that have since turned out to be missing from such an answer.
    [[nodiscard]] vm::ThreadSet take_late_rivals() { return std::exchange(late_rivals_, {}); }
    /// No answer that has been given is relied on any longer.
    void release_answers();

    // See LockBook.
    void follow_permit(vm::State& state, ThreadId thread);
    bool can_pass(const vm::View& view, ThreadId thread, vm::Address lock);
    void note_stop(const vm::View& view, ThreadId thread) { locks_.note_stop(view, thread); }

    /// Some use of the object that has been noted could see, or end, another thread's wait there.
    [[nodiscard]] bool is_disturbed(const vm::View& view, ThreadId thread, vm::Address object);
    /// An exit can cut other threads short.
    [[nodiscard]] bool exits_early() const { return exits_early_; }
    /// Those whose blocks get their names by the order of steps. All of a site's count as one.
    [[nodiscard]] const SiteSet& renamed_sites() const { return renamed_sites_; }

private:
    static constexpr std::size_t kBytesPerWord = 160;

    struct Access {
        /// Held every time.
        Holds locks;
        /// Threads that did not exist, any time.
        vm::ThreadSet absent;
        /// Any one of these.
        vm::ThreadSet threads;
        Use use{};
        std::uint8_t bytes = 0;
        bool is_disputed = false;
    };
    struct Location {
        std::vector<Access> accesses;
        bool is_disturbed = false;
        bool needs_locks = false;
        /// Who has asked for rivals; and those in every answer, for a Read and for any other use.
        vm::ThreadSet askers;
        std::array<vm::ThreadSet, 2> told{vm::ThreadSet(UINT64_MAX), vm::ThreadSet(UINT64_MAX)};

        [[nodiscard]] bool is_in_doubt() const {
            return !needs_locks && std::ranges::any_of(accesses, &Access::is_disputed);
        }
    };
    /// What may keep others away from a use. The first is locks, or else a hand-over.
    enum class Cover : std::uint8_t { Ordered, Locked, Bare, Claimed };

    [[nodiscard]] vm::ThreadSet absent_for(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool is_alone(const vm::View& view, ThreadId thread) const {
        return (absent_for(view, thread) | vm::ThreadSet::of(thread)) == machine_.threads();
    }

    [[nodiscard]] static bool conflict(const Access& a, const Access& b);
    [[nodiscard]] vm::ThreadSet twins_of(ThreadId thread) const {
        return twins_ != nullptr ? twins_->of(thread) : vm::ThreadSet::of(thread);
    }
    /// Stands for the block's being there.
    [[nodiscard]] vm::Address existence_key(lang::BlockId block) const;
    bool note_use(const vm::View& view, ThreadId thread, vm::Address cell, Use use, Cover cover);
    bool note_existence(const vm::View& view, ThreadId thread, Word pointer, Use use, Cover cover);
    [[nodiscard]] vm::Address key_of(vm::Address address) const;
    [[nodiscard]] Location& location(vm::Address key);
    bool record(const vm::View& view, ThreadId thread, vm::Address key, std::uint8_t bytes, Use use,
                Cover cover);
    /// `word` is as the key, but of that very block.
    bool record_access(const vm::View& view, ThreadId thread, vm::Address word, vm::Address key,
                       std::uint8_t bytes, Use use, Cover cover);
    void consider_as_lock(const vm::View& view, ThreadId thread, vm::Address object,
                          lang::Type type);

    const vm::Machine& machine_;
    const Twins* twins_ = nullptr;
    vm::ThreadSet late_rivals_;
    std::vector<Location> fixed_;
    std::unordered_map<vm::Address, Location> located_;
    LockBook locks_;
    /// What was noted before a lock was lost may have relied on it.
    std::uint32_t locks_lost_ = 0;
    /// The one thread that creates and joins all others, while that is so.
    std::optional<ThreadId> parent_;
    bool exits_early_ = false;
    SiteSet renamed_sites_;
    std::uint32_t revision_ = 0;
    bool trusts_hand_overs_ = false;
    std::optional<Acts> acts_;
};

}  // namespace interleave::prover
