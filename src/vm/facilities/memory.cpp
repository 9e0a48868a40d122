#include "vm/facilities/memory.hpp"

#include <cstdint>

#include "vm/private_ops.hpp"

namespace interleave::vm::memory {

namespace {

Address entry_address(const View& view, ThreadId thread, std::size_t entry) {
    return view.layout().thread(thread).buffer + 1 + 2 * static_cast<Address>(entry);
}

void write(Stepper& step, Address cell, Word value) {
    step.note(Event::Kind::Write, cell, value);
    step.at(cell) = value;
}

}  // namespace

PendingStore pending_store(const View& view, ThreadId thread, std::size_t entry) {
    const Address at = entry_address(view, thread, entry);
    return {static_cast<Address>(view[at]), view[at + 1]};
}

void add_flushes(const View& view, ThreadId thread, std::vector<Move>& moves) {
    for (std::size_t entry = 0; entry < buffered(view, thread); ++entry) {
        bool overtakes_same_cell = false;
        for (std::size_t older = 0; older < entry; ++older) {
            overtakes_same_cell |= pending_store(view, thread, older).address ==
                                   pending_store(view, thread, entry).address;
        }
        if (!overtakes_same_cell)
            moves.push_back({thread, MoveKind::Flush, static_cast<std::uint8_t>(entry)});
        if (view.machine().options().memory == MemoryModel::Tso) return;
    }
}

void load(Stepper& step, Address cell) {
    Word value = step[cell];
    const ThreadId owner = step.identity(step.self());
    for (std::size_t entry = 0; entry < buffered(step, owner); ++entry) {
        const PendingStore pending = pending_store(step, owner, entry);
        if (pending.address == cell) value = pending.value;
    }
    step.note(Event::Kind::Read, cell, value);
    step.done(value);
}

void store(Stepper& step, Address cell) {
    const lang::Op& op = step.current();
    const Word value = step.argument(op.a);
    if (step.machine().options().memory == MemoryModel::Sc || op.glued ||
        step.layout().runs_alone(step.self())) {
        write(step, cell, value);
    } else {
        const ThreadId owner = step.identity(step.self());
        const Address entry = entry_address(step, owner, buffered(step, owner));
        step.at(entry) = static_cast<Word>(cell);
        step.at(entry + 1) = value;
        ++step.at(step.layout().thread(owner).buffer);
        step.note(Event::Kind::Deferred, cell, value);
    }
    step.done();
}

void update(Stepper& step, Address cell) {
    const Word old = step[cell];
    const Word value = updated_value(step.current(), step.own_frame(), old);
    step.note(Event::Kind::Read, cell, old);
    if (value != old) write(step, cell, value);
    step.done(old);
}

void flush(Stepper& step, std::size_t entry) {
    const ThreadId owner = step.self();
    const PendingStore pending = pending_store(step, owner, entry);
    write(step, pending.address, pending.value);
    const Address last = entry_address(step, owner, buffered(step, owner) - 1);
    for (Address at = entry_address(step, owner, entry); at < last; ++at)
        step.at(at) = step[at + 2];
    step.at(last) = step.at(last + 1) = 0;
    --step.at(step.layout().thread(owner).buffer);
}

}  // namespace interleave::vm::memory
