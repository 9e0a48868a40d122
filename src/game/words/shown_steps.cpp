#include "game/words/shown_steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

/// Cuts the middle out of the steps from `from` on, if it is longer than what stays.
void keep_ends(std::vector<std::size_t>& steps, std::size_t from, std::ptrdiff_t first,
               std::ptrdiff_t last) {
    const auto start = steps.begin() + static_cast<std::ptrdiff_t>(from);
    if (steps.end() - start > 2 * (first + last)) steps.erase(start + first, steps.end() - last);
}

std::vector<std::size_t> indices_worth_showing(std::span<const Step> past) {
    std::vector<std::size_t> steps;
    std::size_t turn = 0;
    for (std::size_t i = 0; i < past.size(); ++i) {
        steps.push_back(i);
        if (i + 1 < past.size() && past[i + 1].move.thread == past[i].move.thread) continue;
        keep_ends(steps, turn, 10, 20);
        turn = steps.size();
    }
    keep_ends(steps, 0, 100, 200);
    return steps;
}

std::string note_of_gap(const vm::Machine& machine, std::span<const Step> gap) {
    if (gap.empty()) return "";
    const ThreadId thread = gap.front().move.thread;
    const bool is_one_turn =
        std::ranges::all_of(gap, [&](const Step& step) { return step.move.thread == thread; });
    return fmt::format("... {}{}", lang::counted(gap.size(), "more step"),
                       is_one_turn ? " of " + machine.name_of(thread) : "");
}

}  // namespace

std::vector<ShownStep> steps_worth_showing(const Run& run) {
    const std::vector<std::size_t> indices = indices_worth_showing(run.past());
    std::vector<ShownStep> shown;
    std::size_t count = 0;
    run.for_each_step([&](const Step& step, const vm::View& before, const vm::View& after) {
        const std::size_t index = count++;
        // The last step is always kept, so there is a next one.
        if (indices[shown.size()] != index) return;
        const std::size_t told = shown.empty() ? 0 : shown.back().index + 1;
        shown.push_back({index, describe_step(step, before, after),
                         note_of_gap(run.machine(), run.past().subspan(told, index - told))});
    });
    return shown;
}

}  // namespace interleave::game
