#include "game/picture/traffic.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <span>

#include "game/words/names.hpp"

namespace interleave::game {
namespace {

using EventKind = vm::Event::Kind;

/// More than this at each end would be a blur.
constexpr std::ptrdiff_t kTransfersAtEachEnd = 3;

std::optional<Transfer::Kind> transfer_kind(const Step& step, const vm::Event& event) {
    switch (event.kind) {
        case EventKind::Read: return Transfer::Kind::Read;
        case EventKind::Write:
            return step.move.kind == vm::MoveKind::Flush ? Transfer::Kind::Flush
                                                         : Transfer::Kind::Write;
        case EventKind::Deferred: return Transfer::Kind::Defer;
        case EventKind::Acquired: return Transfer::Kind::Take;
        case EventKind::Released:
        case EventKind::Lost: return Transfer::Kind::Give;
        default: return std::nullopt;
    }
}

/// Invariants and `final` read too, but not on behalf of the thread.
bool is_threads_own(const Run& run, const Step& step, const vm::Event& event) {
    return event.op == nullptr ||
           run.machine().program().thread(step.move.thread).code.owns(event.op);
}

bool touches(const Run& run, const Step& step, EventKind kind, vm::Address address) {
    return std::ranges::any_of(step.events, [&](const vm::Event& event) {
        return event.kind == kind && event.address == address && is_threads_own(run, step, event);
    });
}

Aftermath::Fate fate_of(const Run& run, std::size_t index, vm::Address address) {
    const std::span<const Step> past = run.past();
    const Step& writing = past[index];
    const auto reads = [&](const Step& step) {
        return touches(run, step, EventKind::Read, address);
    };
    const auto own_read = [&](const Step& step) {
        return step.move.thread == writing.move.thread && reads(step);
    };
    const std::span<const Step> before = past.first(index);
    const auto earlier = std::find_if(before.rbegin(), before.rend(), [&](const Step& step) {
        return touches(run, step, EventKind::Write, address);
    });
    if (earlier == before.rend() || earlier->move.thread == writing.move.thread || reads(writing) ||
        std::any_of(before.rbegin(), earlier, own_read))
        return Aftermath::Fate::Replaced;
    // A constant does not come of what was read, so nothing in it is stale.
    if (writing.move.runs_op() && !writing.op->a.is_constant() &&
        std::any_of(earlier, before.rend(), own_read))
        return Aftermath::Fate::Lost;
    return std::any_of(before.rbegin(), earlier, reads) ? Aftermath::Fate::Replaced
                                                        : Aftermath::Fate::Unseen;
}

}  // namespace

std::vector<Transfer> transfers_since(const Run& run, std::size_t from) {
    std::vector<Transfer> transfers;
    for (const Step& step : run.past().subspan(std::min(from, run.cursor()))) {
        for (const vm::Event& event : step.events) {
            const std::optional<Transfer::Kind> kind = transfer_kind(step, event);
            if (!kind || !is_threads_own(run, step, event)) continue;
            const bool has_value = kind != Transfer::Kind::Take && kind != Transfer::Kind::Give;
            if (std::ssize(transfers) == 2 * kTransfersAtEachEnd)
                transfers.erase(transfers.begin() + kTransfersAtEachEnd);
            transfers.push_back(
                {*kind, step.move.thread, event.address,
                 has_value ? cell_value(run.machine(), event.address, event.value) : ""});
        }
    }
    return transfers;
}

std::map<vm::Address, Aftermath> aftermath_of(const Run& run) {
    const vm::Layout& layout = run.machine().layout();
    std::map<vm::Address, Aftermath> found;
    // From the last step back, so that what stays is what was there before the click.
    for (std::size_t index = run.cursor(); index-- > 0;) {
        const Step& step = run.past()[index];
        for (const Change& change : step.changes) {
            if (change.address >= layout.running()) continue;
            const vm::Address address = layout.address(layout.cell_at(change.address));
            found[address] = {Aftermath::Fate::Replaced,
                              cell_value(run.machine(), address, change.before), change.before};
        }
        for (const vm::Event& event : step.events) {
            if (event.kind == EventKind::Lost)
                found[event.address] = {Aftermath::Fate::SignalLost, {}};
            if (event.kind != EventKind::Write || vm::is_located(event.address)) continue;
            const Aftermath::Fate fate = fate_of(run, index, event.address);
            // An update can be lost to the very same value, which changes nothing.
            if (fate == Aftermath::Fate::Lost)
                found.try_emplace(
                    event.address,
                    Aftermath{fate, cell_value(run.machine(), event.address, event.value),
                              event.value});
            if (const auto place = found.find(event.address); place != found.end())
                place->second.fate = fate;
        }
        if (step.starts_action) break;
    }
    return found;
}

}  // namespace interleave::game
