#include "native/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string_view>
#include <thread>
#include <utility>

#include "lang/text/plain_text.hpp"

namespace interleave::native {
namespace {

using vm::MemoryModel;

/// Rows for what was not seen stop here; the rest would only bury the ones that were.
constexpr std::size_t kMostUnseenOutcomes = 200;
/// A step of a C program can copy megabytes, so a limit on work alone does not bound the wait.
constexpr Seconds kLongestDynamicSearch{1.5};

prover::Report search(const vm::Machine& machine, prover::Request request) {
    if (!machine.is_dynamic()) return prover::check(machine, request);
    std::stop_source cut_short;
    const std::stop_token asked = std::exchange(request.limits.stop, cut_short.get_token());
    const std::stop_callback pass_on(asked, [&] { cut_short.request_stop(); });
    const std::jthread timer([&](const std::stop_token& done) {
        (void)sync::Event().wait({kLongestDynamicSearch, done});
        cut_short.request_stop();
    });
    return prover::check(machine, request);
}

/// Real threads number their blocks differently, so the model may have it under another address.
bool shows_address(const vm::Outcome& outcome) {
    constexpr std::string_view kPrintedTag = "0x5a";
    return std::ranges::any_of(outcome, lang::is_pointer) ||
           std::search(outcome.begin(), outcome.end(), kPrintedTag.begin(), kPrintedTag.end()) !=
               outcome.end();
}

void explain(ComparisonRow& row, const ModelVerdicts& verdicts) {
    row.stronger_models_rule_it_out = !shows_address(row.outcome);
    for (std::size_t model = 0; model < verdicts.reports.size(); ++model) {
        const std::optional<prover::Report>& report = verdicts.reports[model];
        // What this CPU did is not put down to a model that it does not follow, just because the
        // search of its own was cut short.
        if (row.count > 0 && !row.stronger_models_rule_it_out && hardware_model() &&
            id_at<MemoryModel>(model) > hardware_model())
            return;
        if (report && row.finding && report->find(*row.finding) != nullptr) {
            row.witness = *report->find(*row.finding);
        } else if (report && !row.finding && report->outcomes.contains(row.outcome)) {
            row.witness.schedule = report->outcomes.at(row.outcome);
        } else {
            row.stronger_models_rule_it_out = row.stronger_models_rule_it_out && report &&
                                              report->complete() && !report->buffer_limit &&
                                              !report->samples_chance;
            continue;
        }
        row.explained_by = id_at<MemoryModel>(model);
        return;
    }
}

}  // namespace

std::optional<MemoryModel> hardware_model() {
#if defined(__x86_64__) || defined(__i386__)
    return MemoryModel::Tso;
#else
    return std::nullopt;
#endif
}

prover::Limits comparison_limits(std::stop_token stop) {
    prover::Limits limits;
    limits.max_states = 1'000'000;
    limits.max_bytes = 400 * prover::kMebibyte;
    limits.max_work = 50'000'000;
    limits.stop = std::move(stop);
    return limits;
}

void prove_models(const vm::Machine& machine, const Tally& tally, const prover::Limits& limits,
                  ModelVerdicts& verdicts) {
    const auto prove = [&](MemoryModel model) {
        std::optional<prover::Report>& report = verdicts.reports[index_of(model)];
        if (report || limits.stop.stop_requested()) return;
        prover::Request request;
        request.outcome_schedules = true;
        request.limits = limits;
        report = search(machine.with_memory(model), request);
        if (report->ending == prover::Ending::Interrupted && limits.stop.stop_requested())
            report.reset();
    };
    prove(MemoryModel::Sc);
    // Store buffers only add states, and a C program that is too large without them has far more.
    const std::optional<prover::Report>& sc = verdicts.reports.front();
    if (machine.is_dynamic() && machine.options().memory == MemoryModel::Sc && sc &&
        !sc->complete())
        return;
    prove(MemoryModel::Tso);
    const std::vector<ComparisonRow> rows = compare(tally, verdicts);
    if (machine.options().memory == MemoryModel::Pso ||
        std::any_of(rows.begin(), rows.end(),
                    [](const ComparisonRow& row) { return !row.explained_by; })) {
        prove(MemoryModel::Pso);
    }
}

std::vector<ComparisonRow> compare(const Tally& tally, const ModelVerdicts& verdicts) {
    std::map<vm::FindingKind, std::uint64_t> findings = tally.findings;
    std::map<vm::Outcome, std::uint64_t> outcomes = tally.outcomes;
    for (const std::optional<prover::Report>& report : verdicts.reports) {
        if (!report) continue;
        for (const prover::Finding& finding : report->findings) findings.try_emplace(finding.kind);
        for (const auto& entry : report->outcomes) {
            if (outcomes.size() < tally.outcomes.size() + kMostUnseenOutcomes)
                outcomes.try_emplace(entry.first);
        }
    }
    std::vector<ComparisonRow> rows;
    rows.reserve(findings.size() + outcomes.size());
    for (const auto& [kind, count] : findings) rows.push_back({kind, {}, count, {}, false, {}});
    for (const auto& [outcome, count] : outcomes)
        rows.push_back({std::nullopt, outcome, count, {}, false, {}});
    for (ComparisonRow& row : rows) explain(row, verdicts);
    std::stable_sort(
        rows.begin() + static_cast<std::ptrdiff_t>(findings.size()), rows.end(),
        [](const ComparisonRow& a, const ComparisonRow& b) { return a.count > b.count; });
    return rows;
}

std::string verdict_text(const ComparisonRow& row, const Tally& tally,
                         const ModelVerdicts& verdicts) {
    if (!row.explained_by) {
        if (!verdicts.reports.front()) return "the model has not been searched";
        if (shows_address(row.outcome)) return "not compared, as it shows an address";
        if (verdicts.reports.front()->samples_chance)
            return "not found in the model, which tries only a few values of rand()";
        const std::optional<prover::Report>& tso = verdicts.reports[index_of(MemoryModel::Tso)];
        if (tso && tso->complete() && tso->buffer_limit)
            return fmt::format("not found with store buffers of {}; this CPU's may be larger",
                               *tso->buffer_limit);
        return row.stronger_models_rule_it_out
                   ? "none of the three memory models allows this"
                   : "not found in the model, whose search was incomplete";
    }
    const std::string unseen =
        row.finding == vm::FindingKind::Starvation
            ? "no finite run can show it"
            : fmt::format("not seen in {}", lang::counted(tally.trials, "trial"));
    if (row.explained_by == MemoryModel::Sc)
        return row.count > 0 ? "possible, and seen" : "possible, but " + unseen;
    const char* model = row.explained_by == MemoryModel::Tso ? "store buffers (TSO)"
                                                             : "stores passing each other (PSO)";
    if (row.count == 0) {
        const bool beyond_this_cpu = hardware_model() && row.explained_by > hardware_model();
        return fmt::format("possible with {}, but {}", model,
                           beyond_this_cpu ? "this CPU keeps stores in order" : unseen);
    }
    return fmt::format("{} under sequential consistency; explained by {}",
                       row.stronger_models_rule_it_out ? "impossible" : "not found", model);
}

}  // namespace interleave::native
