#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "vm/view.hpp"

namespace interleave::prover {

/// A bit for each lock that a LockBook has numbered.
using LockSet = std::uint64_t;

struct Holds {
    LockSet alone = 0;
    /// As one of its readers, or alone.
    LockSet at_all = 0;

    [[nodiscard]] bool excludes(const Holds& other) const {
        return ((alone & other.at_all) | (at_all & other.alone)) != 0;
    }
    bool operator==(const Holds&) const = default;
};

/// The objects that have so far behaved as locks. A semaphore does while it has one permit, which
/// only its taker gives back; the taker is marked in spare bits of its flags.
class LockBook {
public:
    /// Each goes up when something that was relied on turns out not to hold.
    [[nodiscard]] std::uint32_t locks_lost() const { return locks_lost_; }
    [[nodiscard]] std::uint32_t passes_lost() const { return passes_lost_; }

    [[nodiscard]] Holds all() const { return {trusted_, trusted_}; }
    [[nodiscard]] Holds held_among(const vm::View& view, ThreadId thread, Holds among) const;
    [[nodiscard]] bool is_known(vm::Address object) const {
        return number_of(object) || distrusted_.contains(object);
    }

    /// It must not be known yet.
    void adopt(vm::Address object, lang::Type type);
    void distrust(vm::Address object);
    void distrust_if(const std::function<bool(vm::Address)>& is_suspect);
    void distrust_permits_of(const vm::View& view, ThreadId thread);
    /// Call before a wait or a signal.
    void follow_permit(const vm::Machine& machine, vm::State& state, ThreadId thread,
                       vm::Address semaphore);

    /// Whether a stride can take the lock with no stop before it. That hides no deadlock if the
    /// lock is never held when a stride ends, and all such locks are taken in one order.
    bool can_pass(const vm::View& view, ThreadId thread, vm::Address lock);
    void note_stop(const vm::View& view, ThreadId thread);

private:
    static constexpr std::size_t kSemaphores = 19;
    static constexpr LockSet kSemaphoreBits = (LockSet{1} << kSemaphores) - 1;
    static constexpr int kPermitShift = 32;

    [[nodiscard]] std::optional<std::size_t> number_of(vm::Address object) const;
    void let_linger(LockSet locks);

    std::array<vm::Address, 64> addresses_{};
    LockSet numbered_ = 0;
    LockSet trusted_ = 0;
    LockSet rwlocks_ = 0;
    std::set<vm::Address> distrusted_;
    LockSet passed_ = 0;
    LockSet lingering_ = 0;
    /// By number: all that come before it in the order of taking.
    std::array<LockSet, 64> outer_{};
    std::uint32_t locks_lost_ = 0;
    std::uint32_t passes_lost_ = 0;
};

}  // namespace interleave::prover
