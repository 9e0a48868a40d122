#pragma once

#include <optional>
#include <string>
#include <vector>

#include "game/play/run.hpp"

namespace interleave::game {

struct ConsoleLine {
    /// Safe to draw: valid UTF-8, with no control characters.
    std::string text;
    /// Threads that print parts of lines can share one.
    vm::ThreadSet printers;
    bool is_standard_error = false;
};

/// What has been printed up to the cursor.
[[nodiscard]] std::vector<ConsoleLine> console_lines(const Run& run);
/// Empty unless the program has ended by `exit`, or by returning from `main`.
[[nodiscard]] std::optional<int> exit_code_of(const Run& run);

}  // namespace interleave::game
