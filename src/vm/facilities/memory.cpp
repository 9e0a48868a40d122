#include "vm/facilities/memory.hpp"

#include <cstdint>
#include <optional>

#include "vm/memory/heap.hpp"
#include "vm/private_ops.hpp"

namespace interleave::vm::memory {

namespace {

Address entry_address(const View& view, ThreadId thread, std::size_t entry) {
    return view.layout().thread(thread).buffer + 1 + 2 * static_cast<Address>(entry);
}

void write(Stepper& step, Address cell, Word value) {
    step.note(Event::Kind::Write, cell, value);
    step.write(cell, value);
}

/// In the top bit of an entry's address.
constexpr Word kFenced = INT64_MIN;

/// Of a located cell.
Contents contents_seen_by(const View& view, ThreadId thread, Address cell) {
    const ThreadId owner = view.identity(thread);
    Contents word = view.word_under(cell);
    for (std::size_t entry = 0; entry < buffered(view, owner); ++entry) {
        const PendingStore pending = pending_store(view, owner, entry);
        if (overlap(pending.address, cell))
            word =
                merge(word, pending.address, view.machine().partial_values().unpack(pending.value));
    }
    return extract(word, cell);
}

void fence_newest(Stepper& step) {
    const ThreadId owner = step.identity(step.self());
    if (step.machine().options().memory == MemoryModel::Pso && buffered(step, owner) > 0)
        step.at(entry_address(step, owner, buffered(step, owner) - 1)) |= kFenced;
}

}  // namespace

PendingStore pending_store(const View& view, ThreadId thread, std::size_t entry) {
    const Address at = entry_address(view, thread, entry);
    return {static_cast<Address>(view[at] & ~kFenced), view[at + 1], view[at] < 0};
}

void add_flushes(const View& view, ThreadId thread, std::vector<Move>& moves) {
    for (std::size_t entry = 0; entry < buffered(view, thread); ++entry) {
        bool overtakes_same_cell = false;
        for (std::size_t older = 0; older < entry; ++older) {
            overtakes_same_cell |= overlap(pending_store(view, thread, older).address,
                                           pending_store(view, thread, entry).address);
        }
        if (!overtakes_same_cell)
            moves.push_back({thread, MoveKind::Flush, static_cast<std::uint8_t>(entry)});
        if (view.machine().options().memory == MemoryModel::Tso ||
            pending_store(view, thread, entry).is_fenced)
            return;
    }
}

Word seen_by(const View& view, ThreadId thread, Address cell) {
    if (is_located(cell)) return contents_seen_by(view, thread, cell).value();
    const ThreadId owner = view.identity(thread);
    for (std::size_t entry = buffered(view, owner); entry-- > 0;) {
        const PendingStore pending = pending_store(view, owner, entry);
        if (pending.address == cell) return pending.value;
    }
    return view[cell];
}

bool is_buffered(const View& view, ThreadId thread, Address cell) {
    const lang::Op& op = view.op(thread);
    return view.machine().options().memory != MemoryModel::Sc && !op.glued && !op.drains &&
           !view.layout().runs_alone(thread) &&
           !(is_located(cell) &&
             view.machine().program().site(site_of(block_under(cell))).is_private);
}

void fence(Stepper& step) {
    fence_newest(step);
    step.done();
}

void load(Stepper& step, Address cell) {
    heap::expose_bytes(step, cell);
    std::optional<Word> value;
    if (!is_located(cell)) {
        value = seen_by(step, step.self(), cell);
    } else if (const Contents seen = contents_seen_by(step, step.self(), cell);
               seen.unwritten == 0) {
        value = from_bits(seen.bits, step.current().scalar);
    } else {
        value = step.machine().partial_values().pack(seen, size_at(cell));
    }
    if (!value) return step.fail(Cause::MemoryFull);
    step.note(Event::Kind::Read, cell, *value);
    step.done(*value);
}

void store(Stepper& step, Address cell) {
    const lang::Op& op = step.current();
    const Word value = step.argument(op.a);
    if (!is_buffered(step, step.self(), cell)) {
        write(step, cell, value);
    } else {
        if (op.order == lang::Order::Release) fence_newest(step);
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
    const lang::Op& op = step.current();
    heap::expose_bytes(step, cell);
    const Word old = as_scalar(step[cell], op.scalar);
    for (const Word compared : {old, step.argument(op.a)}) {
        if (op.code == lang::OpCode::CompareAndSwap && lang::is_unwritten(compared))
            return step.fail(Cause::Unwritten, compared);
    }
    const Word value = updated_value(op, step.own_frame(), old);
    step.note(Event::Kind::Read, cell, old);
    if (value != old) {
        step.note_take();
        write(step, cell, value);
    }
    step.done(old);
}

void flush(Stepper& step, std::size_t entry) {
    const ThreadId owner = step.self();
    const PendingStore pending = pending_store(step, owner, entry);
    write(step, pending.address, pending.value);
    if (pending.is_fenced && entry > 0) step.at(entry_address(step, owner, entry - 1)) |= kFenced;
    const Address last = entry_address(step, owner, buffered(step, owner) - 1);
    for (Address at = entry_address(step, owner, entry); at < last; ++at)
        step.at(at) = step[at + 2];
    step.at(last) = step.at(last + 1) = 0;
    --step.at(step.layout().thread(owner).buffer);
}

}  // namespace interleave::vm::memory
