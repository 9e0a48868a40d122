#include "game/words/waits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

#include "game/play/run.hpp"
#include "game/words/names.hpp"
#include "game/words/objects.hpp"
#include "vm/facilities/threads.hpp"

namespace interleave::game {
namespace {

using ObstacleKind = vm::Obstacle::Kind;
using lang::OpCode;

void describe_sleep(const Run& run, Wait& wait) {
    const vm::View view = run.view();
    const lang::Op& op = view.op(wait.thread);
    if (op.code == OpCode::Sleep) {
        wait.resource = "a wake-up";
        wait.phrase = "sleeps until a `wakeup`";
        return;
    }
    const vm::Address target = *view.target(wait.thread);
    const vm::Address queue = static_cast<vm::Address>(view.sleeps_on(wait.thread)) - 1;
    wait.resource = cell_name(run.machine(), queue);
    if (queue != target) {
        wait.holders = vm::tagged(view[queue]);
        wait.phrase = fmt::format("gets {} when {} gives it up", wait.resource,
                                  thread_names(run.machine(), wait.holders));
    } else {
        words_for(op.code).waiting(run, target, wait);
    }
}

void describe_object(const Run& run, Wait& wait) {
    const vm::Address target = *run.view().target(wait.thread);
    wait.resource = cell_name(run.machine(), target);
    words_for(run.view().op(wait.thread).code).waiting(run, target, wait);
}

std::string processor_phrase(ObstacleKind kind, const std::string& others) {
    switch (kind) {
        case ObstacleKind::InterruptsOff:
            return "cannot run: " + others + " has turned interrupts off";
        case ObstacleKind::Interrupted:
            return "cannot run until the handler " + others + " has finished";
        case ObstacleKind::InsideAtomic:
            return "cannot run: " + others + " is in the middle of one step";
        case ObstacleKind::NotYielded: return "cannot run until " + others + " yields or blocks";
        default: return "cannot run: outranked by " + others;
    }
}

/// Such a signal brings a permit of its own, and gives back nobody else's.
bool comes_before_its_waits(const Run& run, const Step& signal) {
    const std::vector<lang::Op>& ops = run.machine().program().thread(signal.move.thread).code.ops;
    const auto wait = std::ranges::find_if(ops, [&](const lang::Op& op) {
        return has(op.code, lang::Trait::Takes) && op.target.variable == signal.op->target.variable;
    });
    return wait != ops.end() && &*wait > signal.op;
}

}  // namespace

std::string with_holders(const Run& run, const Wait& wait, std::string_view verb) {
    if (wait.holders.empty()) return "";
    const vm::ThreadSet self = vm::ThreadSet::of(wait.thread);
    if (const std::optional<vm::Address> lock = run.view().target(wait.thread);
        lock && wait.holders == self && run.view().is_orphaned(*lock))
        return ", which an earlier thread still held when it ended";
    if (wait.holders == self) return ", which it holds itself";
    const bool all_gone = (wait.holders & run.view().unfinished()).empty();
    return fmt::format(", {} by {}{}", verb, thread_names(run.machine(), wait.holders),
                       all_gone ? ", which has finished" : "");
}

vm::ThreadSet permit_holders(const Run& run, vm::Address semaphore) {
    const vm::Machine& machine = run.machine();
    std::vector<int> taken(machine.thread_count());
    for (const Step& step : run.past()) {
        for (const vm::Event& event : step.events) {
            if (event.address != semaphore) continue;
            int& own = taken[index_of(step.move.thread)];
            if (event.kind == vm::Event::Kind::Acquired) ++own;
            if (event.kind == vm::Event::Kind::Woke && has(event.op->code, lang::Trait::WakesOne))
                ++taken[static_cast<std::size_t>(event.value)];
            if (event.kind != vm::Event::Kind::Released) continue;
            if (own == 0 && comes_before_its_waits(run, step)) continue;
            // The last reader out gives back what the first one in took.
            const auto other =
                std::find_if(taken.begin(), taken.end(), [](int count) { return count > 0; });
            if (other != taken.end()) --(own > 0 ? own : *other);
        }
    }
    const std::optional<vm::Cell> cell = machine.layout().find_cell(semaphore);
    vm::ThreadSet holders;
    for (const ThreadId thread : machine.threads()) {
        const std::vector<lang::Op>& ops = machine.program().thread(thread).code.ops;
        const bool gives_back = std::any_of(ops.begin(), ops.end(), [&](const lang::Op& op) {
            return has(op.code, lang::Trait::WakesOne) &&
                   (machine.program().variable(op.target.variable).is_indirect
                        ? vm::is_located(semaphore)
                        : cell && op.target.variable == cell->variable);
        });
        if (gives_back && taken[index_of(thread)] > 0) holders.add(thread);
    }
    return holders;
}

std::optional<Wait> wait_of(const Run& run, ThreadId thread) {
    const vm::View view = run.view();
    // After a fault inside `atomic`, nobody is waiting for that step to end.
    vm::Obstacle found = run.fault() ? own_obstacle(view, thread) : obstacle(view, thread);
    if (!found && !spins_on(view, thread).empty())
        found = {ObstacleKind::Object, spins_on(view, thread)};
    Wait wait{thread, {}, found.holders, {}};
    switch (found.kind) {
        case ObstacleKind::None:
        case ObstacleKind::Finished: return std::nullopt;
        case ObstacleKind::Asleep: describe_sleep(run, wait); break;
        case ObstacleKind::Object: describe_object(run, wait); break;
        case ObstacleKind::Thread:
            if (const auto other = vm::threads::slot_of(run.machine().program(),
                                                        view.value(thread, view.op(thread).a)))
                wait.resource = thread_name(run.machine(), *other);
            wait.phrase = "waits for " + wait.resource + " to end";
            break;
        case ObstacleKind::BufferNotEmpty:
        case ObstacleKind::BufferFull:
            wait.resource = "a flush";
            wait.phrase = found.kind == ObstacleKind::BufferFull
                              ? "waits for room in its store buffer"
                              : "waits for its store buffer to empty";
            break;
        default:
            wait.resource = "the processor";
            wait.phrase = processor_phrase(found.kind, thread_names(run.machine(), found.holders));
    }
    return wait;
}

std::vector<Wait> all_waits(const Run& run) {
    std::vector<Wait> waits;
    for (const ThreadId thread : run.machine().threads()) {
        if (auto wait = wait_of(run, thread)) waits.push_back(std::move(*wait));
    }
    return waits;
}

}  // namespace interleave::game
