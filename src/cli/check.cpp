#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/compile.hpp"
#include "lang/program/value_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::cli {
namespace {

using io::JsonOut;

constexpr auto kEndingNames = std::to_array<std::string_view>(
    {"", "states", "memory", "work", "interrupted", "machine", "first"});
constexpr std::size_t kMostOutcomesPrinted = 100;
constexpr std::uint64_t kQuickWork = 20'000'000;

JsonOut note_to_json(const lang::Program& program, lang::Span span, const std::string& message) {
    JsonOut entry = JsonOut::object();
    entry.set("line", program.line_of(span)).set("message", message);
    if (const std::string_view file = program.source.position_of(span.begin).file; !file.empty())
        entry.set("file", file);
    return entry;
}

std::vector<lang::Warning> all_warnings(const vm::Machine& machine, const prover::Report& report) {
    std::vector<lang::Warning> warnings = game::warnings_for(machine);
    std::ranges::move(game::warnings_from(machine, report), std::back_inserter(warnings));
    return warnings;
}

std::string possible_text(const lang::Program& program, std::size_t index) {
    return lang::single_line(program.source.text(program.possibles[index].span));
}

JsonOut answers_to_json(const vm::Machine& machine, const prover::Report& report,
                        const std::vector<game::Answer>& answers) {
    const auto holds = [](const game::Answer& answer) {
        return answer.holds ? JsonOut(*answer.holds) : JsonOut();
    };
    JsonOut waiting = JsonOut::object();
    waiting.set("holds", holds(answers[2]));
    const std::optional<prover::Overtaking>& overtaking = report.overtaking;
    waiting.set("bound", overtaking && overtaking->bound
                             ? JsonOut(std::uint64_t{*overtaking->bound})
                             : JsonOut());
    if (overtaking && overtaking->waiter) {
        JsonOut trace = JsonOut::object();
        level::set_trace(trace, machine, overtaking->trace());
        waiting.set("thread", machine.name_of(*overtaking->waiter))
            .set("waits_after", std::uint64_t{overtaking->way.size() + overtaking->lap.size()})
            .set("trace", std::move(trace));
    }
    JsonOut out = JsonOut::object();
    out.set("mutual_exclusion", holds(answers[0]))
        .set("progress", holds(answers[1]))
        .set("bounded_waiting", std::move(waiting));
    return out;
}

void print_json(const vm::Machine& machine, const prover::Request& request,
                const prover::Report& report) {
    const lang::Program& program = machine.program();
    JsonOut findings = JsonOut::array();
    for (const prover::Finding& finding : report.findings)
        findings.add(level::finding_to_json(machine, finding));
    JsonOut outcomes = JsonOut::array();
    std::set<std::string> listed;
    std::set<std::string> outputs;
    std::set<int> exit_codes;
    for (const auto& entry : report.outcomes) {
        JsonOut outcome = level::outcome_to_json(program, entry.first);
        const std::optional<vm::Output> output = vm::output_of(program, entry.first);
        if (!output || listed.insert(outcome.compact()).second) outcomes.add(std::move(outcome));
        if (!output) continue;
        outputs.insert(output->text);
        exit_codes.insert(output->exit_code);
    }
    JsonOut possibles = JsonOut::array();
    for (std::size_t i = 0; i < report.possible.size(); ++i) {
        JsonOut entry = JsonOut::object();
        entry.set("line", program.line_of(program.possibles[i].span))
            .set("text", possible_text(program, i));
        entry.set("holds", report.possible[i] || report.complete()
                               ? JsonOut(bool{report.possible[i]})
                               : JsonOut());
        possibles.add(std::move(entry));
    }
    JsonOut out = JsonOut::object();
    out.set("complete", report.complete()).set("states", std::uint64_t{report.states});
    out.set("findings", std::move(findings))
        .set("outcomes", std::move(outcomes))
        .set("possible", std::move(possibles));
    JsonOut warnings = JsonOut::array();
    for (const lang::Warning& warning : all_warnings(machine, report))
        warnings.add(note_to_json(program, warning.span, warning.message));
    JsonOut assumptions = JsonOut::array();
    for (const lang::Assumption& assumption : game::assumptions_of(machine, report))
        assumptions.add(note_to_json(program, assumption.span, game::unmarked(assumption.text)));
    out.set("warnings", std::move(warnings)).set("assumptions", std::move(assumptions));
    if (machine.options().keeps_output) {
        out.set("outputs", JsonOut::array_of(std::vector(outputs.begin(), outputs.end())))
            .set("exit_codes",
                 JsonOut::array_of(std::vector(exit_codes.begin(), exit_codes.end())));
    }
    if (report.samples_chance) out.set("samples_rand", true);
    if (report.buffer_limit) out.set("buffer_limit", std::uint64_t{*report.buffer_limit});
    if (const auto answers = game::textbook_answers(machine, request, report); !answers.empty())
        out.set("questions", answers_to_json(machine, report, answers));
    if (!report.complete()) {
        const std::string message = game::unmarked(game::explain_incomplete(machine, report));
        out.set("limit", kEndingNames[index_of(report.ending)]).set("message", message);
        out.set("growing", report.growth ? JsonOut(report.growth->name) : JsonOut());
        fmt::print(stderr, "{}\n", io::printable(message));
    }
    fmt::print("{}\n", out.compact());
}

void print_warnings(const level::Level& level, const vm::Machine& machine,
                    const std::vector<lang::Warning>& warnings) {
    std::fflush(stdout);
    for (const lang::Warning& warning : warnings) {
        io::Diagnostic diagnostic = level::locate_in_code(
            level,
            lang::placed_in_its_file({warning.span, warning.message}, machine.program().source));
        diagnostic.severity = io::Severity::Warning;
        fmt::print(stderr, "{}", diagnostic.format());
    }
}

void print_answers(const vm::Machine& machine, const prover::Request& request,
                   const prover::Report& report) {
    for (const game::Answer& answer : game::textbook_answers(machine, request, report))
        print_sentence(fmt::format("{}: {}", answer.question, answer.text));
    const std::optional<prover::Overtaking>& overtaking = report.overtaking;
    if (!overtaking || overtaking->bound == 0) return;
    const prover::Finding trace = overtaking->trace();
    print_steps(game::replay(machine, trace).run,
                {{overtaking->way.size() + overtaking->lap.size(),
                  machine.name_of(*overtaking->waiter) + " has had to wait:"},
                 {trace.schedule.size(), "and then, any number of times:"}});
}

void print_finding(const vm::Machine& machine, const prover::Finding& finding) {
    fmt::print("{} ({})\n", game::finding_title(finding.kind), name_of(finding.kind));
    print_replay(game::replay(machine, finding));
    if (finding.has_spurious_wakeup()) print_sentence(game::spurious_wakeup_text(finding));
    fmt::print("\n");
    std::fflush(stdout);
}

/// What is left for the search's own tables, of a limit on the whole process.
std::size_t room_for_search(std::size_t bytes) {
    constexpr std::size_t kProcess = 16 * prover::kMebibyte;
    return bytes - std::min(bytes / 2, kProcess) - bytes / 16;
}

void print_text(const vm::Machine& machine, const prover::Request& request,
                const prover::Report& report) {
    const lang::Program& program = machine.program();
    if (!report.outcomes.empty())
        fmt::print("{}{}:\n", lang::counted(report.outcomes.size(), "outcome"),
                   report.complete() ? "" : " so far");
    std::size_t printed = 0;
    for (const auto& entry : report.outcomes) {
        if (++printed > kMostOutcomesPrinted) {
            fmt::print("  ... (--json lists them all)\n");
            break;
        }
        fmt::print("  {}\n", io::printable(game::outcome_text(program, entry.first)));
    }
    if (report.outcomes.empty() && report.complete())
        fmt::print("No run finishes, so there are no outcomes.\n");
    for (std::size_t i = 0; i < report.possible.size(); ++i) {
        print_sentence(possible_text(program, i) +
                       (report.possible[i]
                            ? " holds."
                            : (report.complete() ? " never holds." : " was not seen to hold.")));
    }
    print_answers(machine, request, report);
    if (!report.complete())
        return print_sentence(game::explain_incomplete(machine, report) +
                              " What was not found may still be possible.");
    print_sentence(game::coverage_text(program, request));
    const std::size_t warnings = all_warnings(machine, report).size();
    fmt::print(
        "Every schedule was tried{} ({}): {}{}{}.\n", game::proviso_of(report),
        lang::counted(report.states, "state"),
        report.findings.empty() ? "no findings"
                                : lang::counted(report.findings.size(), "kind") + " of finding",
        request.liveness ? "" : "; livelock and starvation were not looked for",
        warnings == 0 ? "" : ", but see the " + lang::counted(warnings, "warning") + " above");
}

}  // namespace

Exit run_check(const CheckArguments& arguments) {
    const level::Level level = load(arguments.level);
    const vm::Machine machine = machine_of(level);
    if (!arguments.json) print_warnings(level, machine, game::warnings_for(machine));
    const Interrupt interrupt;
    ProgressLine progress;
    prover::Request request;
    request.liveness = !arguments.safety;
    request.races = arguments.races.value_or(asks_for_races(level, machine));
    request.gives_up_on_long_loops = !arguments.max_states && !arguments.max_mebibytes;
    request.plain = arguments.plain;
    request.overtaking = true;
    request.limits.stop = interrupt.token();
    if (arguments.max_states)
        request.limits.max_states =
            std::min<std::uint64_t>(*arguments.max_states, request.limits.max_states);
    request.limits.max_bytes =
        room_for_search(arguments.max_mebibytes ? *arguments.max_mebibytes * prover::kMebibyte
                                                : request.limits.max_bytes);
    if (arguments.quick) request.limits.max_work = kQuickWork;
    if (arguments.first) {
        request.stops_at = vm::FindingSet::standard();
        request.stops_at.add(vm::FindingKind::DataRace);
    }
    request.on_finding = [&](const prover::Finding& finding) {
        if (arguments.json) return;
        progress.clear();
        print_finding(machine, finding);
    };
    request.limits.on_progress = [&](const prover::SearchProgress& so_far) {
        progress.show(fmt::format("searching: {}, {} MiB (Ctrl+C stops)",
                                  lang::counted(so_far.states, "state"),
                                  so_far.bytes / prover::kMebibyte));
    };
    const prover::Report report = prover::check(machine, request);
    progress.clear();
    if (arguments.json) {
        print_json(machine, request, report);
    } else {
        print_warnings(level, machine, game::warnings_from(machine, report));
        print_text(machine, request, report);
        if (const std::string assumed = game::assumptions_text(machine, report); !assumed.empty())
            print_sentence(assumed);
    }
    if (!report.findings.empty()) return Exit::Findings;
    if (!report.complete()) return Exit::LimitReached;
    return std::find(report.possible.begin(), report.possible.end(), false) == report.possible.end()
               ? Exit::Fine
               : Exit::Findings;
}

}  // namespace interleave::cli
