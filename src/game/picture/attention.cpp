#include "game/picture/attention.hpp"

#include <algorithm>
#include <cstdint>

#include "vm/memory/call_stack.hpp"

namespace interleave::game {
namespace {

/// Of a deep recursion, only the innermost callers' pointers are drawn.
constexpr std::size_t kMostCallers = 2;

void add_locals(const lang::Routine& code, const lang::Op& op, std::span<const Word> frame,
                ThreadId thread, std::vector<HeldPointer>& held) {
    for (lang::LocalId id = op.innermost_local; id != lang::kNoLocal;
         id = code.locals[index_of(id)].outer) {
        const lang::Local& local = code.locals[index_of(id)];
        if (local.is_hidden || local.is_addressed) continue;
        for (std::uint32_t i = 0; i < local.length && local.slot + i < frame.size(); ++i) {
            const Word word = frame[local.slot + i];
            const std::string name =
                local.is_array ? local.name + "[" + std::to_string(i) + "]" : local.name;
            const auto is_same = [&](const HeldPointer& other) {
                return other.thread == thread && other.pointer == word && other.name == name;
            };
            if (lang::is_pointer(word) && std::ranges::none_of(held, is_same))
                held.push_back(
                    {thread, name, word,
                     local.declared != nullptr ? local.declared->element().inner : nullptr});
        }
    }
}

/// Unlike View::target, it gives a place in a block that has gone.
std::optional<vm::Address> aim_of(const vm::View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    if (!has_target(op.code) || view.asleep(thread)) return std::nullopt;
    if (const auto target = view.target(thread)) return target;
    const lang::Variable& variable = view.variable(op.target);
    const Word pointer = lang::advanced(view.value(thread, op.target.index), op.target.offset, 1);
    if (!variable.is_indirect || !lang::is_pointer(pointer) || lang::offset_of(pointer) < 0)
        return std::nullopt;
    return vm::address_in(lang::block_of(pointer),
                          static_cast<std::uint32_t>(lang::offset_of(pointer)) +
                              (is_object(variable.type) ? lang::kSettingsBytes : 0),
                          1);
}

}  // namespace

std::vector<HeldPointer> held_pointers(const vm::View& view) {
    std::vector<HeldPointer> held;
    for (const ThreadId thread : view.unfinished()) {
        const lang::Routine& code = view.code(thread);
        const lang::Op& op = view.op(thread);
        add_locals(code, op, {view.frame(thread), code.local_slots}, thread, held);
        const auto callers = vm::call_stack::callers(view, thread);
        for (const auto& caller : std::span(callers).last(std::min(callers.size(), kMostCallers)))
            add_locals(code, *caller.call, caller.locals, thread, held);
        for (std::uint32_t number = 0; number < code.registers && !op.in_library; ++number) {
            const Word word = view.frame(thread)[code.local_slots + number];
            if ((op.live_registers >> number & 1U) != 0 && lang::is_pointer(word))
                held.push_back({thread, "r" + std::to_string(number + 1), word, nullptr});
        }
    }
    return held;
}

std::set<lang::BlockId> blocks_pointed_to(const vm::View& view) {
    std::set<lang::BlockId> found;
    const std::span<const Word> state = view.state();
    for (const Word word : state.first(vm::BlockTable(state).start())) {
        if (lang::is_pointer(word)) found.insert(lang::block_of(word));
    }
    return found;
}

std::size_t start_of_last_action(const Run& run) {
    std::size_t position = run.cursor();
    while (position > 0 && !run.steps()[--position].starts_action) {
    }
    return position;
}

Attention attention_of(const Run& run, std::span<const HeldPointer> held) {
    const vm::View view = run.view();
    Attention attention;
    for (const ThreadId thread : view.unfinished()) {
        const std::optional<vm::Address> address = aim_of(view, thread);
        if (!address) continue;
        const lang::OpCode code = view.op(thread).code;
        const Intent::Kind access = writes_memory(code) ? Intent::Kind::Write : Intent::Kind::Read;
        attention.aims.push_back(
            {*address, {thread, uses_object(code) ? Intent::Kind::Use : access}});
        attention.places.push_back(*address);
    }
    for (std::size_t i = run.cursor(), start = start_of_last_action(run); i-- > start;) {
        for (const vm::Event& event : run.steps()[i].events) {
            if (event.kind == vm::Event::Kind::Write) attention.places.push_back(event.address);
        }
    }
    for (const HeldPointer& each : held) {
        if (const Word offset = lang::offset_of(each.pointer); offset >= 0)
            attention.places.push_back(vm::address_in(lang::block_of(each.pointer),
                                                      static_cast<std::uint32_t>(offset), 1));
    }
    if (run.machine().program().strictness.forbids_races && !run.fault()) {
        if (const auto race = run.machine().find_race(run.state())) attention.race = race->address;
    }
    return attention;
}

}  // namespace interleave::game
