#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/program/program.hpp"

/// What an author asks of a repair. Things are named, so that they can be found in other code.
namespace interleave::level {

struct Requirement {
    enum class Kind : std::uint8_t {
        Together,
        Writes,
        AnyOrder,
        Order,
        Finishing,
        NoBusyWaiting,
        NoLock,
        Uses,
        Starts,
        Invariant,
        Possible
    };

    Kind kind{};
    /// A thread, or a declaration for all of its threads.
    std::vector<std::string> threads{};
    /// The section or function, the variable, or the construct.
    std::string subject{};
    /// The locks that are held, the variables that start as they did, the threads that are held
    /// back, or the expressions that are claimed.
    std::vector<std::string> names{};
    /// In the author's words; empty for a standard sentence.
    std::string text{};
};
/// The key that gives each its kind.
constexpr auto kRequirementNames = std::to_array<std::string_view>(
    {"together", "writes", "any_order", "order", "finishing", "no_busy_waiting", "no_lock", "uses",
     "starts", "invariant", "possible"});

/// The repair, made larger and proved again.
struct LargerSize {
    using Numbers = std::vector<std::pair<std::string, Word>>;

    /// By declaration: how many threads, and how often each runs its body.
    Numbers threads;
    Numbers rounds;
    /// Constants, and starting values.
    Numbers values;
    /// In place of the body of `final`; in C, of the assertions of `main`.
    std::optional<std::string> final_body;
    std::string text;
};

/// A repair with the verdict that the author expects.
struct SampleRepair {
    std::string name;
    std::string code;
    bool must_pass = false;
};

/// `work` may name these beside variables: threads must then still print, or free, as they did.
constexpr std::string_view kPrinting = "stdout";
constexpr std::string_view kFreeing = "free";

/// The code, changed so that `claim_in` its program works out the claim.
[[nodiscard]] std::string with_claim(std::string_view code, lang::Dialect dialect,
                                     std::string_view claim);
/// It ends in a Check or an Exit of whether the claim holds.
[[nodiscard]] const lang::Routine& claim_in(const lang::Program& program);

/// Whether the op does the work of that function, and is not just taking or leaving a lock there.
[[nodiscard]] bool works_in(const lang::Routine& code, const lang::Op& op,
                            std::string_view function);

/// The threads that go by a name; none, if it is no thread's and no declaration's.
[[nodiscard]] std::vector<ThreadId> threads_named(const lang::Program& program,
                                                  std::string_view name);

}  // namespace interleave::level
