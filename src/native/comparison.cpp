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
/// One step can copy megabytes, so a limit on work alone does not bound the wait.
constexpr Seconds kLongestSearch{1.5};

/// Empty if it was asked to stop.
std::optional<prover::Report> search(const vm::Machine& machine, const prover::Limits& limits) {
    prover::Request request;
    request.outcome_schedules = true;
    request.limits = limits;
    std::stop_source cut_short;
    request.limits.stop = cut_short.get_token();
    const std::stop_callback pass_on(limits.stop, [&] { cut_short.request_stop(); });
    const std::jthread timer([&](const std::stop_token& done) {
        (void)sync::Event().wait({kLongestSearch, done});
        cut_short.request_stop();
    });
    prover::Report report = prover::check(machine, request);
    if (report.ending == prover::Ending::Interrupted && limits.stop.stop_requested())
        return std::nullopt;
    return report;
}

bool explains_all(const Tally& tally, const ModelVerdicts& verdicts) {
    return std::ranges::all_of(compare(tally, verdicts), [](const ComparisonRow& row) {
        return row.explained_by.has_value();
    });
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

std::optional<std::uint32_t> ModelVerdicts::buffer_limit() const {
    for (const std::optional<prover::Report>& report : reports) {
        if (report && report->buffer_limit) return report->buffer_limit;
    }
    return std::nullopt;
}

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
    bool has_enough = false;
    for (std::size_t i = 0; i < verdicts.reports.size() && !limits.stop.stop_requested(); ++i) {
        const auto model = id_at<MemoryModel>(i);
        const bool is_asked_for = model <= machine.options().memory;
        if (!is_asked_for && has_enough && explains_all(tally, verdicts)) return;
        std::optional<prover::Report>& report = verdicts.reports[i];
        if (!report) report = search(machine.with_memory(model), limits);
        if (!report) return;
        // A weaker model only adds states, so its search would run out of time too.
        if (model >= machine.options().memory && report->ending == prover::Ending::Interrupted)
            return;
        has_enough = rules_of(model).delays_stores() || !report->complete();
    }
}

ModelVerdicts prove_models_if_quick(const vm::Machine& machine, std::stop_token stop,
                                    ModelVerdicts known) {
    constexpr std::uint64_t kShare = 50;
    prover::Limits limits = comparison_limits(std::move(stop));
    limits.max_states /= kShare;
    limits.max_bytes /= kShare;
    limits.max_work /= kShare;
    ModelVerdicts tried = known;
    prove_models(machine, {}, limits, tried);
    for (std::size_t i = 0; i < tried.reports.size(); ++i) {
        if (tried.reports[i] && tried.reports[i]->complete())
            known.reports[i] = std::move(tried.reports[i]);
    }
    return known;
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
        const auto is_bounded = [](const std::optional<prover::Report>& report) {
            return report && report->complete() && report->buffer_limit;
        };
        if (std::ranges::any_of(verdicts.reports, is_bounded))
            return fmt::format("not found with store buffers of {}; this CPU's may be larger",
                               *verdicts.buffer_limit());
        return row.stronger_models_rule_it_out
                   ? "no memory model here allows this"
                   : "not found in the model, whose search was incomplete";
    }
    const std::string unseen =
        row.finding == vm::FindingKind::Starvation
            ? "no finite run can show it"
            : fmt::format("not seen in {}", lang::counted(tally.trials, "trial"));
    if (!row.needs_a_liberty())
        return row.count > 0 ? "possible, and seen" : "possible, but " + unseen;
    const vm::ModelWords& model = rules_of(*row.explained_by).words();
    if (row.count == 0) {
        const bool beyond_this_cpu = hardware_model() && row.explained_by > hardware_model();
        return fmt::format("possible with {}, but {}", model.phrase,
                           beyond_this_cpu ? fmt::format("this CPU {}", model.restraint) : unseen);
    }
    return fmt::format("{} under {}; explained by {}",
                       row.stronger_models_rule_it_out ? "impossible" : "not found",
                       rules_of(MemoryModel{}).words().phrase, model.phrase);
}

}  // namespace interleave::native
