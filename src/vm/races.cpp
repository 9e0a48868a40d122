// Two threads about to access one place.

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
    // A level's own atomic instructions have always been allowed beside plain accesses.
    const auto counts = [&](const lang::Op& op) {
        return (op.code == OpCode::Initialise && program().strictness.has_posix_objects) ||
               op.code == OpCode::Load || op.code == OpCode::Store || op.code == OpCode::Service ||
               (is_atomic_update(op.code) && op.order != lang::Order::Plain);
    };
    const auto writes = [](const lang::Op& op) {
        return writes_memory(op.code) || op.code == OpCode::Initialise;
    };
    bool any_writes = false;
    for (const ThreadId thread : threads()) {
        const lang::Op& op = view.op(thread);
        any_writes = any_writes || (counts(op) && (writes(op) || op.drains));
    }
    for (const ThreadId thread : any_writes ? threads() : ThreadSet()) {
        const lang::Op& op = view.op(thread);
        if (!counts(op) || scheduling::denial(view, thread)) continue;
        if (op.code == OpCode::Service) {
            for (const auto [address, is_write] : console::preview(view, thread).touches)
                intents.push_back({thread, address, is_write, false});
        } else if (const std::optional<Address> address = view.target(thread)) {
            intents.push_back({thread, *address, writes(op), op.order != lang::Order::Plain});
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
