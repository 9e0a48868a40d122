#pragma once

#include <optional>
#include <vector>

#include "lang/checked/tree.hpp"
#include "lang/program/program.hpp"

namespace interleave::lang::lower {

/// The reads in a loop's tests that an optimising compiler may do once, before the loop.
///
/// It reasons as if there were one thread: if the loop makes no call and writes no shared memory,
/// nothing in it can change a variable that is not `volatile`.
[[nodiscard]] std::vector<const checked::Expr*> hoistable_reads(const checked::Loop& loop,
                                                                const Program& program,
                                                                std::optional<Word> thread_index);

}  // namespace interleave::lang::lower
