#include "game/play/next_switch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "game/play/stepping.hpp"
#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "game/words/waits.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

std::string op_on_its_line(const Run& run, ThreadId thread, const lang::Op& op) {
    const lang::Program& program = run.machine().program();
    return fmt::format("{} on {}",
                       code_span(micro_op_text(program, program.thread(thread).code, op)),
                       program.line_text(op.span));
}

/// The move as something to do, after "then".
std::string turn_text(const Run& run, vm::Move move) {
    const std::string name = thread_name(run.machine(), move.thread);
    return move == vm::Move{move.thread}
               ? "switch to " + name
               : fmt::format("choose {} for {}", code_span(move_label(run.view(), move)), name);
}

}  // namespace

std::string describe_next_switch(const Run& run, std::span<const vm::Move> plan) {
    const ThreadId thread = plan.front().thread;
    const vm::Move plain{thread};
    if (plan.front() != plain) return lang::capitalised(turn_text(run, plan.front())) + ".";
    Run ahead = run;
    std::size_t taken = 0;
    while (taken < plan.size() && plan[taken] == plain) ahead.play(plan[taken++]);
    const std::string name = thread_name(run.machine(), thread);
    if (taken == plan.size())
        return fmt::format("Only {} need move now, by {}.", name,
                           lang::counted(taken, "micro-step"));
    const std::string turn = turn_text(ahead, plan[taken]);
    if (ahead.view().finished(thread))
        return fmt::format("Run {} to its end. **Then** {}.", name, turn);
    const lang::Op& next = ahead.view().op(thread);
    if (wait_of(ahead, thread))
        return fmt::format("Run {} until it has to wait, at {}. **Then** {}.", name,
                           op_on_its_line(run, thread, next), turn);
    // In a loop, the place to stop at may have to be passed first.
    const auto passes = static_cast<std::uint64_t>(
        std::ranges::count(ahead.past().subspan(run.cursor()), &next, &Step::op));
    const bool splits = is_in_mid_statement(ahead, thread, next);
    const std::string place =
        splits ? op_on_its_line(run, thread, next) : run.machine().program().line_text(next.span);
    const std::string stop =
        passes == 0 ? "just **before** " + place
                    : fmt::format("just **before** {}, having passed it {}", place,
                                  passes == 1 ? "once" : lang::counted(passes, "time"));
    return fmt::format(
        "Run {} for {}, and stop {}. **Then** {}.{}", name, lang::counted(taken, "micro-step"),
        stop, turn,
        splits
            ? " That is in the middle of a statement, so it takes **Micro-step**, under **Expand**."
            : "");
}

}  // namespace interleave::game
