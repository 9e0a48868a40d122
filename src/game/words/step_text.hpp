#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "game/picture/step_groups.hpp"
#include "game/play/run.hpp"

namespace interleave::game {

/// One row of a trace's table, in plain text.
struct StepText {
    std::string thread;
    /// Of the code; 0 if the move is not a line of it.
    int line = 0;
    std::string action;
    std::string effect;
};

/// As lang::op_text, but without the name under which the C library keeps a new thread.
[[nodiscard]] std::string micro_op_text(const lang::Program& program, const lang::Routine& code,
                                        const lang::Op& op);

[[nodiscard]] StepText describe_step(const Step& step, const vm::View& before,
                                     const vm::View& after);
[[nodiscard]] StepText describe_step(const Run& run, std::size_t index);
/// Of the group that ends at the cursor: what it read, and what came of it.
[[nodiscard]] StepText describe_statement(const Run& run, const StepGroup& group);
/// The same, of shared things alone: it names no register.
[[nodiscard]] std::string shared_effects(const Run& run, const StepGroup& group);
/// "expected 0 and found 2, so stored nothing"; empty unless the step is such a compare-and-swap.
[[nodiscard]] std::string failed_swap_text(const Step& step, const vm::View& before);

/// A legal move as something to choose, in plain text: "Wake Consumer[1]", "Flush x = 1".
[[nodiscard]] std::string move_label(const vm::View& view, vm::Move move,
                                     bool hides_values = false);
/// What making it means, in Markdown.
[[nodiscard]] std::string move_help(const vm::View& view, vm::Move move);

/// The shared cells that a step changed.
[[nodiscard]] std::vector<vm::Cell> changed_cells(const vm::Machine& machine, const Step& step);

}  // namespace interleave::game
