#include "game/repair/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "game/play/trace_replay.hpp"
#include "game/words/finding_text.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"

namespace interleave::game {
namespace {

/// Which error it is, as a sentence after a space; for other findings, nothing.
std::string error_in(const vm::Machine& machine, const prover::Finding& finding) {
    if (finding.kind != vm::FindingKind::Error) return "";
    return " " + explain_finding(replay(machine, finding).run, finding.kind, {}).front();
}

}  // namespace

void RepairVerdict::note_broken_rule(std::size_t item, const vm::Machine& machine,
                                     const RuleBroken& broken) {
    checklist[item].holds = false;
    if (!passed()) return;
    kind = Kind::BreaksRule;
    message = broken.what();
    place = broken.place;
    if (!broken.schedule.empty()) evidence = Evidence{machine, {{}, broken.schedule, {}}};
}

void RepairVerdict::note_undecided(std::size_t item, const std::string& why) {
    checklist[item].holds.reset();
    if (!passed()) return;
    kind = Kind::Undecided;
    message = why + " That is not a pass.";
}

bool RepairVerdict::note_search(std::size_t item, const vm::Machine& machine,
                                const prover::Report& report, vm::FindingSet forbidden,
                                const std::string& lead) {
    const auto finding = std::ranges::find_if(report.findings, [&](const prover::Finding& each) {
        return forbidden.contains(each.kind);
    });
    checklist[item].holds = finding == report.findings.end();
    if (finding == report.findings.end()) {
        if (!report.complete()) note_undecided(item, explain_incomplete(machine, report));
    } else if (passed()) {
        kind = Kind::StillFails;
        message = fmt::format("{} that ends in {}.{}", lead, finding_noun(finding->kind),
                              error_in(machine, *finding));
        evidence = Evidence{machine, *finding};
    }
    return checklist[item].holds.value_or(false);
}

}  // namespace interleave::game
