#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "lang/ids.hpp"

/// The shape of the rows in primitives.hpp, and what each trait promises.
namespace interleave::lang {

enum class Type : std::uint8_t;
enum class OpCode : std::uint8_t;

template <typename Flag>
class Flags {
public:
    constexpr Flags() = default;
    constexpr Flags(std::initializer_list<Flag> flags) {
        for (const Flag flag : flags) add(flag);
    }

    constexpr void add(Flag flag) { bits_ |= 1U << index_of(flag); }
    [[nodiscard]] constexpr bool has(Flag flag) const {
        return (bits_ >> index_of(flag) & 1U) != 0;
    }
    [[nodiscard]] constexpr bool has_any(Flags other) const { return (bits_ & other.bits_) != 0; }

private:
    std::uint32_t bits_ = 0;
};

/// Of a micro-op.
enum class Trait : std::uint8_t {
    /// Touches only the thread's own frame.
    Private,
    /// Follows from the receiver; no row lists it.
    UsesObject,
    /// Of shared memory.
    Reads,
    Writes,
    /// Changes nothing that another thread could see.
    Observes,
    /// Waits for the store buffer to empty. Every operation on an object does.
    Drains,
    /// `Op::alternative` is a second way on.
    Branches,
    /// May stand in a transaction.
    RollsBack,
    /// Tells threads apart, so that they cannot be taken for each other.
    NamesThread,
    /// Makes a block, whose name holds that of the thread.
    MakesBlock,
    /// Creates, joins, detaches or ends a thread.
    ManagesThreads,
    /// Begins or commits a transaction, or goes through its log.
    Transacts,
    /// Says who may run next, and touches no memory.
    Steers,
    /// Nothing in the code asks for it, so Step passes over it.
    Implicit,

    /// The thread cannot step until the object lets it.
    Blocks,
    /// It steps, and may then be asleep in a queue.
    Sleeps,
    /// Its sleep ends whenever the scheduler says.
    TimesOut,
    /// Gives up in place of waiting, and so shows exactly when the object was free.
    Tries,
    /// Wakes one sleeper; among several, the scheduler chooses.
    WakesOne,
    /// It can be a run-time error peculiar to this object.
    CanMisuse,
    /// It only begins; `Operation::ended_by` ends it, in a step of its own.
    Begins,

    /// Unless it wakes a thread, it depends on and changes only the thread and the object's own
    /// words, and those words tell whether it will wake one. The prover then remembers the step.
    OwnWordsOnly,
    /// Running it earlier takes nothing from any thread that only takes, gives or releases. The
    /// prover then does.
    Releases,
    /// The same, while no other thread takes from the object. It may have to wait.
    Takes,
    /// The same, while no other thread gives to it.
    Gives,
};

/// Of a type.
enum class TypeTrait : std::uint8_t {
    /// Its first word is the tag of a thread, or zero.
    NamesThread,
    /// Its first word is a number to show.
    Counts,
    /// What it counts are permits, which threads take and give back. It may be `weak`.
    Permits,
    /// The number that it is declared with is a size; its words start at zero.
    Sized,
};

/// What a built-in takes as its first argument.
enum class Receiver : std::uint8_t { Nothing, Value, Memory, Thread, Object };

struct Operation {
    OpCode code{};
    /// Separated by spaces, ours first. Empty if programs cannot call it; those that start with two
    /// underscores are for the C library.
    std::string_view spellings{};
    /// Values after the receiver.
    std::size_t arguments = 0;
    /// For an atomic, Int stands for the type of the variable.
    Type result{};
    Flags<Trait> traits{};
    std::string_view example{};
    Receiver receiver = Receiver::Object;
    /// How the micro-op is printed, if not by its first spelling.
    std::string_view verb{};
    /// Of one that Begins.
    OpCode ended_by{};
};

/// The numbers that a variable may be declared with.
struct Start {
    Word least = 0;
    Word most = 0;
    /// What the number is, if it must be given.
    std::string_view needed_as{};
};

struct Primitive {
    static constexpr std::size_t kMostOperations = 7;

    Type type{};
    /// Separated by spaces, ours first.
    std::string_view spellings;
    Flags<TypeTrait> traits{};
    std::optional<Start> start{};
    std::array<std::optional<Operation>, kMostOperations> operations{};
    /// The type whose operations it has, in place of its own.
    std::optional<Type> like{};
    /// Words that may stand for its starting state.
    std::string_view initializers{};
    /// The most words that one takes, for when it is in addressed memory. With 0, it cannot be.
    std::uint32_t words_in_memory = 2;
};

}  // namespace interleave::lang
