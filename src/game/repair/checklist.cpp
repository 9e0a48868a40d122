#include "game/repair/checklist.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>

#include "game/words/names.hpp"
#include "lang/program/constructs.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using RequirementKind = level::Requirement::Kind;

std::vector<std::string> spans_of(const std::vector<std::string>& names) {
    std::vector<std::string> spans;
    spans.reserve(names.size());
    for (const std::string& name : names) spans.push_back(code_span(name));
    return spans;
}

std::string sentence_for(const level::Requirement& requirement) {
    const std::string threads = lang::listed(spans_of(requirement.threads), "and");
    const std::string several =
        requirement.threads.size() == 1 ? "The " + threads + " threads" : threads;
    const std::string variables = lang::listed(spans_of(requirement.names), "and");
    const std::string subject = code_span(requirement.subject);
    const std::string who = requirement.threads.empty()
                                ? "No thread"
                                : "No " + lang::listed(spans_of(requirement.threads), "or");
    switch (requirement.kind) {
        case RequirementKind::Together:
            return fmt::format("{} can be inside {}together.", several,
                               requirement.subject.empty() ? "" : subject + " ");
        case RequirementKind::Writes:
            return fmt::format("{} is changed only while holding {}.", subject, variables);
        case RequirementKind::AnyOrder:
            return requirement.names.empty()
                       ? several + " can go in any order."
                       : fmt::format("{} can go before {}.", threads, variables);
        case RequirementKind::Invariant: return fmt::format("At every moment, {}.", variables);
        case RequirementKind::Possible: return variables + " can still happen.";
        case RequirementKind::Order:
            return fmt::format("{} can be changed by {}.", subject,
                               fmt::join(spans_of(requirement.threads), ", then "));
        case RequirementKind::Finishing:
            return fmt::format("Each {} finishes only after {} has been changed for it.", threads,
                               subject);
        case RequirementKind::NoBusyWaiting:
            return who + " waits by spinning (looking again and again).";
        case RequirementKind::NoLock: return who + " is stopped by another that has stopped.";
        case RequirementKind::Uses: return "The job is done with " + subject + ".";
        case RequirementKind::Starts: break;
    }
    return variables +
           (requirement.names.size() == 1 ? " starts as it does now." : " start as they do now.");
}

}  // namespace

vm::FindingSet forbidden_findings(const level::Challenge& challenge) {
    using enum vm::FindingKind;
    vm::FindingSet kinds = challenge.goal;
    for (const vm::FindingKind kind : {MutualExclusion, Assertion, Error, Deadlock, Livelock})
        kinds.add(kind);
    return kinds;
}

std::string size_text(const level::LargerSize& size) {
    std::vector<std::string> parts;
    for (const auto& [name, count] : size.threads)
        parts.push_back(lang::counted(static_cast<std::uint64_t>(count), "thread") + " of " +
                        code_span(name));
    for (const auto& [name, count] : size.rounds)
        parts.push_back(lang::counted(static_cast<std::uint64_t>(count), "round") + " of " +
                        code_span(name));
    for (const auto& [name, value] : size.values)
        parts.push_back(fmt::format("{} at {}", code_span(name), value));
    return lang::listed(parts, "and");
}

bool may_use(std::string_view construct, const level::Challenge& challenge,
             const lang::Program& original) {
    return !challenge.allow || std::ranges::contains(*challenge.allow, construct) ||
           lang::constructs_in(original).contains(construct) ||
           (construct == "binary_semaphore" && may_use("semaphore", challenge, original));
}

std::string tools_text(const level::Challenge& challenge) {
    return challenge.allow->empty()
               ? "Use only the kinds of tool that are already there."
               : "You may bring in " + lang::listed(spans_of(*challenge.allow), "or") +
                     ", and nothing else.";
}

std::string promise_of(const level::Challenge& challenge) {
    const vm::FindingSet forbidden = forbidden_findings(challenge);
    return fmt::format("No schedule fails{}{}.",
                       forbidden.contains(vm::FindingKind::DataRace) ? ", races" : "",
                       forbidden.contains(vm::FindingKind::Starvation)
                           ? ", hangs or keeps a thread waiting for ever"
                           : " or hangs");
}

std::vector<ChecklistItem> checklist_for(const level::Challenge& challenge,
                                         const lang::Program& original) {
    std::vector<ChecklistItem> items{
        {challenge.is_fill_in ? "Only the marked places change, and every thread keeps its work."
                              : "Every thread keeps its work, and the checks stay."},
        {promise_of(challenge)}};
    for (const level::Requirement& requirement : challenge.requirements)
        items.push_back({requirement.text.empty() ? sentence_for(requirement) : requirement.text});
    for (const level::LargerSize& size : challenge.larger_sizes)
        items.push_back(
            {size.text.empty() ? "It also works with " + size_text(size) + "." : size.text});
    std::vector<std::string> possibles;
    possibles.reserve(original.possibles.size());
    for (const lang::Routine& possible : original.possibles)
        possibles.push_back(code_span(original.source.text(possible.span)));
    if (!possibles.empty())
        items.push_back({lang::listed(possibles, "and") +
                         (possibles.size() == 1 ? " still holds" : " each still hold") +
                         " in some run."});
    if (challenge.allow) items.push_back({tools_text(challenge)});
    return items;
}

}  // namespace interleave::game
