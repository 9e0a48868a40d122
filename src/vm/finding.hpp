#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "lang/program/op.hpp"

namespace interleave::vm {

enum class FindingKind : std::uint8_t {
    MutualExclusion,
    Assertion,
    Error,
    Deadlock,
    Livelock,
    Starvation,
    DataRace,
};

/// As in level files and JSON output.
constexpr std::array<std::string_view, 7> kFindingNames{
    "mutual_exclusion", "assertion", "error", "deadlock", "livelock", "starvation", "data_race"};

[[nodiscard]] constexpr std::string_view name_of(FindingKind kind) {
    return kFindingNames[index_of(kind)];
}

[[nodiscard]] constexpr std::optional<FindingKind> finding_named(std::string_view name) {
    for (std::size_t i = 0; i < kFindingNames.size(); ++i) {
        if (kFindingNames[i] == name) return id_at<FindingKind>(i);
    }
    return std::nullopt;
}

[[nodiscard]] constexpr bool is_cycle(FindingKind kind) {
    return kind == FindingKind::Livelock || kind == FindingKind::Starvation;
}

class FindingSet {
public:
    constexpr FindingSet() = default;
    constexpr FindingSet(std::initializer_list<FindingKind> kinds) {
        for (const FindingKind kind : kinds) add(kind);
    }
    /// All but data races, which count only on request.
    [[nodiscard]] static constexpr FindingSet standard() {
        using enum FindingKind;
        return {MutualExclusion, Assertion, Error, Deadlock, Livelock, Starvation};
    }

    constexpr void add(FindingKind kind) { bits_ |= 1U << index_of(kind); }
    [[nodiscard]] constexpr bool contains(FindingKind kind) const {
        return (bits_ >> index_of(kind) & 1U) != 0;
    }
    [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
    [[nodiscard]] constexpr bool has_cycles() const {
        return contains(FindingKind::Livelock) || contains(FindingKind::Starvation);
    }
    [[nodiscard]] std::vector<FindingKind> kinds() const {
        std::vector<FindingKind> all;
        for (std::size_t i = 0; i < kFindingNames.size(); ++i) {
            if (contains(id_at<FindingKind>(i))) all.push_back(id_at<FindingKind>(i));
        }
        return all;
    }
    constexpr FindingSet operator&(FindingSet other) const {
        other.bits_ &= bits_;
        return other;
    }
    constexpr FindingSet operator-(FindingSet other) const {
        other.bits_ = bits_ & ~other.bits_;
        return other;
    }
    bool operator==(const FindingSet&) const = default;

private:
    unsigned bits_ = 0;
};

/// Why a step ended the run.
enum class Cause : std::uint8_t {
    None,
    Overlap,
    AssertFailed,
    InvariantFailed,
    // Errors in the program.
    IndexOutOfRange,
    DivisionByZero,
    NotOwner,
    /// Of an object, in a way of its own.
    Misuse,
    // For these, `Fault::detail` is the pointer.
    NullPointer,
    /// Its block was freed, or its frame has gone.
    Dangling,
    OutOfBounds,
    WildPointer,
    Misaligned,
    ReadOnly,
    BadFree,
    DoubleFree,
    BadCall,
    /// A size or a count below zero.
    BadSize,
    BadFormat,
    Destroyed,
    Uninitialised,
    /// An object was destroyed, initialised or freed while a thread used it.
    Busy,
    NotJoinable,
    /// Something was done with an unwritten word, which is the detail.
    Unwritten,
    /// `INT_MIN / -1`.
    DivisionOverflow,
    /// A condition is waited on with one mutex, while a thread sleeps there with another.
    TwoMutexes,
    /// Text is formatted into memory that it is read from.
    FormatOverlaps,
    /// The library says why; see lang::OpCode::Undefined.
    Undefined,
    /// `final` or `main`, which run alone.
    AloneAndBlocked,
    // Limits of this machine: the program may be fine, but it cannot be followed further.
    StepTooLong,
    QueueFull,
    TransactionTooLarge,
    MemoryFull,
    TooDeep,
    TooManyThreads,
    OutputTooLong,
    Unsupported,
    /// A loop that none of the sampled values of `rand` leads out of.
    SampleTooSmall,
};

[[nodiscard]] constexpr std::optional<FindingKind> finding_of(Cause cause) {
    if (cause == Cause::None || cause >= Cause::StepTooLong) return std::nullopt;
    if (cause == Cause::Overlap) return FindingKind::MutualExclusion;
    return cause <= Cause::InvariantFailed ? FindingKind::Assertion : FindingKind::Error;
}

struct Fault {
    Cause cause = Cause::None;
    /// Empty for an invariant, `main` or `final`.
    std::optional<ThreadId> thread;
    const lang::Op* op = nullptr;
    /// The bad index, or the tag of the other thread involved.
    Word detail = 0;

    explicit operator bool() const { return cause != Cause::None; }
};

/// What it takes to judge a cycle by one of its steps, or by a thread's steps in a row.
struct Conduct {
    bool progress : 1 = false;
    /// It was at `remainder()`.
    bool rested : 1 = false;
    /// It took a lock or a permit, joined a queue, or made an atomic update that changed something.
    bool takes : 1 = false;
    /// No cycle can count on it: a spurious wake-up, or a step of a `main` that is as good as gone.
    bool is_incidental : 1 = false;
    /// It drew a random number from among only some of the values.
    bool samples : 1 = false;

    void add(Conduct later) {
        *this = {progress || later.progress, rested || later.rested, takes || later.takes,
                 is_incidental || later.is_incidental, samples || later.samples};
    }
};

struct StepResult : Conduct {
    Fault fault;
    /// An op whose result C leaves undefined. The run goes on, as it would on x86-64.
    const lang::Op* overflowed = nullptr;
    /// Micro-ops run, those of invariants and `final` included.
    std::size_t work = 1;
};

}  // namespace interleave::vm
