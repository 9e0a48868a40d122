#include "vm/facilities/interrupts.hpp"

#include <cstdint>

namespace interleave::vm::interrupts {

ThreadSet masking(const View& view) {
    ThreadSet found;
    for (const ThreadId thread : view.machine().threads()) {
        if ((view.field(thread, Field::Flags) & flag::kInterruptsOff) != 0) found.add(thread);
    }
    return found;
}

ThreadSet running_handlers(const View& view) {
    ThreadSet found;
    for (const ThreadId handler : view.machine().handlers()) {
        if (!view.finished(handler)) found.add(handler);
    }
    return found;
}

Word firings_left(const View& view, ThreadId handler) {
    return view.machine().program().thread(handler).handler->times -
           view[view.layout().thread(handler).handler + 1];
}

void add_firings(const View& view, ThreadId handler, std::vector<Move>& moves) {
    if (!view.finished(handler) || firings_left(view, handler) == 0) return;
    // Handlers do not nest: a core that runs one has its interrupts off.
    ThreadSet deaf = masking(view);
    for (const ThreadId running : running_handlers(view)) deaf.add(view.identity(running));
    const Options& options = view.machine().options();
    if ((options.one_core || options.cooperative) && !deaf.empty()) return;
    for (const ThreadId host : view.machine().program().thread(handler).handler->hosts) {
        if (!deaf.contains(host) && !view.finished(host)) {
            moves.push_back({handler, MoveKind::Fire, static_cast<std::uint8_t>(host)});
        }
    }
}

void set_enabled(Stepper& step, bool enabled) {
    // A handler already runs with them off, and returning restores them.
    if (!step.machine().handlers().contains(step.self())) {
        Word& flags = step.field_of(step.self(), Field::Flags);
        flags = enabled ? flags & ~flag::kInterruptsOff : flags | flag::kInterruptsOff;
    }
    step.done();
}

void fire(Stepper& step, ThreadId host) {
    const Address words = step.layout().thread(step.self()).handler;
    step.at(words) = tag_of(host);
    ++step.at(words + 1);
    step.go_to(step.self(), step.code(step.self()).entry);
}

void retire_finished_handlers(Stepper& step) {
    for (const ThreadId handler : step.machine().handlers()) {
        if (step.finished(handler)) step.at(step.layout().thread(handler).handler) = 0;
    }
}

}  // namespace interleave::vm::interrupts
