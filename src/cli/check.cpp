#include <fmt/core.h>

#include <algorithm>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/explain.hpp"
#include "game/words.hpp"
#include "lang/plain_text.hpp"

namespace interleave::cli {
namespace {

using level::JsonOut;

constexpr auto kEndingNames =
    std::to_array<std::string_view>({"", "states", "memory", "work", "interrupted", "machine"});
constexpr std::size_t kMostOutcomesPrinted = 100;

std::string possible_text(const lang::Program& program, std::size_t index) {
    return lang::single_line(program.source.text(program.possibles[index].span));
}

void print_json(const vm::Machine& machine, const prover::Report& report) {
    const lang::Program& program = machine.program();
    JsonOut findings = JsonOut::array();
    for (const prover::Finding& finding : report.findings)
        findings.add(level::finding_to_json(program, finding));
    JsonOut outcomes = JsonOut::array();
    for (const auto& entry : report.outcomes)
        outcomes.add(level::outcome_to_json(program, entry.first));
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
    if (!report.complete()) {
        const std::string message = game::unmarked(game::explain_incomplete(machine, report));
        out.set("limit", kEndingNames[index_of(report.ending)]).set("message", message);
        out.set("growing", report.growth ? JsonOut(report.growth->name) : JsonOut());
        fmt::print(stderr, "{}\n", level::printable(message));
    }
    fmt::print("{}\n", out.compact());
}

void print_text(const vm::Machine& machine, const prover::Report& report, bool liveness) {
    const lang::Program& program = machine.program();
    for (const prover::Finding& finding : report.findings) {
        fmt::print("{} ({})\n", game::finding_title(finding.kind), name_of(finding.kind));
        print_replay(game::replay(machine, finding));
        fmt::print("\n");
    }
    if (!report.outcomes.empty())
        fmt::print("{}{}:\n", lang::counted(report.outcomes.size(), "outcome"),
                   report.complete() ? "" : " so far");
    std::size_t printed = 0;
    for (const auto& entry : report.outcomes) {
        if (++printed > kMostOutcomesPrinted) {
            fmt::print("  ... (--json lists them all)\n");
            break;
        }
        fmt::print("  {}\n", game::outcome_text(program, entry.first));
    }
    if (report.outcomes.empty() && report.complete())
        fmt::print("No run finishes, so there are no outcomes.\n");
    for (std::size_t i = 0; i < report.possible.size(); ++i) {
        print_sentence(possible_text(program, i) +
                       (report.possible[i]
                            ? " holds."
                            : (report.complete() ? " never holds." : " was not seen to hold.")));
    }
    if (!report.complete())
        return print_sentence(game::explain_incomplete(machine, report) +
                              " What was not found may still be possible.");
    fmt::print("Every schedule was tried ({}): {}{}.\n", lang::counted(report.states, "state"),
               report.findings.empty()
                   ? "no findings"
                   : lang::counted(report.findings.size(), "kind") + " of finding",
               liveness ? "" : "; livelock and starvation were not looked for");
}

}  // namespace

Exit run_check(const CheckArguments& arguments) {
    const level::Level level = load(arguments.level);
    const vm::Machine machine = level.compile();
    const Interrupt interrupt;
    ProgressLine progress;
    prover::Request request;
    request.liveness = !arguments.safety;
    request.races = arguments.races || asks_for_races(level);
    request.plain = arguments.plain;
    request.limits.stop = interrupt.token();
    if (arguments.max_states)
        request.limits.max_states =
            std::min<std::uint64_t>(*arguments.max_states, request.limits.max_states);
    if (arguments.max_mebibytes)
        request.limits.max_bytes = *arguments.max_mebibytes * prover::kMebibyte;
    request.limits.on_progress = [&](const prover::SearchProgress& so_far) {
        progress.show(fmt::format("searching: {}, {} MiB (Ctrl+C stops)",
                                  lang::counted(so_far.states, "state"),
                                  so_far.bytes / prover::kMebibyte));
    };
    const prover::Report report = prover::check(machine, request);
    progress.clear();
    if (arguments.json) {
        print_json(machine, report);
    } else {
        print_text(machine, report, request.liveness);
    }
    if (!report.findings.empty()) return Exit::Findings;
    if (!report.complete()) return Exit::LimitReached;
    return std::find(report.possible.begin(), report.possible.end(), false) == report.possible.end()
               ? Exit::Fine
               : Exit::Findings;
}

}  // namespace interleave::cli
