#include "game/words/verdict_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <utility>

#include "game/words/finding_text.hpp"
#include "game/words/memory_text.hpp"
#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "vm/library/chance.hpp"

namespace interleave::game {
namespace {

using vm::FindingKind;

Answer absence_of(std::string_view question, vm::FindingSet kinds, bool looked_everywhere,
                  const prover::Report& report) {
    std::vector<std::string> found;
    for (const FindingKind kind : (report.kinds() & kinds).kinds())
        found.emplace_back(finding_noun(kind));
    if (!found.empty())
        return {
            question, false,
            kinds.kinds().size() == 1 ? "fails." : "fails, by " + lang::listed(found, "and") + "."};
    if (!looked_everywhere) return {question, std::nullopt, "not decided."};
    return {question, true, "holds."};
}

Answer bounded_waiting(const vm::Machine& machine,
                       const std::optional<prover::Overtaking>& overtaking) {
    constexpr std::string_view kQuestion = "Bounded waiting";
    if (!overtaking) return {kQuestion, std::nullopt, "not decided."};
    if (!overtaking->waiter)
        return {kQuestion, true, "holds: no thread ever has to wait on its way in."};
    if (!overtaking->bound)
        return {
            kQuestion, false,
            fmt::format(
                "fails: after {} has had to wait, others can enter before it any number of times.",
                thread_name(machine, *overtaking->waiter))};
    const std::size_t bound = *overtaking->bound;
    return {kQuestion, true,
            fmt::format("holds, with a bound of {}: once a thread has had to wait, {}.", bound,
                        bound == 0 ? "no other enters before it"
                                   : "others enter before it at most " +
                                         (bound == 1 ? "once" : lang::counted(bound, "time")))};
}

std::string what_to_shrink(const vm::Machine& machine, const prover::Bottleneck& bottleneck) {
    const lang::Program& program = machine.program();
    std::vector<std::string> cures;
    if (!bottleneck.threads.empty()) {
        const lang::Thread& thread = program.thread(bottleneck.threads.front());
        cures.push_back(
            fmt::format("run fewer than {} threads of {} ({})", bottleneck.threads.size(),
                        code_span(thread.name.substr(0, thread.name.find_first_of("[#"))),
                        program.line_text(thread.code.span)));
    }
    if (const std::optional<lang::CountedLoop>& loop = bottleneck.loop) {
        cures.push_back(fmt::format(
            "have the loop at {} on {} go round fewer than {} times{}",
            source_quote(machine, loop->span), program.line_text(loop->span), bottleneck.rounds,
            loop->name.empty() ? "" : ", by way of " + code_span(loop->name)));
    }
    if (cures.empty()) return "Fewer threads or rounds would make it smaller.";
    return "To make it smaller, " + cures.front() +
           (cures.size() > 1 ? ", or " + cures.back() : "") + ".";
}

}  // namespace

std::string explain_incomplete(const vm::Machine& machine, const prover::Report& report) {
    using prover::Ending;
    if (report.complete()) return "";
    if (report.ending == Ending::MachineLimit)
        return "The search is incomplete. " + explain_machine_limit(machine, report.machine_limit);
    if (report.ending == Ending::FirstFinding)
        return "The search is incomplete: it stopped at the first finding, as asked.";
    const char* reason = "it was stopped";
    if (report.ending == Ending::StateLimit) reason = "it reached its limit on states";
    if (report.ending == Ending::MemoryLimit) reason = "it reached its limit on memory";
    if (report.ending == Ending::WorkLimit) reason = "it reached its limit on work";
    std::string text = fmt::format("The search is incomplete: {} after {}.", reason,
                                   lang::counted(report.states, "state"));
    if (report.long_loop) {
        text += " " + explain_long_loop(machine.program(), *report.long_loop);
    } else if (report.growth && report.growth->unbalanced) {
        const lang::Span lock = *report.growth->unbalanced;
        text += fmt::format(
            " {} on line {} has no unlock to match it, so the count of {} keeps growing, and no "
            "search can finish.",
            source_quote(machine, lock), machine.program().line_of(lock),
            code_span(report.growth->name));
    } else if (report.growth) {
        text += fmt::format(" {} keeps growing, so no search can finish: limit the rounds.",
                            code_span(report.growth->name));
    } else if (report.ending != Ending::Interrupted) {
        text += " " + what_to_shrink(machine, report.bottleneck);
    }
    return text;
}

std::string proviso_of(const prover::Report& report) {
    std::vector<std::string> bounds;
    if (report.buffer_limit)
        bounds.push_back(fmt::format("store buffers of {}", *report.buffer_limit));
    if (report.samples_chance)
        bounds.push_back(
            fmt::format("only {} of the values that rand() could give", vm::chance::kSamples));
    return bounds.empty() ? "" : ", with " + lang::listed(bounds);
}

std::string coverage_text(const lang::Program& program, const prover::Request& request) {
    std::vector<std::string> sought;
    std::vector<std::string> unsought;
    const auto add = [&](bool is_sought, const char* what, const char* why_not) {
        is_sought ? sought.emplace_back(what) : unsought.emplace_back(std::string(what) + why_not);
    };
    // C has no way to mark one.
    if (program.dialect != lang::Dialect::C)
        add(program.has_sections(), "breaches of mutual exclusion", " (no section is marked)");
    add(program.has_assertions(), "failed assertions", " (there are none)");
    add(true, "run-time errors", "");
    add(true, "deadlock", "");
    add(request.liveness, "livelock", "");
    add(request.liveness, "starvation", "");
    add(request.races, "data races", "");
    return "Looked for " + lang::listed(sought) +
           (unsought.empty() ? "." : "; not for " + lang::listed(unsought, "or") + ".");
}

std::vector<lang::Warning> warnings_for(const vm::Machine& machine) {
    std::vector<lang::Warning> warnings = machine.program().warnings;
    const std::vector<lang::Thread>& threads = machine.program().threads;
    const auto ranked =
        std::find_if(threads.begin(), threads.end(),
                     [](const lang::Thread& thread) { return thread.priority.has_value(); });
    if (ranked != threads.end() && !machine.has_priorities())
        warnings.push_back({ranked->code.span,
                            "priorities count only on one core or with cooperative threads, so "
                            "here they change nothing"});
    return warnings;
}

std::string spurious_wakeup_text(const prover::Finding& finding) {
    return fmt::format(
        "This {} a spurious wake-up: a wait may end with no signal, so test its condition again in "
        "a `while`.",
        finding.needs_spurious_wakeup ? "needs" : "run has");
}

std::vector<lang::Warning> warnings_from(const vm::Machine& machine, const prover::Report& report) {
    const prover::Cautions& cautions = report.cautions;
    std::vector<lang::Warning> warnings;
    for (const auto& [place, op] : cautions.overflows) {
        const bool shifts = op->operation == lang::Operator::ShiftLeft ||
                            op->operation == lang::Operator::ShiftRight;
        warnings.push_back({op->span, shifts ? "this can shift by a count that its type does not "
                                               "allow, which C leaves undefined"
                                             : "this can overflow its signed type, which C leaves "
                                               "undefined; here it wraps round"});
    }
    // That says more of the same threads.
    if (report.find(FindingKind::Deadlock) != nullptr) return warnings;
    const auto names = [&](vm::ThreadSet threads) {
        return unmarked(thread_names(machine, threads));
    };
    const lang::Routine& main = machine.program().threads.front().code;
    const lang::Span end =
        cautions.early_return != nullptr ? cautions.early_return->span : main.span;
    if (const vm::ThreadSet cut = cautions.cut_short - cautions.left_waiting; !cut.empty()) {
        warnings.push_back(
            {end, fmt::format("main can return while {} {} not finished, which ends the program; "
                              "pthread_join waits for a thread",
                              names(cut), cut.size() == 1 ? "has" : "have")});
    }
    if (!cautions.left_waiting.empty()) {
        warnings.push_back(
            {end, fmt::format("{} can be left waiting for ever, once main has nothing more to do",
                              names(cautions.left_waiting))});
    }
    return warnings;
}

std::vector<lang::Assumption> assumptions_of(const vm::Machine& machine,
                                             const prover::Report& report) {
    const lang::Program& program = machine.program();
    std::vector<lang::Assumption> all = program.assumptions;
    const auto add_at = [&](std::string text, const auto& fits) {
        for (const lang::Thread& thread : program.threads) {
            const auto op = std::ranges::find_if(thread.code.ops, fits);
            if (op != thread.code.ops.end()) return all.push_back({op->span, std::move(text)});
        }
    };
    if (program.strictness.has_posix_objects && !machine.options().spurious_wakeups)
        add_at("no wait ends by a spurious wake-up",
               [](const lang::Op& op) { return waits_on_condition(op.code); });
    if (program.strictness.counts_on_luck && report.samples_chance) {
        add_at(
            fmt::format("{} values of `rand` stand for all, and no livelock goes on drawing them",
                        vm::chance::kSamples),
            [](const lang::Op& op) {
                return op.code == lang::OpCode::Pick &&
                       (op.a.in_frame() || vm::chance::is_sampled(op.a.value));
            });
    }
    return all;
}

std::string assumptions_text(const vm::Machine& machine, const prover::Report& report,
                             std::string_view lead) {
    std::vector<std::string> parts;
    for (const lang::Assumption& each : assumptions_of(machine, report))
        parts.push_back(
            fmt::format("that {} ({})", each.text, machine.program().line_text(each.span)));
    if (parts.size() > 1) parts.back().insert(0, "and ");
    return parts.empty() ? "" : fmt::format("{}This assumes {}.", lead, fmt::join(parts, "; "));
}

std::vector<Answer> textbook_answers(const vm::Machine& machine, const prover::Request& request,
                                     const prover::Report& report) {
    if (!machine.program().has_sections()) return {};
    return {
        absence_of("Mutual exclusion", {FindingKind::MutualExclusion}, report.complete(), report),
        absence_of("Progress", {FindingKind::Deadlock, FindingKind::Livelock},
                   report.complete() && request.liveness, report),
        bounded_waiting(machine, report.overtaking)};
}

}  // namespace interleave::game
