#include "native/memory/thread_table.hpp"

#include <cstddef>
#include <iterator>
#include <mutex>

#include "vm/state.hpp"

namespace interleave::native {

using vm::Cause;

void ThreadTable::reset() {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const bool is_declared = program_.threads[i].start == 0;
        slots_[i].life = is_declared ? Life::Joinable : Life::Vacant;
        if (is_declared) slots_[i].needs_no_wait.reset();
    }
}

ThreadTable::Slot* ThreadTable::find(Word tag) {
    if (tag < 1 || tag > std::ssize(slots_)) return nullptr;
    Slot& slot = slots_[static_cast<std::size_t>(tag - 1)];
    return slot.life == Life::Joinable || slot.life == Life::Ended ? &slot : nullptr;
}

ThreadTable::Answer ThreadTable::reserve(Word function) {
    const std::scoped_lock guard(lock_);
    Cause cause = Cause::BadCall;
    for (std::size_t i = 0; function != 0 && i < slots_.size(); ++i) {
        if (program_.threads[i].start != function) continue;
        cause = Cause::TooManyThreads;
        if (slots_[i].life != Life::Vacant) continue;
        slots_[i].life = Life::Joinable;
        slots_[i].needs_no_wait.reset();
        return {vm::tag_of(id_at<ThreadId>(i))};
    }
    return {0, cause};
}

std::optional<ThreadTable::Answer> ThreadTable::join(Word tag, const sync::Limit& limit) {
    while (true) {
        std::unique_lock guard(lock_);
        Slot* slot = find(tag);
        if (slot == nullptr) return Answer{0, Cause::NotJoinable};
        if (slot->life == Life::Ended) {
            slot->life = Life::Vacant;
            return Answer{slot->result};
        }
        guard.unlock();
        if (!slot->needs_no_wait.wait(limit)) return std::nullopt;
    }
}

Cause ThreadTable::detach(Word tag) {
    const std::scoped_lock guard(lock_);
    Slot* slot = find(tag);
    if (slot == nullptr) return Cause::NotJoinable;
    slot->life = slot->life == Life::Ended ? Life::Vacant : Life::Detached;
    slot->needs_no_wait.set();
    return Cause::None;
}

void ThreadTable::end(ThreadId thread, Word result) {
    const std::scoped_lock guard(lock_);
    Slot& slot = slots_[index_of(thread)];
    slot.life = slot.life == Life::Detached ? Life::Vacant : Life::Ended;
    slot.result = result;
    slot.needs_no_wait.set();
}

}  // namespace interleave::native
