#include "game/picture/step_groups.hpp"

#include <array>
#include <optional>
#include <string_view>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"

namespace interleave::game {
namespace {

/// A library call in C can be hundreds of steps, and each must stay wide enough to click.
constexpr std::size_t kLargestGroup = 30;

bool goes_on_with(const lang::Op& last, const lang::Op& next) {
    return next.code != lang::OpCode::End &&
           ((next.statement == last.statement && &next > &last) ||
            (last.in_library && next.in_library && last.span == next.span));
}

}  // namespace

std::vector<StepGroup> group_steps(const Run& run, std::size_t count) {
    const std::vector<Step>& steps = run.steps();
    std::vector<StepGroup> groups;
    std::vector<std::optional<std::size_t>> latest(run.machine().thread_count());
    const auto last_op = [&](std::size_t group) -> const lang::Op& {
        return *steps[groups[group].first + groups[group].count - 1].op;
    };
    for (std::size_t i = 0; i < count; ++i) {
        const Step& step = steps[i];
        if (!step.move.runs_op()) {
            groups.push_back({i});
            continue;
        }
        std::optional<std::size_t>& own = latest[index_of(step.move.thread)];
        const bool continues = own && goes_on_with(last_op(*own), *step.op);
        if (own && *own + 1 == groups.size() && groups.back().count < kLargestGroup &&
            (continues || step.op->code == lang::OpCode::Repeat)) {
            ++groups.back().count;
            continue;
        }
        if (continues) groups[*own].is_broken_off = true;
        own = groups.size();
        groups.push_back({i, 1, continues});
    }
    const vm::State end = run.state_at(count);
    for (const ThreadId thread : run.machine().threads()) {
        if (const std::optional<std::size_t> own = latest[index_of(thread)])
            groups[*own].is_broken_off =
                goes_on_with(last_op(*own), vm::View(run.machine(), end).op(thread));
    }
    return groups;
}

std::string group_label(const Run& run, const StepGroup& group) {
    constexpr auto kOtherMoves =
        std::to_array<std::string_view>({"", "stay", "time out", "wake", "flush", "fire"});
    const Step& step = run.steps()[group.first];
    if (!step.move.runs_op()) return std::string(kOtherMoves[index_of(step.move.kind)]);
    const lang::Program& program = run.machine().program();
    const lang::Routine& code = program.thread(step.move.thread).code;
    if (group.count == 1) return micro_op_text(program, code, *step.op);
    const std::string text =
        lang::single_line(program.source.text(statement_span(program, code, *step.op)));
    return (group.is_resumed ? "\u2026" : "") + text + (group.is_broken_off ? "\u2026" : "");
}

}  // namespace interleave::game
