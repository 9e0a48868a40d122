#include "vm/turns/lock_out.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "lang/limits.hpp"
#include "vm/facilities/interrupts.hpp"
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

ThreadSet locked_out(const View& view) {
    const Machine& machine = view.machine();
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
