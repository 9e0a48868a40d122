#pragma once

#include <cstdint>
#include <vector>

#include "prover/cautions.hpp"
#include "prover/folding/sharing.hpp"

namespace interleave::prover {

/// What a search must not lose, and what it may go by.
struct FoldRules {
    /// Who is able to step, at every point of a cycle. Little is then done early to an object, and
    /// nothing to a store buffer or a thread.
    bool keeps_fairness = true;
    /// That a thread may stay at `remainder()` for ever.
    bool keeps_rests = true;
    /// That a thread still has a step to take. A spurious wake-up needs some other move beside it.
    bool keeps_last_step = false;
    bool keeps_races = false;
    /// When each thread has had to wait, as bounded waiting needs.
    bool keeps_waits = true;
    /// Each stride is to say who its rivals are.
    bool finds_rivals = false;
    /// Without this, it goes only by what the code says.
    Sharing* sharing = nullptr;

    Cautions* cautions = nullptr;
};

/// Whether an op commutes with all that other threads can do, and no check can see it.
enum class Freedom : std::uint8_t {
    Bound,
    /// It would be free, but for the state of its object.
    NotNow,
    /// If it fails, it changes nothing.
    Free,
    /// It is free if it turns out not to fail, and, for a group, to touch nothing disputed.
    Tentative,
};

/// Says which ops can run at once, with no loss of any finding or outcome. One that fails must be
/// taken back, since it would hide what other threads can do.
class Independence {
public:
    Independence(const vm::Machine& machine, FoldRules rules);

    /// Of the thread's next op. Every op must be judged before it is run, so that it is noted.
    [[nodiscard]] Freedom judge(const vm::View& view, ThreadId thread) const;
    /// Notes what a group that has just run did, and gives whether all of it was free.
    [[nodiscard]] bool judge_group(const vm::View& view, ThreadId thread,
                                   const vm::EventLog& log) const;
    /// Of the oldest store in the thread's buffer.
    [[nodiscard]] bool can_flush(const vm::View& view, ThreadId thread) const;
    /// The thread would only go to sleep at a semaphore. Nobody could tell if it waited outside.
    [[nodiscard]] bool can_put_off(const vm::View& view, ThreadId thread) const;
    /// Its next op takes a lock or a permit that is there, and could as well be run later: nobody
    /// would be the worse for it.
    [[nodiscard]] bool only_gathers(const vm::View& view, ThreadId thread) const;
    /// Whether an invariant, a `possible` or an early exit could see a store there.
    [[nodiscard]] bool is_watched(vm::Address address) const;

    /// Those that could ever get in the way of the thread's next op, or unblock it; see
    /// persistent_sets.hpp. The op must have been judged.
    [[nodiscard]] vm::ThreadSet rivals(const vm::View& view, ThreadId thread) const;

    /// They must outlive it, and have claimed their cells.
    void set_twins(const Twins& twins) { twins_ = &twins; }
    [[nodiscard]] const Twins* twins() const { return twins_; }
    [[nodiscard]] bool is_own_access(const vm::View& view, ThreadId thread) const {
        return twins_ != nullptr && twins_->quirks(thread).is_own_access(view.pc(thread));
    }

    /// Null if there is none, or if the program does what could not be noted.
    [[nodiscard]] Sharing* sharing() const { return rules_.sharing; }
    [[nodiscard]] const std::vector<vm::Address>& watched_words() const { return watched_words_; }
    [[nodiscard]] bool checks_read_objects() const { return checks_read_objects_; }
    [[nodiscard]] bool checks_read_blocks() const { return checks_read_blocks_; }
    /// Used inside a group or a check, where uses are not noted.
    [[nodiscard]] bool is_unnoted(const lang::Place& object) const {
        return is_unnoted_[index_of(object.variable)];
    }

private:
    void survey(ThreadId thread);
    void survey_check(const lang::Routine& property);
    void leave_unnoted(const lang::Op& op);
    [[nodiscard]] Freedom judge_shared(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] Freedom judge_access(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] Freedom judge_object(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] Freedom judge_library(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool is_free_service(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool is_free(const vm::View& view, ThreadId thread, vm::Address cell,
                               bool writes) const;

    const vm::Machine& machine_;
    FoldRules rules_;
    const Twins* twins_ = nullptr;
    bool is_sc_;
    bool may_exit_;
    /// By address: those whose code could reach it.
    std::vector<vm::ThreadSet> readers_;
    std::vector<vm::ThreadSet> writers_;
    std::vector<bool> is_checked_;
    std::vector<vm::Address> watched_words_;
    bool checks_read_blocks_ = false;
    bool checks_read_objects_ = false;
    /// By variable.
    std::vector<bool> is_unnoted_;
};

}  // namespace interleave::prover
