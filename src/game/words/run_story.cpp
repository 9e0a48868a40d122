#include "game/words/run_story.hpp"

#include <algorithm>
#include <utility>

#include "game/words/names.hpp"
#include "game/words/step_links.hpp"
#include "game/words/step_text.hpp"

namespace interleave::game {
namespace {

/// Entering and leaving are steps of their own, which the text of the statement does not tell
/// apart.
bool speaks_for_itself(const lang::Op& op) {
    return enters_section(op.code) || op.code == lang::OpCode::LeaveSection ||
           op.code == lang::OpCode::MonitorEnter || op.code == lang::OpCode::MonitorLeave ||
           op.code == lang::OpCode::Repeat;
}

}  // namespace

RunStory::RunStory(const Run& run) {
    const lang::Program& program = run.machine().program();
    Run walk = run;
    for (const StepGroup& group : group_steps(run, run.cursor())) {
        const Step& step = run.steps()[group.first];
        walk.go_to(group.first + group.count);
        StepText text = describe_statement(walk, group);
        if (step.move.runs_op() && !speaks_for_itself(*step.op)) {
            const lang::Routine& code = program.thread(step.move.thread).code;
            text.action =
                (group.is_resumed ? "\u2026" : "") +
                lang::single_line(program.source.text(statement_span(program, code, *step.op))) +
                (group.is_broken_off ? "\u2026" : "");
            text.effect = shared_effects(walk, group);
            if (text.effect == text.action) text.effect.clear();
        }
        lines_.push_back(
            {step.move.thread, walk.cursor(), std::move(text.action), std::move(text.effect)});
    }
}

std::size_t RunStory::line_of(std::size_t step) const {
    const auto before = std::ranges::lower_bound(lines_, step, {}, &Line::end) - lines_.begin();
    return static_cast<std::size_t>(before) + 1;
}

std::string RunStory::retold(std::string_view sentence) const {
    return renumbered(sentence, [this](std::size_t step) { return line_of(step); });
}

}  // namespace interleave::game
