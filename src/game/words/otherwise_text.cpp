#include "game/words/otherwise_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "game/words/names.hpp"

namespace interleave::game {
namespace {

/// "`B` written `n` before `A` read it"
std::string reversal_of(const Diagnosis& diagnosis, const Decision& decision) {
    const vm::Machine& machine = diagnosis.history->machine();
    const Access& first = *decision.first;
    const Access& second = *decision.second;
    const std::string early = thread_name(machine, first.thread);
    const std::string late = thread_name(machine, second.thread);
    // Either thread may touch the place more than once, so the steps say which times are meant.
    // An access that never came to pass has no step to cite.
    const std::string second_step =
        decision.history == diagnosis.history ? fmt::format(" (step {})", second.step + 1) : "";
    if (first.kind == Access::Kind::Object && second.kind == Access::Kind::Object &&
        first.address == second.address)
        return fmt::format("{} got to {}{} before {} did (step {})", late,
                           cell_name(machine, second.address), second_step, early, first.step + 1);
    if (first.kind == Access::Kind::Section && second.kind == Access::Kind::Section) {
        const auto leaves = [](const Access& access) {
            return access.op->code == lang::OpCode::LeaveSection;
        };
        return fmt::format("{} {} the section before {} {} it", late,
                           leaves(second) ? "left" : "entered", early,
                           leaves(first) ? "left" : "entered");
    }
    if (!first.is_memory() || !second.is_memory())
        return fmt::format("{} run {} before {} ran {}", late,
                           source_quote(machine, second.op->span), early,
                           source_quote(machine, first.op->span));
    const auto verb = [](const Access& access, const char* of_a_write) {
        if (access.kind == Access::Kind::Read) return "read";
        return access.is_flush() ? "flushed" : of_a_write;
    };
    const auto doer = [&](const Access& access, const std::string& name) {
        return machine.program().thread(access.thread).code.owns(access.op) ? name : "the check";
    };
    return fmt::format("{} {} {}{} before {} {} it (step {})", doer(second, late),
                       verb(second, "written"), cell_name(machine, second.address), second_step,
                       doer(first, early), verb(first, "wrote"), first.step + 1);
}

std::string condition_of(const Diagnosis& diagnosis) {
    const std::vector<Decision>& decisions = diagnosis.decisions;
    const auto is_ordering = [](const Decision& decision) { return decision.first != nullptr; };
    if (std::ranges::all_of(decisions, is_ordering)) {
        std::string text = "Had " + reversal_of(diagnosis, decisions.front());
        if (decisions.size() > 1)
            text += (diagnosis.needs_both ? ", and " : ", or ") +
                    reversal_of(diagnosis, decisions.back());
        return text;
    }
    if (decisions.size() > 1)
        return diagnosis.needs_both ? "With both changed" : "With either changed";
    return decisions.front().change.kind == Alteration::Kind::Choose ? "With that choice"
                                                                     : "Without that";
}

}  // namespace

std::string tell_otherwise(const Diagnosis& diagnosis) {
    const std::string condition = condition_of(diagnosis);
    const bool is_sure = diagnosis.loyalty == Loyalty::ToTheEnd;
    if (is_cycle(diagnosis.failure.kind))
        return fmt::format("{}, the wait {} end.", condition, is_sure ? "would" : "could");
    return fmt::format("{}, this run {} not fail in this way.", condition,
                       is_sure ? "would" : "need");
}

}  // namespace interleave::game
