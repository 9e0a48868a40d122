#include "vm/primitives/rwlock.hpp"

namespace interleave::vm::rwlock {

namespace {

Address holds_of(Address lock, ThreadId thread) {
    return lock + static_cast<Address>(tag_of(thread));
}

}  // namespace

ThreadSet readers(const View& view, Address lock) {
    ThreadSet found;
    for (const ThreadId thread : ThreadSet::first(view.machine().thread_count() + 1)) {
        if (view[holds_of(lock, thread)] > 0) found.add(thread);
    }
    return found;
}

void read_lock(Stepper& step, Address lock) {
    ++step.at(holds_of(lock, step.identity(step.self())));
    step.note(Event::Kind::Acquired, lock);
    step.done();
}

void read_unlock(Stepper& step, Address lock) {
    Word& holds = step.at(holds_of(lock, step.identity(step.self())));
    if (holds == 0) return step.fail(Cause::NotOwner, step[lock]);
    --holds;
    step.note(Event::Kind::Released, lock);
    step.done();
}

void write_lock(Stepper& step, Address lock) {
    step.at(lock) = tag_of(step.identity(step.self()));
    step.note(Event::Kind::Acquired, lock);
    step.done();
}

void write_unlock(Stepper& step, Address lock) {
    if (!writer(step, lock).contains(step.identity(step.self())))
        return step.fail(Cause::NotOwner, step[lock]);
    step.at(lock) = 0;
    step.note(Event::Kind::Released, lock);
    step.done();
}

}  // namespace interleave::vm::rwlock
