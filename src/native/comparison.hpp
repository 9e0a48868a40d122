#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "native/trials.hpp"
#include "prover/check.hpp"

namespace interleave::native {

/// What the prover says of a program under each memory model, strongest first.
struct ModelVerdicts {
    std::array<std::optional<prover::Report>, vm::kMemoryModelCount> reports;

    /// The size of a store buffer that filled, under the strongest model in which one did.
    [[nodiscard]] std::optional<std::uint32_t> buffer_limit() const;
};

/// The weakest model that this CPU keeps to, if it keeps to one of ours.
[[nodiscard]] std::optional<vm::MemoryModel> hardware_model();

/// Modest, so that a large program does not hold up the results of its trials.
[[nodiscard]] prover::Limits comparison_limits(std::stop_token stop);

/// Proves the program under each model in turn, as far as the first that delays stores and the
/// level's own; further if `tally` holds something unexplained. Keeps the reports that `verdicts`
/// already has.
void prove_models(const vm::Machine& machine, const Tally& tally, const prover::Limits& limits,
                  ModelVerdicts& verdicts);

/// Adds to `known` only the reports that a moment is enough to complete.
[[nodiscard]] ModelVerdicts prove_models_if_quick(const vm::Machine& machine, std::stop_token stop,
                                                  ModelVerdicts known);

/// An outcome or a finding: how often it really happened, and what the model makes of it.
struct ComparisonRow {
    std::optional<vm::FindingKind> finding;
    vm::Outcome outcome;
    std::uint64_t count = 0;
    /// The strongest model found to allow it.
    std::optional<vm::MemoryModel> explained_by;
    /// The searches of all stronger models were complete, so it is truly impossible under them.
    bool stronger_models_rule_it_out = false;
    /// A way to it, under `explained_by`.
    prover::Finding witness;

    /// It is explained, but only by delaying a store.
    [[nodiscard]] bool needs_a_liberty() const {
        return explained_by && rules_of(*explained_by).delays_stores();
    }
};

/// Findings first; then what was seen, most often first; then what is possible but was not seen.
[[nodiscard]] std::vector<ComparisonRow> compare(const Tally& tally, const ModelVerdicts& verdicts);

/// The model's verdict on a row, in a phrase.
[[nodiscard]] std::string verdict_text(const ComparisonRow& row, const Tally& tally,
                                       const ModelVerdicts& verdicts);

}  // namespace interleave::native
