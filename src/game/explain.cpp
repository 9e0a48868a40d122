#include "game/explain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "game/causes.hpp"
#include "game/waiting.hpp"
#include "game/words.hpp"
#include "lang/op_text.hpp"
#include "lang/plain_text.hpp"

namespace interleave::game {
namespace {

using vm::Cause;
using vm::FindingKind;

/// ": `count` was 1", from what the failing check read.
std::string values_seen(const Run& run) {
    constexpr std::size_t kMostValues = 6;
    const vm::Machine& machine = run.machine();
    const vm::Fault& fault = run.fault();
    std::vector<std::string> values;
    const auto add = [&](std::string text) {
        if (values.size() < kMostValues &&
            std::find(values.begin(), values.end(), text) == values.end())
            values.push_back(std::move(text));
    };
    const lang::Span check = fault.op->span;
    if (run.cursor() > 0) {
        for (const vm::Event& event : run.past().back().events) {
            if (event.kind != vm::Event::Kind::Read || !check.contains(event.op->span.begin))
                continue;
            add(cell_name(machine, event.address) + " was " +
                cell_value(machine, event.address, event.value));
        }
    }
    for (const lang::Op* op = fault.op; fault.thread && op->glued; --op) {
        for (const lang::Operand& operand : {op->a, op->b}) {
            if (operand.kind != lang::Operand::Kind::Local || op->code == lang::OpCode::LocalLoad ||
                !check.contains(op->span.begin))
                continue;
            const vm::View view = run.view();
            add(code_span(operand_text(view.code(*fault.thread), operand)) + " was " +
                lang::value_text(view.value(*fault.thread, operand), operand.is_bool));
        }
    }
    return values.empty() ? "" : ": " + lang::listed(values);
}

std::string explain_fault(const Run& run) {
    const vm::Machine& machine = run.machine();
    const vm::Fault& fault = run.fault();
    const std::string who = fault.thread ? thread_name(machine, *fault.thread) : "The check";
    const std::string code = source_quote(machine, fault.op->span);
    const std::string where =
        fmt::format("{} on line {}", code, machine.program().line_of(fault.op->span));
    const auto other = [&] { return thread_names(machine, vm::tagged(fault.detail)); };
    switch (fault.cause) {
        case Cause::Overlap:
            return fmt::format("{} entered {} while {} was still inside.", who,
                               section_text(machine.program(), fault.op->extent), other());
        case Cause::AssertFailed:
            if (!fault.thread)
                return fmt::format("All threads finished, but {} failed{}.", code,
                                   values_seen(run));
            return fmt::format("{} failed {}{}.", who, where, values_seen(run));
        case Cause::InvariantFailed:
            return fmt::format("{} stopped being true{}.", code, values_seen(run));
        case Cause::IndexOutOfRange:
            return fmt::format("{} used index {}, which is out of range, in {}.", who, fault.detail,
                               where);
        case Cause::DivisionByZero: return fmt::format("{} divided by zero in {}.", who, where);
        case Cause::NotOwner:
            return fmt::format("{} ran {} without holding the lock{}.", who, where,
                               fault.detail == 0 ? "" : ", which belongs to " + other());
        case Cause::LatchBelowZero:
            return fmt::format("{} ran {} when the latch was already at zero.", who, where);
        case Cause::QueueInUse:
            return fmt::format("{} began {} while {} was in the middle of changing the same queue.",
                               who, where, other());
        case Cause::QueueEmpty:
            return fmt::format("{} ran {} when the queue was empty.", who, where);
        default: return fmt::format("`final` would wait for ever at {}.", where);
    }
}

std::string steps_of(const Run& run, const Loop& loop) {
    if (loop.start + 1 == run.cursor()) return fmt::format("Step {} leaves", run.cursor());
    return fmt::format("Steps {} to {} leave", loop.start + 1, run.cursor());
}

std::string explain_cycle(const Run& run, const Loop& loop) {
    const vm::Machine& machine = run.machine();
    const vm::ThreadSet waiting = loop.tally.waiting(run.view().unfinished());
    const bool one = waiting.size() == 1;
    std::string text = steps_of(run, loop) +
                       " everything as it was, and every thread that could run had its turn. This "
                       "can go on for ever: ";
    if (loop.finding == FindingKind::Starvation) {
        return text + fmt::format("{} keep{} making progress, and {} never {}.",
                                  thread_names(machine, loop.tally.progressed),
                                  loop.tally.progressed.size() == 1 ? "s" : "",
                                  thread_names(machine, waiting), one ? "does" : "do");
    }
    text += fmt::format("{} keep{} waiting, and nobody gets anything done.",
                        thread_names(machine, waiting), one ? "s" : "");
    if (!loop.tally.rested.empty())
        text += fmt::format(" {} is within its rights to stay in `remainder()`.",
                            thread_name(machine, loop.tally.rested.front()));
    return text;
}

void add_waits(const Run& run, vm::ThreadSet threads, std::vector<std::string>& sentences) {
    for (const Wait& wait : all_waits(run)) {
        if (threads.contains(wait.thread))
            sentences.push_back(thread_name(run.machine(), wait.thread) + " " + wait.phrase + ".");
    }
}

}  // namespace

std::vector<std::string> explain_finding(const Run& run, FindingKind kind,
                                         const std::optional<Loop>& loop) {
    const vm::Machine& machine = run.machine();
    const vm::ThreadSet unfinished = run.view().unfinished();
    std::vector<std::string> sentences;
    vm::ThreadSet suspects;
    if (kind == FindingKind::DataRace) {
        const vm::Race race = *machine.find_race(run.state());
        return {fmt::format(
            "{} is about to write {}, and {} is about to access it too. Nothing orders the two.",
            thread_name(machine, race.writer), cell_name(machine, race.address),
            thread_name(machine, race.other))};
    }
    if (kind == FindingKind::Deadlock) {
        sentences.emplace_back(unfinished == machine.threads()
                                   ? "No thread can take another step."
                                   : "No thread that is left can take another step.");
        add_waits(run, unfinished, sentences);
        suspects = unfinished;
    } else if (is_cycle(kind)) {
        sentences.push_back(explain_cycle(run, *loop));
        suspects = loop->tally.waiting(unfinished);
        add_waits(run, suspects, sentences);
    } else {
        const vm::Fault& fault = run.fault();
        sentences.push_back(explain_fault(run));
        if (fault.thread) suspects.add(*fault.thread);
        if (fault.cause == Cause::Overlap) suspects = suspects | vm::tagged(fault.detail);
    }
    for (std::string& cause : find_causes(run, suspects, kind))
        sentences.push_back(std::move(cause));
    return sentences;
}

std::string explain_harmless_loop(const Run& run, const Loop& loop) {
    const vm::Machine& machine = run.machine();
    const std::string lead = steps_of(run, loop) + " everything as it was";
    const vm::Agents owed = loop.tally.owed();
    if (owed != 0) {
        const vm::ThreadSet threads(owed & UINT32_MAX);
        if (threads.empty()) {
            return fmt::format(
                "{}, but that is not fair: the store buffer of {} was never flushed.", lead,
                thread_names(machine, vm::ThreadSet(owed >> 32U)));
        }
        return fmt::format(
            "{}, but that is not fair: {} {}.", lead, thread_names(machine, threads),
            threads.size() == 1 ? "was never given its turn" : "were never given their turns");
    }
    if (loop.tally.woke_spuriously)
        return lead + ", but spurious wake-ups cannot be counted on for ever.";
    return lead + ", but no thread was kept waiting.";
}

std::string explain_machine_limit(const vm::Machine& machine, const vm::Fault& fault) {
    const int line = machine.program().line_of(fault.op->span);
    if (fault.cause == Cause::QueueFull) {
        return fmt::format(
            "The queue in {} on line {} would grow past {} values, the most this machine holds.",
            source_quote(machine, fault.op->span), line, vm::kQueueCapacity);
    }
    if (fault.cause == Cause::TransactionTooLarge) {
        return fmt::format(
            "The transaction at line {} touches more than {} locations, the most this machine "
            "tracks.",
            line, vm::kTransactionEntries);
    }
    return fmt::format(
        "One step, at line {}, ran for {} micro-ops without ending. A loop in `atomic`, `assert` "
        "or `final` cannot wait for another thread.",
        line, lang::grouped(vm::kOpsPerStep));
}

std::string explain_incomplete(const vm::Machine& machine, const prover::Report& report) {
    using prover::Ending;
    if (report.complete()) return "";
    if (report.ending == Ending::MachineLimit)
        return "The search is incomplete. " + explain_machine_limit(machine, report.machine_limit);
    const char* reason = "it was stopped";
    if (report.ending == Ending::StateLimit) reason = "it reached its limit on states";
    if (report.ending == Ending::MemoryLimit) reason = "it reached its limit on memory";
    if (report.ending == Ending::WorkLimit) reason = "it reached its limit on work";
    std::string text = fmt::format("The search is incomplete: {} after {}.", reason,
                                   lang::counted(report.states, "state"));
    if (report.growth) {
        text += fmt::format(
            " {} keeps growing, and has reached {}. If it has no bound, no search can finish: "
            "limit the rounds, or let it wrap with `%`.",
            code_span(report.growth->name), report.growth->reached);
    }
    return text;
}

}  // namespace interleave::game
