#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "level/level.hpp"

/// What a repair must keep of the original. Things are matched by their micro-ops, so layout,
/// comments and spelling are free, while a shadowing local or a changed constant is not.
namespace interleave::game {

struct KeptStatement {
    enum class Kind : std::uint8_t { Assertion, Progress, Rest, Work, Locked, Write };

    Kind kind{};
    std::string signature;
    /// How to name it to the player, in Markdown.
    std::string name;
    /// The ops that count as running it.
    std::vector<lang::Pc> ops;
    lang::Span span;
    /// `assert(false)` is there to be avoided.
    bool must_run = true;
};

/// The variables that are the program's purpose: those that its checks read, and those that it
/// computes. Flags that only steer threads, and scratch variables, are the repairer's to replace.
[[nodiscard]] std::set<std::string> work_variables(const lang::Program& program);

/// A thread's checks, marks of progress and writes to `work`; and the statements and calls that
/// begin on `locked` lines, or all of them if that is null.
[[nodiscard]] std::vector<KeptStatement> find_kept_statements(const lang::Program& program,
                                                              const lang::Routine& code,
                                                              const std::set<std::string>& work,
                                                              const std::vector<int>* locked);

/// Equal for two invariants or `final` blocks that check the same thing.
[[nodiscard]] std::string routine_signature(const lang::Program& program,
                                            const lang::Routine& code);

}  // namespace interleave::game
