#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "game/play/run.hpp"

namespace interleave::game {

/// A run told as it was played: a line for each statement, and micro-ops only where another thread
/// came between them.
class RunStory {
public:
    struct Line {
        ThreadId thread{};
        /// The run's cursor once it has been taken.
        std::size_t end = 0;
        /// Plain text.
        std::string action;
        std::string effect;
    };

    /// Of the steps up to the cursor.
    explicit RunStory(const Run& run);

    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    /// The line that a step is in; both are counted from 1.
    [[nodiscard]] std::size_t line_of(std::size_t step) const;
    /// A sentence that cites steps, made to cite lines.
    [[nodiscard]] std::string retold(std::string_view sentence) const;

private:
    std::vector<Line> lines_;
};

}  // namespace interleave::game
