#include "game/words/origin_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>

#include "game/words/names.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::game {
namespace {

constexpr std::size_t kMostOrigins = 2;

template <typename Fits>
const Access* last_access(const History& history, const Fits& fits) {
    const auto found = std::find_if(history.accesses().rbegin(), history.accesses().rend(), fits);
    return found != history.accesses().rend() ? &*found : nullptr;
}

std::string origin_of(const History& history, const Access& read) {
    const vm::Machine& machine = history.machine();
    const std::string lead =
        fmt::format("{} was {} at step {}", cell_name(machine, read.address),
                    cell_value_span(machine, read.address, read.value), read.step + 1);
    const Access* write = history.source_of(read);
    const vm::State start = machine.initial_state();
    const Word in_memory = write != nullptr ? write->value : vm::View(machine, start)[read.address];
    if (in_memory != read.value && machine.memory().delays_stores())
        return fmt::format("{}, because {} had just stored that itself.", lead,
                           thread_name(machine, read.thread));
    if (write == nullptr) return lead + ", because it starts so and nothing had changed it.";
    return fmt::format("{}, because {} had run {} at step {}.", lead,
                       thread_name(machine, write->thread), source_quote(machine, write->op->span),
                       write->issued + 1);
}

/// Who last did anything that might have let a waiter through.
std::string supply_of(const History& history, ThreadId waiter, vm::Address object) {
    const vm::Machine& machine = history.machine();
    const Access* last = last_access(history, [&](const Access& each) {
        return each.kind == Access::Kind::Object && each.address == object && each.thread != waiter;
    });
    if (last == nullptr)
        return fmt::format("No other thread had used {} at all.", cell_name(machine, object));
    return fmt::format("The last that another thread did with {} was {}, by {} at step {}.",
                       cell_name(machine, object), source_quote(machine, last->op->span),
                       thread_name(machine, last->thread), last->step + 1);
}

}  // namespace

std::vector<std::string> explain_kept_locks(const Diagnosis& diagnosis) {
    const History& history = *diagnosis.history;
    const vm::View view = history.view();
    std::set<std::string> sentences;
    for (const ThreadId victim :
         diagnosis.failure.fault ? vm::ThreadSet() : diagnosis.failure.victims) {
        for (const ThreadId holder : own_obstacle(view, victim).holders | spins_on(view, victim)) {
            const bool is_own = holder == victim;
            const Access* taken = last_access(history, [&](const Access& each) {
                return each.kind == Access::Kind::Object && each.thread == holder &&
                       each.address == view.target(victim) && !each.in_vain &&
                       has_any(each.op->code, {lang::Trait::Blocks, lang::Trait::Tries});
            });
            if (taken == nullptr || !view.target(victim) || (!is_own && !view.finished(holder)))
                continue;
            sentences.insert(fmt::format(
                "{} took {} at step {}, on {}, and {} without giving it back.",
                thread_name(view.machine(), holder), cell_name(view.machine(), taken->address),
                taken->step + 1, view.machine().program().line_text(taken->op->span),
                is_own ? "asks again" : "ended"));
        }
    }
    return {sentences.begin(), sentences.end()};
}

std::vector<std::string> explain_origins(const Diagnosis& diagnosis) {
    const History& history = *diagnosis.history;
    const Breakdown& failure = diagnosis.failure;
    std::vector<std::string> sentences;
    std::set<vm::Address> told;
    // These are not down to any value that was read.
    if (failure.fault.cause == vm::Cause::Unwritten || failure.fault.cause == vm::Cause::BadFormat)
        return sentences;
    for (const ThreadId victim : failure.fault ? vm::ThreadSet() : failure.victims) {
        const std::optional<vm::Address> object =
            may_wait(history.view().op(victim).code) ? history.view().target(victim) : std::nullopt;
        if (object && told.size() < kMostOrigins && told.insert(*object).second)
            sentences.push_back(supply_of(history, victim, *object));
    }
    for (auto read = history.accesses().rbegin();
         read != history.accesses().rend() && told.size() < kMostOrigins; ++read) {
        const bool is_failing_check =
            failure.fault && read->is_check && read->step + 1 == history.entries().size();
        if (read->kind != Access::Kind::Read || told.contains(read->address)) continue;
        if (!is_failing_check) {
            if (!failure.victims.contains(read->thread) || (failure.fault && !told.empty()))
                continue;
            const Consequence use = consequence_of(history, *read);
            if (read->is_check || (!failure.fault && use.test == kNoStep)) continue;
        }
        told.insert(read->address);
        sentences.push_back(origin_of(history, *read));
    }
    return sentences;
}

}  // namespace interleave::game
