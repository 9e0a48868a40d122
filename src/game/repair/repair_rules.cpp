#include "game/repair/repair_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "game/words/names.hpp"
#include "lang/program/constructs.hpp"
#include "lang/text/plain_text.hpp"
#include "vm/view.hpp"

namespace interleave::game {
namespace {

void check_threads(const lang::Program& original, const lang::Program& repaired) {
    const auto host_names = [](const lang::Program& program, const lang::Thread& thread) {
        std::set<std::string> names;
        if (!thread.handler) return names;
        for (const ThreadId host : thread.handler->hosts) names.insert(program.thread(host).name);
        names.insert(std::to_string(thread.handler->times));
        return names;
    };
    for (const lang::Thread& thread : original.threads) {
        const std::optional<ThreadId> kept = repaired.find_thread(thread.name);
        if (!kept)
            throw RuleBroken(fmt::format("The thread {} is gone. A repair keeps every thread.",
                                         code_span(thread.name)));
        const lang::Thread& now = repaired.thread(*kept);
        if (now.priority != thread.priority || now.is_daemon != thread.is_daemon ||
            host_names(repaired, now) != host_names(original, thread)) {
            throw RuleBroken(
                fmt::format(
                    "When {} may run is not yours to change. Put the head of its declaration back.",
                    code_span(thread.name)),
                now.code.span);
        }
    }
    for (const lang::Thread& thread : repaired.threads) {
        if (!original.find_thread(thread.name)) {
            throw RuleBroken(fmt::format("{} is a new thread. Repair the ones that are there.",
                                         code_span(thread.name)),
                             thread.code.span);
        }
    }
}

void check_properties(const lang::Program& original, std::span<const lang::Routine> wanted,
                      const lang::Program& repaired, std::span<const lang::Routine> kept) {
    std::set<std::string> signatures;
    for (const lang::Routine& code : kept) signatures.insert(routine_signature(repaired, code));
    for (const lang::Routine& code : wanted) {
        if (signatures.contains(routine_signature(original, code))) continue;
        throw RuleBroken(
            fmt::format("The check {} is gone or changed. A repair must pass it as it was.",
                        code_span(original.source.text(code.span))));
    }
}

std::span<const lang::Routine> final_of(const lang::Program& program) {
    return program.final_block ? std::span(&*program.final_block, 1)
                               : std::span<const lang::Routine>();
}

void check_variables(const lang::Program& original, const lang::Program& repaired,
                     const std::vector<int>& locked, const std::set<std::string>& work) {
    const auto is_on_locked_line = [&](lang::Span span) {
        return std::binary_search(locked.begin(), locked.end(), original.line_of(span));
    };
    // A locked line means little if what it reads may start out differently.
    std::set<std::string> kept_names = work;
    for (const lang::Thread& thread : original.threads) {
        for (const lang::Op& op : thread.code.ops) {
            if (reads_memory(op.code) && is_on_locked_line(op.span))
                kept_names.insert(original.variable(op.target.variable).name);
        }
    }
    for (const lang::Variable& variable : original.variables) {
        const bool is_locked = is_on_locked_line(variable.span);
        if (!is_locked && !kept_names.contains(variable.name)) continue;
        const std::optional<VariableId> kept = repaired.find_variable(variable.name);
        if (!kept)
            throw RuleBroken(fmt::format("{} is gone. It must stay, as a shared variable.",
                                         code_span(variable.name)));
        const lang::Variable& now = repaired.variable(*kept);
        const bool same_kind =
            now.discipline == variable.discipline && now.qualifiers == variable.qualifiers;
        if (now.type != variable.type || now.initial != variable.initial ||
            (is_locked && !same_kind)) {
            throw RuleBroken(
                fmt::format("The declaration of {} must stay as it was.", code_span(variable.name)),
                now.span);
        }
    }
}

void check_constructs(const lang::Program& original, const lang::Program& repaired,
                      const std::vector<std::string>& allowed) {
    const auto already_used = lang::constructs_in(original);
    for (const auto& [name, span] : lang::constructs_in(repaired)) {
        if (already_used.contains(name) ||
            std::find(allowed.begin(), allowed.end(), name) != allowed.end())
            continue;
        std::vector<std::string> names;
        names.reserve(allowed.size());
        for (const std::string& other : allowed) names.push_back(code_span(other));
        throw RuleBroken(
            fmt::format("{} is not allowed here. {}", code_span(name),
                        names.empty() ? "Use what the program already has."
                                      : "You may bring in " + lang::listed(names) + "."),
            span);
    }
}

/// Empty if the thread cannot get to its end alone.
std::optional<vm::State> run_alone(const vm::Machine& machine, ThreadId thread) {
    constexpr std::size_t kMostWork = 20'000;
    vm::State state = machine.initial_state();
    vm::Choices choices;
    for (std::size_t work = 0; work < kMostWork;) {
        machine.list_choices(state, choices);
        std::erase_if(choices.moves, [&](vm::Move move) {
            return move.thread != thread ||
                   (move.kind != vm::MoveKind::Run && move.kind != vm::MoveKind::Flush);
        });
        if (choices.moves.empty()) break;
        const vm::StepResult result = machine.step(state, choices.moves.back());
        if (result.fault && !machine.has_outcome(state, result.fault)) return std::nullopt;
        work += result.work;
    }
    return vm::View(machine, state).finished(thread) ? std::optional(state) : std::nullopt;
}

}  // namespace

void check_structure(const lang::Program& original, const lang::Program& repaired,
                     const level::Challenge& challenge, const std::set<std::string>& work) {
    check_threads(original, repaired);
    check_variables(original, repaired, challenge.locked, work);
    check_properties(original, original.invariants, repaired, repaired.invariants);
    check_properties(original, original.possibles, repaired, repaired.possibles);
    check_properties(original, final_of(original), repaired, final_of(repaired));
    const auto set_up_of = [](const lang::Program& program) {
        return program.set_up ? routine_signature(program, *program.set_up) : "";
    };
    if (set_up_of(original) != set_up_of(repaired)) {
        throw RuleBroken(
            "What `main` sets up is not yours to change. Give a new variable its starting value "
            "where you declare it.",
            repaired.set_up ? std::optional(repaired.set_up->span) : std::nullopt);
    }
    if (challenge.allow) check_constructs(original, repaired, *challenge.allow);
}

void check_solo_runs(const vm::Machine& original, const vm::Machine& repaired,
                     const std::set<std::string>& work) {
    for (const ThreadId thread : original.threads()) {
        const std::optional<vm::State> before = run_alone(original, thread);
        if (!before) continue;
        const std::optional<vm::State> after =
            run_alone(repaired, *repaired.program().find_thread(original.name_of(thread)));
        if (!after) continue;
        for (const std::string& name : work) {
            const VariableId was = *original.program().find_variable(name);
            const VariableId now = *repaired.program().find_variable(name);
            for (std::uint32_t element = 0; element < original.program().variable(was).length();
                 ++element) {
                const vm::Address address = original.layout().address({was, element});
                const Word value = (*after)[repaired.layout().address({now, element})];
                if (value == (*before)[address]) continue;
                throw RuleBroken(
                    fmt::format("That changes the work. Running alone, {} used to leave {} at {}, "
                                "and now leaves it at {}.",
                                thread_name(original, thread), cell_name(original, address),
                                cell_value(original, address, (*before)[address]),
                                cell_value(original, address, value)));
            }
        }
    }
}

}  // namespace interleave::game
