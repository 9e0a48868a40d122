#include "game/words/processor_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using native::ComparisonRow;

std::string_view liberty_of(vm::MemoryModel model) {
    return rules_of(model).words().liberty;
}

std::string times(std::uint64_t count) {
    return count == 1 ? "**once**" : "**" + lang::counted(count, "time") + "**";
}

std::string seconds_of(const native::Tally& tally) {
    const double seconds = tally.elapsed.count();
    return seconds < 1 ? "under a second"
                       : lang::counted(static_cast<std::uint64_t>(std::lround(seconds)), "second");
}

std::string effort_of(const native::Tally& tally) {
    return tally.threads.empty() ? fmt::format("{} in {}", times(tally.trials), seconds_of(tally))
                                 : "for " + seconds_of(tally);
}

std::string followed_news(const RealThreadLab& lab) {
    if (!lab.followed()) return "";
    return fmt::format(
        "Real threads on your processor just took the same {}, and {}.",
        lang::counted(lab.followed()->steps, "step"),
        lab.followed()->matches_model ? "**did just the same**" : "did something else");
}

std::string failure_news(const native::Tally& tally, vm::FindingKind finding) {
    if (const auto seen = tally.findings.find(finding);
        seen != tally.findings.end() && seen->second > 0)
        return fmt::format("Your processor just hit this bug {} in {}.", times(seen->second),
                           seconds_of(tally));
    if (finding == vm::FindingKind::Starvation && !tally.threads.empty()) {
        const auto worst =
            std::ranges::max_element(tally.threads, {}, &native::ThreadTally::longest_wait);
        return fmt::format(
            "Your processor just ran this {}. It cannot show a wait that lasts for ever, but it "
            "kept one thread waiting for **{}**.",
            effort_of(tally), lang::duration_text(worst->longest_wait.count()));
    }
    return fmt::format(
        "Your processor just ran this {}, and did not hit on it. Testing would have missed what "
        "you found.",
        effort_of(tally));
}

std::string proof_news(const RealThreadLab& lab, vm::FindingSet ruled_out) {
    const RealThreadLab::Trials& trials = *lab.trials();
    for (const ComparisonRow& row : trials.rows) {
        if (!row.finding || row.count == 0 || !ruled_out.contains(*row.finding)) continue;
        return fmt::format(
            "Your proof stands, for this level's machine. And yet your processor just broke it {} "
            "in {}. {}",
            times(row.count), seconds_of(trials.tally),
            is_beyond_the_level(row, lab.machine())
                ? fmt::format("It {}. That is a later lesson.", liberty_of(*row.explained_by))
                : "It does not keep to all the rules of this level's machine.");
    }
    return fmt::format(
        "Your processor just ran this {}, and it held. Without the proof, that could have been "
        "luck.",
        effort_of(trials.tally));
}

}  // namespace

std::string processor_news(const RealThreadLab& lab, const Shown& shown) {
    if (lab.plan().refusal) return followed_news(lab);
    if (!lab.trials()) return "";
    const native::Tally& tally = lab.trials()->tally;
    if (shown.finding) return failure_news(tally, *shown.finding);
    if (shown.outcomes == 0) return proof_news(lab, shown.ruled_out);
    const auto met = std::ranges::count_if(lab.trials()->rows, [&](const ComparisonRow& row) {
        return !row.finding && row.count > 0 && row.explained_by &&
               !is_beyond_the_level(row, lab.machine());
    });
    return fmt::format("Your processor just ran this {}, and came to **{} of your {}**.",
                       effort_of(tally), met, lang::counted(shown.outcomes, "outcome"));
}

std::string processor_progress(const RealThreadLab& lab, const Shown& shown) {
    const auto& findings = lab.trials()->tally.findings;
    const auto seen = shown.finding ? findings.find(*shown.finding) : findings.end();
    return seen == findings.end() ? "Running it on your own processor\u2026"
                                  : fmt::format("Your processor is doing this now: {} so far\u2026",
                                                times(seen->second));
}

bool is_beyond_the_level(const ComparisonRow& row, const vm::Machine& machine) {
    return row.explained_by > machine.options().memory;
}

std::string plain_verdict(const ComparisonRow& row, const RealThreadLab& lab) {
    const RealThreadLab::Trials& trials = *lab.trials();
    if (is_beyond_the_level(row, lab.machine())) {
        return fmt::format("{} on this level's machine. Your processor {}.",
                           row.stronger_models_rule_it_out ? "Impossible" : "Not found",
                           liberty_of(*row.explained_by));
    }
    if (row.needs_a_liberty()) {
        const bool cannot = native::hardware_model() && row.explained_by > native::hardware_model();
        return fmt::format(
            "Possible where the machine {}; {}.", liberty_of(*row.explained_by),
            row.count > 0 ? "yours does" : (cannot ? "yours does not" : "not seen here"));
    }
    return lang::capitalised(native::verdict_text(row, trials.tally, *trials.verdicts));
}

}  // namespace interleave::game
