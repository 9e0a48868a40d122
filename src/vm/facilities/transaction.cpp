#include "vm/facilities/transaction.hpp"

#include <algorithm>
#include "vm/memory/heap.hpp"

namespace interleave::vm::transaction {

namespace {

constexpr Word kWasRead = 1;
constexpr Word kWasWritten = 2;

std::uint32_t entry_count(const View& view, ThreadId thread) {
    const ThreadLayout& layout = view.layout().thread(thread);
    return layout.log_entries == 0 ? 0 : static_cast<std::uint32_t>(view[layout.log]);
}

Address log_entry_address(const View& view, ThreadId thread, std::uint32_t number) {
    return view.layout().thread(thread).log + 1 + kEntryWords * number;
}

Entry entry_at(const View& view, Address at) {
    Entry entry{static_cast<Address>(view[at]), {}, {}};
    if ((view[at + 1] & kWasRead) != 0) entry.read = view[at + 2];
    if ((view[at + 1] & kWasWritten) != 0) entry.written = view[at + 3];
    return entry;
}

std::optional<Address> find_or_add(Stepper& step, Address cell) {
    const ThreadLayout& layout = step.layout().thread(step.self());
    const std::uint32_t count = entry_count(step, step.self());
    for (std::uint32_t number = 0; number < count; ++number) {
        const Address at = log_entry_address(step, step.self(), number);
        if (entry_at(step, at).address == cell) return at;
    }
    if (count == layout.log_entries) {
        step.fail(Cause::TransactionTooLarge);
        return std::nullopt;
    }
    ++step.at(layout.log);
    const Address at = log_entry_address(step, step.self(), count);
    step.at(at) = static_cast<Word>(cell);
    return at;
}

void clear_log(Stepper& step) {
    const std::uint32_t count = entry_count(step, step.self());
    if (count > 0)
        std::fill_n(&step.at(step.layout().thread(step.self()).log), 1 + kEntryWords * count, 0);
}

bool roll_back_if_stale(Stepper& step) {
    for (std::uint32_t number = 0; number < entry_count(step, step.self()); ++number) {
        const Entry entry = entry_at(step, log_entry_address(step, step.self(), number));
        if (!entry.read || *entry.read == step[entry.address]) continue;
        const lang::Op& op = step.current();
        step.note(Event::Kind::RolledBack, entry.address, *entry.read);
        clear_log(step);
        std::copy_n(step.own_frame() + op.b.value, op.extent, step.own_frame());
        step.go_to(step.self(), op.alternative);
        return true;
    }
    return false;
}

}  // namespace

std::vector<Entry> entries(const View& view, ThreadId thread) {
    std::vector<Entry> all;
    all.reserve(entry_count(view, thread));
    for (std::uint32_t number = 0; number < entry_count(view, thread); ++number) {
        all.push_back(entry_at(view, log_entry_address(view, thread, number)));
    }
    return all;
}

void begin(Stepper& step) {
    const lang::Op& op = step.current();
    std::copy_n(step.own_frame(), op.extent, step.own_frame() + op.b.value);
    step.done();
}

void load(Stepper& step, Address cell) {
    heap::expose_bytes(step, cell);
    if (roll_back_if_stale(step)) return;
    const std::optional<Address> at = find_or_add(step, cell);
    if (!at) return;
    if (const auto written = entry_at(step, *at).written) return step.done(*written);
    step.at(*at + 1) |= kWasRead;
    step.at(*at + 2) = step[cell];
    step.note(Event::Kind::Read, cell, step[cell]);
    step.done(from_bits(step[cell], step.current().scalar));
}

void store(Stepper& step, Address cell) {
    const std::optional<Address> at = find_or_add(step, cell);
    if (!at) return;
    step.at(*at + 1) |= kWasWritten;
    step.at(*at + 3) = step.argument(step.current().a);
    step.note(Event::Kind::Deferred, cell, step[*at + 3]);
    step.done();
}

void commit(Stepper& step) {
    if (roll_back_if_stale(step)) return;
    for (std::uint32_t number = 0; number < entry_count(step, step.self()); ++number) {
        const Entry entry = entry_at(step, log_entry_address(step, step.self(), number));
        if (!entry.written) continue;
        step.write(entry.address, *entry.written);
        step.note(Event::Kind::Write, entry.address, *entry.written);
    }
    clear_log(step);
    step.done();
}

}  // namespace interleave::vm::transaction
