// Two threads about to access one place.

#include "vm/races.hpp"

#include <optional>
#include <span>
#include <vector>

#include "vm/library/console.hpp"
#include "vm/turns/scheduling.hpp"

namespace interleave::vm {
namespace {

using lang::OpCode;

struct Intent {
    ThreadId thread;
    Address address;
    bool writes;
    bool is_atomic;
};

}  // namespace

std::optional<Race> Machine::find_race(std::span<const Word> state) const {
    const View view(*this, state);
    thread_local std::vector<Intent> intents;
    intents.clear();
    const auto hazard = [&](ThreadId thread) { return hazard_of(program(), view.op(thread)); };
    bool any_writes = false;
    for (const ThreadId thread : threads())
        any_writes = any_writes || hazard(thread) == Hazard::Writes;
    for (const ThreadId thread : any_writes ? threads() : ThreadSet()) {
        const lang::Op& op = view.op(thread);
        if (hazard(thread) == Hazard::None || scheduling::denial(view, thread)) continue;
        if (op.code == OpCode::Service) {
            for (const auto [address, is_write] : console::preview(view, thread).touches)
                intents.push_back({thread, address, is_write, false});
        } else if (const std::optional<Address> address = view.target(thread)) {
            intents.push_back({thread, *address, hazard(thread) == Hazard::Writes,
                               op.order != lang::Order::Plain});
        }
    }
    for (const Intent& write : intents) {
        if (!write.writes) continue;
        for (const Intent& other : intents) {
            if (other.thread != write.thread && !(write.is_atomic && other.is_atomic) &&
                overlap(write.address, other.address))
                return Race{write.thread, other.thread, write.address};
        }
    }
    return std::nullopt;
}

}  // namespace interleave::vm
