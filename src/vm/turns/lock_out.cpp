#include "vm/turns/lock_out.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "lang/limits.hpp"
#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::vm {
namespace {

/// To a lock, a handler is the thread under it, so one could yet give up what that thread holds.
bool handler_may_release(const View& view, ThreadId host, ThreadSet stopped) {
    for (const ThreadId handler : view.machine().handlers() - stopped) {
        const std::vector<ThreadId>& hosts =
            view.machine().program().thread(handler).handler->hosts;
        const bool may_fire = interrupts::firings_left(view, handler) > 0 && !view.finished(host) &&
                              std::find(hosts.begin(), hosts.end(), host) != hosts.end();
        if (may_fire || (!view.finished(handler) && view.identity(handler) == host)) return true;
    }
    return false;
}

}  // namespace

Standstill left_by_main(const View& view) {
    constexpr ThreadId kMain{};
    if (!view.op(kMain).winds_down) return {};
    const ThreadSet others = view.unfinished() - ThreadSet::of(kMain);
    bool any_holds = false;
    bool awaits_permit_of_main = false;
    for (const ThreadId thread : others) {
        const lang::Op& op = view.op(thread);
        const Obstacle obstacle = own_obstacle(view, thread);
        // If `main` were gone, it would be in nobody's way.
        if (!obstacle || memory::buffered(view, thread) > 0 ||
            has(op.code, lang::Trait::TimesOut) || obstacle.holders.contains(kMain))
            return {};
        any_holds =
            any_holds || op.holds_permit || (view.life(thread, Life::Holds) & kMostHolds) != 0;
        awaits_permit_of_main =
            awaits_permit_of_main ||
            (view.op(kMain).holds_permit && view.code(thread).ops[op.next].holds_permit);
    }
    if (others.empty() || (awaits_permit_of_main && !any_holds)) return {};
    return {others, any_holds || view[*view.layout().any_ended()] == 0};
}

ThreadSet locked_out(const View& view) {
    const Machine& machine = view.machine();
    if (const Standstill left = left_by_main(view); left.is_deadlock) return left.threads;
    std::array<ThreadSet, lang::limits::kThreads> holders{};
    ThreadSet stopped;
    for (const ThreadId thread : machine.threads()) {
        if (!has(view.op(thread).code, lang::Trait::Blocks)) continue;
        holders[index_of(thread)] = own_obstacle(view, thread).holders;
        if (!holders[index_of(thread)].empty()) stopped.add(thread);
    }
    // Whoever waits only for threads that can still let go is struck off, until none is left to
    // strike.
    for (ThreadSet before; !stopped.empty() && before != stopped;) {
        before = stopped;
        ThreadSet never_release = machine.threads() - view.unfinished();
        // The locks of one that stands in for another are that other's.
        for (const ThreadId slot : never_release) {
            if (view.life(slot, Life::Patron) != 0 && !stopped.contains(view.persona(slot)))
                never_release = never_release - ThreadSet::of(slot);
        }
        for (const ThreadId thread : stopped) never_release.add(view.identity(thread));
        for (const ThreadId holder : machine.handlers().empty() ? ThreadSet() : never_release) {
            if (handler_may_release(view, holder, stopped))
                never_release = never_release - ThreadSet::of(holder);
        }
        for (const ThreadId thread : before) {
            if ((holders[index_of(thread)] & never_release).empty())
                stopped = stopped - ThreadSet::of(thread);
        }
    }
    return stopped;
}

}  // namespace interleave::vm
