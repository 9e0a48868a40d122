#include "game/cell_view.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lang/op_text.hpp"
#include "lang/spellings.hpp"
#include "vm/obstacle.hpp"
#include "vm/primitives/all.hpp"

namespace interleave::game {
namespace {

using lang::Type;

std::vector<ThreadId> in_order(vm::ThreadSet threads) {
    std::vector<ThreadId> list;
    for (const ThreadId thread : threads) list.push_back(thread);
    return list;
}

/// Threads that stand at an object with no queue of its own, and cannot pass.
std::vector<ThreadId> held_up_at(const vm::View& view, vm::Address address) {
    vm::ThreadSet found;
    for (const ThreadId thread : view.machine().threads()) {
        const bool held_up = own_obstacle(view, thread).kind == vm::Obstacle::Kind::Object ||
                             !spins_on(view, thread).empty();
        if (held_up && view.target(thread) == address) found.add(thread);
    }
    return in_order(found);
}

std::string list_text(std::span<const Word> items) {
    return items.empty() ? "empty" : fmt::format("{}", fmt::join(items, " "));
}

CellView view_lock(const vm::View& view, vm::Address address, const lang::Variable& variable) {
    const vm::ThreadSet owner = vm::mutex::owner(view, address);
    const bool is_monitor = variable.type == Type::Monitor;
    CellView shown{owner.empty() ? "free" : (is_monitor ? "in use" : "held"), {}};
    if (variable.type == Type::RecursiveMutex && !owner.empty())
        shown.value += fmt::format(" \u00D7{}", vm::mutex::depth(view, address));
    shown.rows.push_back({is_monitor ? "inside" : "owner", in_order(owner)});
    shown.rows.push_back(
        {is_monitor ? "entry" : (variable.type == Type::Spinlock ? "spinning" : "waiting"),
         held_up_at(view, address)});
    if (is_monitor && variable.discipline != lang::Discipline::Mesa) {
        shown.rows.push_back({variable.discipline == lang::Discipline::Hoare ? "urgent" : "next",
                              view.queue(vm::queue_at(address))});
    }
    return shown;
}

CellView view_condition(const vm::View& view, vm::Address address, const lang::Variable& variable) {
    std::vector<ThreadId> waiters = view.queue(vm::queue_at(address));
    const auto priority = [&](ThreadId thread) { return view.value(thread, view.op(thread).a); };
    std::stable_sort(waiters.begin(), waiters.end(),
                     [&](ThreadId a, ThreadId b) { return priority(a) < priority(b); });
    return {"", {{variable.qualifiers.fifo ? "queue" : "asleep", std::move(waiters)}}};
}

}  // namespace

CellView view_cell(const vm::View& view, vm::Cell cell) {
    const lang::Variable& variable = view.machine().program().variable(cell.variable);
    const vm::Address address = view.layout().address(cell);
    const Word word = view[address];
    const auto sleepers = [&] { return view.queue(vm::queue_at(address)); };
    switch (variable.type) {
        case Type::Int:
        case Type::Bool: return {lang::value_text(word, variable.type == Type::Bool), {}};
        case Type::Semaphore:
            return {std::to_string(word),
                    {{variable.qualifiers.weak ? "asleep" : "queue", sleepers()}}};
        case Type::Condition: return view_condition(view, address, variable);
        case Type::RwLock: {
            const vm::ThreadSet writer = vm::rwlock::writer(view, address);
            const vm::ThreadSet readers = vm::rwlock::readers(view, address);
            return {
                writer.empty() ? (readers.empty() ? "free" : "read") : "write",
                {{"held by", in_order(writer | readers)}, {"waiting", held_up_at(view, address)}}};
        }
        case Type::Barrier:
            return {fmt::format("{} of {}", word, vm::barrier::parties(view, address)),
                    {{"arrived", sleepers()}}};
        case Type::Event:
            return {word != 0 ? "set" : "not set", {{"waiting", held_up_at(view, address)}}};
        case Type::Latch: return {std::to_string(word), {{"waiting", held_up_at(view, address)}}};
        case Type::Channel: {
            CellView shown{list_text(vm::channel::items(view, address)),
                           {{"waiting", held_up_at(view, address)}}};
            if (vm::channel::capacity(view, address) == 0)
                shown.rows.push_back({"offering", sleepers()});
            return shown;
        }
        case Type::Queue:
            return {list_text(vm::unsafe_queue::items(view, address)),
                    {{"in use by", in_order(vm::unsafe_queue::user(view, address))}}};
        default: return view_lock(view, address, variable);
    }
}

std::string type_label(const lang::Variable& variable) {
    constexpr auto kDisciplines = std::to_array<std::string_view>({"Mesa ", "Hoare ", "Hansen "});
    std::string label;
    if (variable.qualifiers.is_volatile) label += "volatile ";
    if (variable.qualifiers.weak) label += "weak ";
    if (variable.qualifiers.fifo) label += "fifo ";
    if (variable.qualifiers.inheriting) label += "inheriting ";
    if (variable.type == Type::Monitor) label += kDisciplines[index_of(variable.discipline)];
    label += name_of(variable.type);
    if (variable.type == Type::Channel && !variable.is_array)
        label += fmt::format(" of {}", variable.initial.front());
    return label;
}

}  // namespace interleave::game
