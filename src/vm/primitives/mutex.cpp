#include "vm/primitives/mutex.hpp"

#include <utility>

namespace interleave::vm::mutex {

namespace {

bool is_recursive(const View& view, const lang::Place& place) {
    return view.variable(place).type == lang::Type::RecursiveMutex;
}

bool acquire(Stepper& step, Address lock) {
    if (!in_the_way(step, step.self(), lock).empty()) {
        step.note(Event::Kind::FailedTry, lock);
        return false;
    }
    const lang::Op& op = step.current();
    step.at(lock) = tag_of(step.identity(step.self()));
    if (is_recursive(step, op.target))
        step.at(lock + 1) += op.a.present() ? step.argument(op.a) : 1;
    step.note(Event::Kind::Acquired, lock);
    return true;
}

bool check_owner(Stepper& step, Address lock) {
    if (owner(step, lock).contains(step.identity(step.self()))) return true;
    step.fail(Cause::NotOwner, step[lock]);
    return false;
}

}  // namespace

ThreadSet in_the_way(const View& view, ThreadId thread, Address lock) {
    const ThreadSet holder = owner(view, lock);
    return is_recursive(view, view.op(thread).target)
               ? holder - ThreadSet::of(view.identity(thread))
               : holder;
}

void lock(Stepper& step, Address lock) {
    if (acquire(step, lock)) step.done();
}

void try_lock(Stepper& step, Address lock) {
    step.done(Word{acquire(step, lock)});
}

void unlock(Stepper& step, Address lock) {
    if (!check_owner(step, lock)) return;
    if (!is_recursive(step, step.current().target) || --step.at(lock + 1) == 0) {
        step.at(lock) = 0;
        step.note(Event::Kind::Released, lock);
    }
    step.done();
}

std::optional<Word> release_all(Stepper& step, const lang::Place& place, Address lock) {
    if (!check_owner(step, lock)) return std::nullopt;
    step.at(lock) = 0;
    step.note(Event::Kind::Released, lock);
    return is_recursive(step, place) ? std::exchange(step.at(lock + 1), 0) : 1;
}

}  // namespace interleave::vm::mutex
