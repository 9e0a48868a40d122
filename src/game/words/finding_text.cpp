#include "game/words/finding_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "game/words/cause_text.hpp"
#include "game/words/memory_text.hpp"
#include "game/words/names.hpp"
#include "game/words/objects.hpp"
#include "game/words/origin_text.hpp"
#include "game/words/waits.hpp"
#include "lang/program/op_text.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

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
    const auto add_locals = [&](const lang::Op& op) {
        const vm::View view = run.view();
        for (const lang::Operand& operand : {op.a, op.b}) {
            if (operand.kind != lang::Operand::Kind::Local || op.code == lang::OpCode::LocalLoad ||
                op.in_library || !check.contains(op.span.begin) ||
                operand.value >= fault.op->live_locals)
                continue;
            const lang::Local& local = view.code(*fault.thread).locals[index_of(operand.local)];
            if (local.is_hidden || local.is_addressed) continue;
            const std::string value =
                value_text(machine.program(), view.value(*fault.thread, operand), local.scalar,
                           local.declared);
            add(code_span(local.name) + " was " +
                (local.scalar == lang::Scalar::Pointer ? code_span(value) : value));
        }
    };
    // In C, an assertion is several steps.
    std::vector<const Step*> steps;
    for (auto step = run.past().rbegin(); step != run.past().rend(); ++step) {
        if (!steps.empty() && (step->move.thread != fault.thread || !step->move.runs_op()))
            continue;
        if (!steps.empty() &&
            (fault.op->glued || step->op->statement != fault.op->statement || step->op == fault.op))
            break;
        steps.insert(steps.begin(), &*step);
    }
    for (const Step* step : steps) {
        for (const vm::Event& event : step->events) {
            if (event.kind != vm::Event::Kind::Read || !check.contains(event.op->span.begin) ||
                event.op->in_library)
                continue;
            add(cell_name(machine, event.address) + " was " +
                cell_value_span(machine, event.address, event.value));
        }
        if (fault.thread && !fault.op->glued) add_locals(*step->op);
    }
    for (const lang::Op* op = fault.op; fault.thread && op->glued; --op) add_locals(*op);
    return values.empty() ? "" : ": " + lang::listed(values);
}

std::string explain_fault(const Run& run) {
    const vm::Machine& machine = run.machine();
    const vm::Fault& fault = run.fault();
    const bool in_set_up = machine.program().set_up && machine.program().set_up->owns(fault.op);
    const std::string who =
        fault.thread ? thread_name(machine, *fault.thread) : (in_set_up ? "`main`" : "The check");
    const std::string code = source_quote(machine, fault.op->span);
    const std::string where =
        fmt::format("{} on {}", code, machine.program().line_text(fault.op->span));
    if (std::optional<std::string> text = explain_memory_fault(run, who, where))
        return std::move(*text);
    const auto other = [&] { return thread_names(machine, vm::tagged(fault.detail)); };
    switch (fault.cause) {
        case Cause::Overlap:
            return fmt::format("{} entered {} while {} was still inside.", who,
                               section_text(machine.program(), fault.op->extent), other());
        case Cause::AssertFailed:
            if (fault.op->in_library) return fmt::format("{} called {}.", who, where);
            if (!fault.thread && !in_set_up)
                return fmt::format("All threads finished, but {} failed{}.", code,
                                   values_seen(run));
            return fmt::format("{} failed {}{}.", who, where, values_seen(run));
        case Cause::InvariantFailed:
            return fmt::format("{} stopped being true{}.", code, values_seen(run));
        case Cause::IndexOutOfRange:
            if (lang::is_thread_handle(fault.detail))
                return fmt::format(
                    "{} used a `pthread_t` as an index, in {}. It is no small number: pass each "
                    "thread a number of its own.",
                    who, where);
            return fmt::format("{} used index {}, which is out of range, in {}.", who, fault.detail,
                               where);
        case Cause::DivisionByZero: return fmt::format("{} divided by zero in {}.", who, where);
        case Cause::DivisionOverflow:
            return fmt::format("{} divided the lowest number of its type by -1 in {}, which traps.",
                               who, where);
        case Cause::NotOwner:
            return fmt::format(
                "{} ran {} without holding the lock{}.", who, where,
                fault.detail == 0
                    ? ""
                    : ", which belongs to " +
                          (vm::tagged(fault.detail).empty() ||
                                   fault.detail == vm::tag_of(fault.thread.value_or(ThreadId{}))
                               ? "a thread that has ended"
                               : other()));
        case Cause::TwoMutexes:
            return fmt::format(
                "{} ran {} while {} was waiting on the same condition with another mutex, which "
                "POSIX leaves undefined.",
                who, where, other());
        case Cause::FormatOverlaps:
            return fmt::format(
                "{} ran {}, which reads from the buffer that it writes. C leaves that undefined.",
                who, where);
        case Cause::Undefined:
            return fmt::format("{} ran {}, but {}.", who, where,
                               machine.program().refusals[fault.op->extent]);
        case Cause::Misuse: return words_for(fault.op->code).misuse(run, who, where);
        default:
            return fmt::format("{} runs alone, and would wait for ever at {}.",
                               in_set_up ? "`main`" : "`final`", where);
    }
}

std::string steps_of(const Run& run, const Loop& loop) {
    if (loop.start + 1 == run.cursor()) return fmt::format("Step {} leaves", run.cursor());
    return fmt::format("Steps {} to {} leave", loop.start + 1, run.cursor());
}

std::string explain_cycle(const Run& run, const Loop& loop) {
    const vm::Machine& machine = run.machine();
    const vm::ThreadSet waiting = loop.tally.waiting(run.view().may_starve());
    const bool one = waiting.size() == 1;
    std::string text = steps_of(run, loop) +
                       " everything as it was, and every thread that could run did. This "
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

/// Two threads, each at a lock that the other holds.
void add_opposite_orders(const Run& run, vm::ThreadSet stuck, std::vector<std::string>& sentences) {
    std::vector<Wait> waits = all_waits(run);
    std::erase_if(waits, [&](const Wait& wait) {
        return !stuck.contains(wait.thread) || !uses_object(run.view().op(wait.thread).code);
    });
    for (const Wait& one : waits) {
        for (const Wait& other : waits) {
            if (one.resource == other.resource || one.holders != vm::ThreadSet::of(other.thread) ||
                other.holders != vm::ThreadSet::of(one.thread))
                continue;
            return sentences.push_back(fmt::format("{} and {} take {} and {} in opposite orders.",
                                                   thread_name(run.machine(), one.thread),
                                                   thread_name(run.machine(), other.thread),
                                                   other.resource, one.resource));
        }
    }
}

/// Threads that starve at a lock that others keep taking.
void add_lack_of_order(const Run& run, vm::ThreadSet starving, const Loop& loop,
                       std::vector<std::string>& sentences) {
    for (const ThreadId thread : starving) {
        const lang::Op& op = run.view().op(thread);
        if (!uses_object(op.code) || !has(op.code, lang::Trait::Blocks) ||
            !has(run.view().variable(op.target).type, lang::TypeTrait::NamesThread))
            continue;
        const std::optional<vm::Address> lock = run.view().target(thread);
        const std::span<const Step> steps = run.past().subspan(loop.start);
        const bool changes_hands = std::any_of(steps.begin(), steps.end(), [&](const Step& step) {
            return std::any_of(step.events.begin(), step.events.end(), [&](const vm::Event& event) {
                return event.kind == vm::Event::Kind::Acquired && event.address == lock;
            });
        });
        if (!changes_hands) continue;
        return sentences.push_back(fmt::format(
            "The {} {} promises no order: each time it is free, another thread may take it first.",
            lang::name_of(run.view().variable(op.target).type), cell_name(run.machine(), *lock)));
    }
}

/// Where the rest have gone, and those left only wait for more work.
void suggest_daemons(const Run& run, std::vector<std::string>& sentences) {
    const vm::Machine& machine = run.machine();
    const vm::ThreadSet left = run.view().owed_progress();
    if ((machine.threads() - machine.handlers() - run.view().unfinished()).empty() ||
        !run.locked_out().empty())
        return;
    for (const ThreadId thread : left) {
        const lang::Op& op = run.view().op(thread);
        const std::optional<Wait> wait = wait_of(run, thread);
        // Neither a thread that is created nor the `main` that creates it has a declaration.
        if (machine.program().thread(thread).start != 0 ||
            (thread == ThreadId{} && machine.uses(lang::OpCode::Spawn)) ||
            machine.program().thread(thread).code.can_finish() || !wait || !wait->holders.empty() ||
            !may_wait(op.code) || (op.critical_sections | op.reading_sections) != 0)
            return;
    }
    const bool one = left.size() == 1;
    sentences.push_back(
        fmt::format("If {} {} only waiting for more work, as a server should, declare {} with "
                    "`daemon thread`, and have `final` check that no work was left undone.",
                    thread_names(machine, left), one ? "is" : "are", one ? "it" : "them"));
}

std::vector<std::string> explain_race(const Run& run) {
    const vm::Machine& machine = run.machine();
    const vm::Race race = *machine.find_race(run.state());
    const auto doing = [&](ThreadId thread) {
        const lang::Op& op = run.view().op(thread);
        const lang::Span statement = statement_span(machine.program(), run.view().code(thread), op);
        return fmt::format("{} in {} on {}", thread_name(machine, thread),
                           source_quote(machine, statement), machine.program().line_text(op.span));
    };
    return {
        fmt::format("{} can write {} just as {} accesses it: nothing orders the two.",
                    thread_name(machine, race.writer), cell_name(machine, race.address),
                    thread_name(machine, race.other)),
        fmt::format("The accesses are by {}, and by {}.", doing(race.writer), doing(race.other))};
}

void add_causes(const Diagnosis& diagnosis, std::vector<std::string>& sentences) {
    // A lock that is never given back is the cause, whichever thread got to it first.
    std::vector<std::string> causes = explain_kept_locks(diagnosis);
    if (causes.empty()) causes = explain_decisions(diagnosis);
    if (causes.empty()) {
        causes = explain_origins(diagnosis);
        // With one thread, there is no order to speak of.
        if (diagnosis.history->machine().thread_count() > 1 || diagnosis.history->entries().empty())
            causes.emplace_back(
                diagnosis.history->entries().empty()
                    ? "No thread had taken a step, so the cause is in the code itself."
                    : "No change of order that was tried avoids this, so look at the code itself.");
    }
    sentences.insert(sentences.end(), causes.begin(), causes.end());
}

}  // namespace

std::vector<std::string> explain_finding(const Run& run, FindingKind kind,
                                         const std::optional<Loop>& loop) {
    const vm::Machine& machine = run.machine();
    if (kind == FindingKind::DataRace) return explain_race(run);
    const Diagnosis diagnosis = diagnose(run, kind, loop);
    const vm::ThreadSet victims = diagnosis.failure.victims;
    std::vector<std::string> sentences;
    if (is_cycle(kind)) {
        sentences.push_back(explain_cycle(run, *loop));
    } else if (kind != FindingKind::Deadlock) {
        sentences.push_back(explain_fault(run));
    } else if (left_by_main(run.view()).is_deadlock) {
        sentences.push_back(
            fmt::format("{} can never take another step. `main` has only sleeping, printing and "
                        "ending left, and would end the program with {} still stuck.",
                        thread_names(machine, victims), victims.size() == 1 ? "it" : "them"));
    } else if (!run.is_deadlocked()) {
        sentences.push_back(
            fmt::format("{} can never take another step, whatever the other threads do.",
                        thread_names(machine, victims)));
    } else {
        sentences.emplace_back(victims == machine.threads()
                                   ? "No thread can take another step."
                                   : "No thread that is left can take another step.");
    }
    if (!diagnosis.failure.fault) add_waits(run, victims, sentences);
    if (kind == FindingKind::Deadlock) add_opposite_orders(run, victims, sentences);
    if (kind == FindingKind::Starvation) add_lack_of_order(run, victims, *loop, sentences);
    add_causes(diagnosis, sentences);
    if (kind == FindingKind::Deadlock) suggest_daemons(run, sentences);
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
        const bool rests = run.view().op(threads.front()).code == lang::OpCode::Remainder;
        return fmt::format("{}, but that loop is not fair: {} did not move in it{}.", lead,
                           thread_names(machine, threads),
                           rests ? ". Give it a go with **Stay here**" : "");
    }
    if (loop.tally.has_incidental) {
        return lead + (run.view().op(ThreadId{}).winds_down
                           ? ", but `main` has nothing left to do, and its steps do not count."
                           : ", but spurious wake-ups cannot be counted on for ever.");
    }
    if (!loop.tally.unlucky.empty())
        return fmt::format(
            "{}, but only by bad luck: sooner or later, {} would find the lock free.", lead,
            thread_names(machine, loop.tally.unlucky));
    if (!loop.tally.drew_badly.empty())
        return fmt::format(
            "{}, but only by bad luck: sooner or later, {} would draw another number.", lead,
            thread_names(machine, loop.tally.drew_badly));
    return lead + ", but no thread was kept waiting.";
}

std::string explain_machine_limit(const vm::Machine& machine, const vm::Fault& fault) {
    if (std::optional<std::string> text = explain_memory_limit(machine, fault))
        return std::move(*text);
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
        "One step, at line {}, ran for {} micro-ops without ending. A loop in `atomic`, `assert`, "
        "`main` "
        "or `final` cannot wait for another thread.",
        line, lang::grouped(vm::kOpsPerStep));
}

}  // namespace interleave::game
