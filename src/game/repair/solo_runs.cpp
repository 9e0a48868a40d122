#include "game/repair/solo_runs.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "vm/stepper.hpp"

namespace interleave::game {
namespace {

struct SoloRun {
    vm::State state;
    std::size_t steps = 0;
};

/// Empty if the thread cannot get to its end alone. Each element of `varied` starts elsewhere.
std::optional<SoloRun> run_alone(const vm::Machine& machine, ThreadId thread,
                                 std::optional<VariableId> varied) {
    constexpr std::size_t kLongestSoloRun = 20'000;
    constexpr Word kShift = 17;
    SoloRun run{machine.initial_state()};
    vm::Stepper start(machine, run.state, thread, nullptr);
    for (std::uint32_t element = 0;
         varied && element < machine.program().variable(*varied).length(); ++element) {
        const vm::Address address = machine.layout().address({*varied, element});
        start.write(address, start[address] + kShift * (element + 1));
    }
    vm::Choices choices;
    vm::State marked;
    for (std::size_t work = 0; work < kLongestSoloRun; ++run.steps) {
        machine.list_choices(run.state, choices);
        std::erase_if(choices.moves, [&](vm::Move move) {
            return move.thread != thread ||
                   (move.kind != vm::MoveKind::Run && move.kind != vm::MoveKind::Flush);
        });
        if (choices.moves.empty()) break;
        const vm::StepResult result = machine.step(run.state, choices.moves.back());
        if (result.fault && !machine.has_outcome(run.state, result.fault)) return std::nullopt;
        work += result.work;
        // Brent's way to find a cycle: a thread that spins is given up at once.
        if (run.state == marked) return std::nullopt;
        if (std::has_single_bit(run.steps)) marked = run.state;
    }
    return vm::View(machine, run.state).finished(thread) ? std::optional(std::move(run))
                                                         : std::nullopt;
}

void compare_solo_runs(const vm::Machine& original, const vm::Machine& repaired, ThreadId thread,
                       const std::vector<std::string>& work,
                       const std::pair<SoloRun, SoloRun>& runs, const std::string& setting) {
    for (const std::string& name : work) {
        const VariableId was = *original.program().find_variable(name);
        const VariableId now = *repaired.program().find_variable(name);
        for (std::uint32_t element = 0; element < original.program().variable(was).length();
             ++element) {
            const vm::Address address = original.layout().address({was, element});
            const Word before = vm::View(original, runs.first.state)[address];
            const Word after =
                vm::View(repaired, runs.second.state)[repaired.layout().address({now, element})];
            if (before == after || lang::is_pointer(before)) continue;
            const lang::Span place =
                repaired.program()
                    .thread(*repaired.program().find_thread(original.name_of(thread)))
                    .code.span;
            throw RuleBroken(
                fmt::format("That changes the work. Running alone{}, {} ({}) used to leave {} at "
                            "{}, and now leaves it at {}.",
                            setting, thread_name(original, thread),
                            repaired.program().line_text(place), cell_name(original, address),
                            cell_value(original, address, before),
                            cell_value(original, address, after)),
                place);
        }
    }
}

}  // namespace

void check_solo_runs(const Work& work, const vm::Machine& repaired) {
    const vm::Machine& original = work.original();
    std::vector<std::string> names;
    for (const PartId part : work.purpose()) {
        const std::string& name = work.atlas().parts()[part].name;
        if (original.program().find_variable(name) && repaired.program().find_variable(name))
            names.push_back(name);
    }
    for (const ThreadId thread : original.threads()) {
        if (original.program().thread(thread).start != 0) continue;
        const auto run_both =
            [&](const std::string& varied) -> std::optional<std::pair<SoloRun, SoloRun>> {
            std::optional<SoloRun> before =
                run_alone(original, thread, original.program().find_variable(varied));
            if (!before) return std::nullopt;
            std::optional<SoloRun> after =
                run_alone(repaired, *repaired.program().find_thread(original.name_of(thread)),
                          repaired.program().find_variable(varied));
            if (!after) return std::nullopt;
            return std::pair(std::move(*before), std::move(*after));
        };
        const auto usual = run_both("");
        if (!usual) continue;
        compare_solo_runs(original, repaired, thread, names, *usual, "");
        for (const std::string& name : names) {
            if (work.is_guessed() ||
                original.program().variable(*original.program().find_variable(name)).scalar !=
                    lang::Scalar::Int)
                continue;
            // Where the values steer either program, it need not work for ones that cannot occur.
            const auto varied = run_both(name);
            if (varied && varied->first.steps == usual->first.steps &&
                varied->second.steps == usual->second.steps)
                compare_solo_runs(original, repaired, thread, names, *varied,
                                  " with other values in " + code_span(name));
        }
    }
}

}  // namespace interleave::game
