#include "lang/lower/flow.hpp"

#include <algorithm>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <set>
#include <tuple>
#include <vector>

namespace interleave::lang::lower {
namespace {

/// What may yet happen, from the least to the most.
enum class Outlook : std::uint8_t { OneWay, Branches, Acts };

bool only_passes_time(const Op& op) {
    switch (op.code) {
        case OpCode::Service: return !op.drains;
        case OpCode::Load:
        case OpCode::Yield:
        case OpCode::Pick:
        case OpCode::Expose:
        case OpCode::OwnBlock:
        case OpCode::Release:
        case OpCode::Exit:
        case OpCode::End: return true;
        default: return is_private(op.code);
    }
}

Outlook outlook_at(const Op& op, Outlook after) {
    if (!only_passes_time(op)) return Outlook::Acts;
    // An extra op only checks an argument.
    if (op.is_extra) return after;
    if (op.code == OpCode::Branch) return std::max(after, Outlook::Branches);
    // To branch on what was read may be to poll.
    return op.code == OpCode::Load && after != Outlook::OneWay ? Outlook::Acts : after;
}

/// Tells semaphores apart as far as the code does. The elements of an array are one.
using SemaphoreKey = std::tuple<VariableId, Word, std::uint32_t>;

SemaphoreKey key_of(const Program& program, const Place& place) {
    if (!program.variable(place.variable).is_indirect) return {place.variable, 0, 0};
    return {id_at<VariableId>(UINT32_MAX), place.index.is_constant() ? place.index.value : 0,
            place.offset};
}

/// By pc: the least, over all ways there, by which the waits exceed the signals.
std::vector<int> count_held(const Program& program, const Routine& routine, SemaphoreKey key) {
    constexpr int kUnreached = INT_MAX;
    std::vector<int> held(routine.ops.size(), kUnreached);
    held[routine.entry] = 0;
    for (std::vector<Pc> pending{routine.entry}; !pending.empty();) {
        const Op& op = routine.ops[pending.back()];
        int after = held[pending.back()];
        pending.pop_back();
        if (uses_object(op.code) && key_of(program, op.target) == key) {
            if (op.code == OpCode::SemaphoreWait) ++after;
            if (op.code == OpCode::SemaphoreSignal) after = std::max(after - 1, 0);
        }
        for (const Pc next : {op.next, op.alternative}) {
            if (after < held[next]) {
                held[next] = after;
                pending.push_back(next);
            }
        }
    }
    std::ranges::replace(held, kUnreached, 0);
    return held;
}

}  // namespace

void mark_winding_down(Routine& main) {
    std::vector<Outlook> outlooks(main.ops.size());
    for (bool changed = true; changed;) {
        changed = false;
        for (std::size_t pc = outlooks.size(); pc-- > 0;) {
            const Op& op = main.ops[pc];
            const Outlook now =
                outlook_at(op, std::max(outlooks[op.next], outlooks[op.alternative]));
            changed = changed || now != outlooks[pc];
            outlooks[pc] = now;
        }
    }
    for (Pc pc = 0; pc < main.end(); ++pc) main.ops[pc].winds_down = outlooks[pc] != Outlook::Acts;
}

void mark_held_permits(const Program& program, Routine& routine, OpCode telling) {
    std::set<SemaphoreKey> locks;
    for (const Op& op : routine.ops) {
        if (op.code == telling) locks.insert(key_of(program, op.target));
    }
    for (const SemaphoreKey& key : locks) {
        const std::vector<int> held = count_held(program, routine, key);
        for (Pc pc = 0; pc < routine.end(); ++pc) routine.ops[pc].holds_permit |= held[pc] > 0;
    }
}

}  // namespace interleave::lang::lower
