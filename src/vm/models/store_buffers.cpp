#include "vm/models/store_buffers.hpp"

#include <algorithm>

#include "vm/facilities/memory.hpp"
#include "vm/models/buffer_size.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::vm {
namespace {

/// In the top bit of an entry's address: no later store may pass it or those before it.
constexpr Word kFenced = INT64_MIN;

Address count_address(const View& view, ThreadId thread) {
    return view.layout().thread(thread).model;
}

Address entry_address(const View& view, ThreadId thread, std::size_t entry) {
    return count_address(view, thread) + 1 + 2 * static_cast<Address>(entry);
}

bool is_fenced(const View& view, ThreadId thread, std::size_t entry) {
    return view[entry_address(view, thread, entry)] < 0;
}

std::uint32_t capacity_of(const View& view, ThreadId thread) {
    return view.layout().thread(thread).model_words / 2;
}

}  // namespace

std::uint32_t StoreBuffers::state_words(const lang::Program& program, ThreadId thread) const {
    return 1 + (index_of(thread) < program.threads.size() ? 2 * buffer_size(program, thread) : 0);
}

void StoreBuffers::load(Stepper& step, Address cell) const {
    if (!is_located(cell)) return memory::finish_load(step, cell, seen_by(step, step.self(), cell));
    memory::finish_load(step, cell, contents_seen_by(step, step.self(), cell));
}

void StoreBuffers::store(Stepper& step, Address cell) const {
    const lang::Op& op = step.current();
    const Word value = step.argument(op.a);
    if (!would_delay(step, step.self(), cell)) {
        memory::write(step, cell, value);
    } else {
        if (op.order == lang::Order::Release) fence_newest(step);
        const ThreadId owner = step.identity(step.self());
        const Address entry = entry_address(step, owner, pending_count(step, owner));
        step.at(entry) = static_cast<Word>(cell);
        step.at(entry + 1) = value;
        ++step.at(count_address(step, owner));
        step.note(Event::Kind::Deferred, cell, value);
    }
    step.done();
}

void StoreBuffers::update(Stepper& step, Address cell) const {
    // The op has waited for the buffer to drain.
    memory::update(step, cell);
}

void StoreBuffers::fence(Stepper& step) const {
    fence_newest(step);
    step.done();
}

void StoreBuffers::fence_newest(Stepper& step) const {
    const ThreadId owner = step.identity(step.self());
    const std::size_t count = pending_count(step, owner);
    if (leaving_ != Leaving::InOrder && count > 0)
        step.at(entry_address(step, owner, count - 1)) |= kFenced;
}

Contents StoreBuffers::contents_seen_by(const View& view, ThreadId thread, Address cell) const {
    const ThreadId owner = view.identity(thread);
    Contents word = view.word_under(cell);
    for (std::size_t entry = 0; entry < pending_count(view, owner); ++entry) {
        const auto [address, value] = pending(view, owner, entry);
        if (overlap(address, cell))
            word = merge(word, address, view.machine().partial_values().unpack(value));
    }
    return extract(word, cell);
}

Word StoreBuffers::seen_by(const View& view, ThreadId thread, Address cell) const {
    if (is_located(cell)) return contents_seen_by(view, thread, cell).value();
    const ThreadId owner = view.identity(thread);
    for (std::size_t entry = pending_count(view, owner); entry-- > 0;) {
        const auto [address, value] = pending(view, owner, entry);
        if (address == cell) return value;
    }
    return view[cell];
}

Obstacle StoreBuffers::obstacle(const View& view, ThreadId thread) const {
    const ThreadId owner = view.identity(thread);
    const std::size_t count = pending_count(view, owner);
    if (count == 0) return {};
    const lang::Op& op = view.op(thread);
    if (op.drains) return {Obstacle::Kind::BufferNotEmpty, {}};
    if (op.code == lang::OpCode::Store && count == capacity_of(view, owner))
        return {Obstacle::Kind::BufferFull, {}};
    return {};
}

void StoreBuffers::add_moves(const View& view, Choices& into) const {
    for (const ThreadId thread : view.machine().threads()) {
        add_flushes(view, thread, into);
        if (obstacle(view, thread).kind != Obstacle::Kind::BufferFull) continue;
        const std::uint32_t size = capacity_of(view, view.identity(thread));
        into.full_buffer = into.full_buffer == 0 ? size : std::min(into.full_buffer, size);
    }
}

void StoreBuffers::add_flushes(const View& view, ThreadId thread, Choices& into) const {
    for (std::size_t entry = 0; entry < pending_count(view, thread); ++entry) {
        bool overtakes_same_cell = false;
        for (std::size_t older = 0; older < entry; ++older) {
            overtakes_same_cell |=
                overlap(pending(view, thread, older).address, pending(view, thread, entry).address);
        }
        if (!overtakes_same_cell)
            into.moves.push_back({thread, MoveKind::Flush, static_cast<std::uint8_t>(entry)});
        if (leaving_ == Leaving::InOrder || is_fenced(view, thread, entry)) return;
    }
}

void StoreBuffers::make_move(Stepper& step, Move move) const {
    const ThreadId owner = move.thread;
    const std::size_t entry = move.choice;
    const auto [address, value] = pending(step, owner, entry);
    memory::write(step, address, value);
    if (is_fenced(step, owner, entry) && entry > 0)
        step.at(entry_address(step, owner, entry - 1)) |= kFenced;
    const Address last = entry_address(step, owner, pending_count(step, owner) - 1);
    for (Address at = entry_address(step, owner, entry); at < last; ++at)
        step.at(at) = step[at + 2];
    step.at(last) = step.at(last + 1) = 0;
    --step.at(count_address(step, owner));
}

bool StoreBuffers::would_delay(const View& view, ThreadId thread, Address cell) const {
    const lang::Op& op = view.op(thread);
    return !op.glued && !op.drains && !view.layout().runs_alone(thread) &&
           !(is_located(cell) &&
             view.machine().program().site(site_of(block_under(cell))).is_private);
}

std::size_t StoreBuffers::pending_count(const View& view, ThreadId thread) const {
    return static_cast<std::size_t>(view[count_address(view, thread)]);
}

PendingStore StoreBuffers::pending(const View& view, ThreadId thread, std::size_t entry) const {
    const Address at = entry_address(view, thread, entry);
    return {static_cast<Address>(view[at] & ~kFenced), view[at + 1]};
}

}  // namespace interleave::vm
