#include "native/memory/thread_table.hpp"

#include <cstddef>
#include <iterator>
#include <mutex>
#include <utility>

#include "vm/facilities/threads.hpp"
#include "vm/state.hpp"

namespace interleave::native {

using vm::Cause;

void ThreadTable::reset() {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const bool is_declared = program_.threads[i].start == 0;
        slots_[i].life = is_declared ? Life::Joinable : Life::Vacant;
        slots_[i].next_serial = 0;
        slots_[i].patron.reset();
        if (is_declared) slots_[i].needs_no_wait.reset();
    }
}

ThreadTable::Slot* ThreadTable::find(Word id) {
    const std::optional<ThreadId> named = vm::threads::slot_of(program_, id);
    if (!named || id != vm::threads::id_of(program_, *named, serial_of(*named))) return nullptr;
    Slot& slot = slots_[index_of(*named)];
    return slot.life == Life::Joinable || slot.life == Life::Ended ? &slot : nullptr;
}

ThreadTable::Answer ThreadTable::reserve(Word function, Word id) {
    const std::scoped_lock guard(lock_);
    Cause cause = Cause::BadCall;
    for (std::size_t i = 0; function != 0 && i < slots_.size(); ++i) {
        if (program_.threads[i].start != function) continue;
        cause = Cause::TooManyThreads;
        if (slots_[i].life != Life::Vacant) continue;
        slots_[i].life = Life::Joinable;
        slots_[i].needs_no_wait.reset();
        slots_[i].patron.reset();
        if (program_.strictness.has_opaque_threads)
            slots_[i].serial = id != 0 ? lang::number_of(lang::block_of(id))
                                       : slots_[i].next_serial++ % lang::kBlocksPerLane;
        return {vm::threads::id_of(program_, id_at<ThreadId>(i), slots_[i].serial)};
    }
    return {0, cause};
}

void ThreadTable::lend(ThreadId thread, ThreadId patron, Holds holds) {
    slots_[index_of(thread)].patron = patron;
    slots_[index_of(thread)].lent = std::move(holds);
}

ThreadId ThreadTable::begin(ThreadId thread, Holds& holds) {
    Slot& slot = slots_[index_of(thread)];
    if (slot.patron) {
        holds = std::move(slot.lent);
    } else if (holds.any()) {
        holds.clear();
    }
    return slot.patron.value_or(thread);
}

std::optional<ThreadTable::Answer> ThreadTable::join(Word id, const sync::Limit& limit,
                                                     Holds& holds) {
    while (true) {
        std::unique_lock guard(lock_);
        Slot* slot = find(id);
        if (slot == nullptr) return Answer{0, Cause::NotJoinable};
        if (slot->life == Life::Ended) {
            if (slot->patron) holds = std::move(slot->lent);
            slot->life = Life::Vacant;
            return Answer{slot->result};
        }
        guard.unlock();
        if (!slot->needs_no_wait.wait(limit)) return std::nullopt;
    }
}

Cause ThreadTable::detach(Word id) {
    const std::scoped_lock guard(lock_);
    Slot* slot = find(id);
    if (slot == nullptr) return Cause::NotJoinable;
    slot->life = slot->life == Life::Ended ? Life::Vacant : Life::Detached;
    slot->needs_no_wait.set();
    return Cause::None;
}

void ThreadTable::end(ThreadId thread, Word result, Holds& holds) {
    const std::scoped_lock guard(lock_);
    Slot& slot = slots_[index_of(thread)];
    slot.life = slot.life == Life::Detached ? Life::Vacant : Life::Ended;
    slot.result = result;
    if (slot.patron) slot.lent = std::exchange(holds, {});
    slot.needs_no_wait.set();
}

}  // namespace interleave::native
