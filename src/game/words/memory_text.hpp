#pragma once

#include <optional>
#include <string>

#include "game/play/run.hpp"

namespace interleave::game {

/// The run's fault, if it is one of pointers, blocks, threads or the C library. `who` is the
/// thread, and `where` the code with its line. Markdown.
[[nodiscard]] std::optional<std::string> explain_memory_fault(const Run& run,
                                                              const std::string& who,
                                                              const std::string& where);

/// The same, for a fault that is a limit of the machine.
[[nodiscard]] std::optional<std::string> explain_memory_limit(const vm::Machine& machine,
                                                              const vm::Fault& fault);

/// Names a loop that is too long, and what would shorten it. Markdown.
[[nodiscard]] std::string explain_long_loop(const lang::Program& program,
                                            const lang::CountedLoop& loop);

}  // namespace interleave::game
