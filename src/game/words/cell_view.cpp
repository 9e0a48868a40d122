#include "game/words/cell_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <span>
#include <string_view>
#include <utility>

#include "game/words/objects.hpp"
#include "lang/program/op_text.hpp"
#include "lang/vocabulary/spellings.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::game {

using lang::Type;

std::vector<ThreadId> in_order(vm::ThreadSet threads) {
    std::vector<ThreadId> list;
    for (const ThreadId thread : threads) list.push_back(thread);
    return list;
}

std::vector<ThreadId> held_up_at(const vm::View& view, vm::Address address) {
    vm::ThreadSet found;
    for (const ThreadId thread : view.machine().threads()) {
        const bool held_up = own_obstacle(view, thread).kind == vm::Obstacle::Kind::Object ||
                             !spins_on(view, thread).empty();
        if (held_up && view.target(thread) == address) found.add(thread);
    }
    return in_order(found);
}

CellView shelf_of(std::span<const Word> items, ThreadRow row) {
    return {CellView::Figure::Shelf,
            items.empty() ? "empty" : fmt::format("{}", fmt::join(items, " ")),
            {std::move(row)},
            std::ssize(items),
            false,
            {items.begin(), items.end()}};
}

namespace {

CellView view_object(const vm::View& view, vm::Address address, const lang::Variable& object) {
    const vm::Cause cause = view.why_unusable(object, address);
    if (cause == vm::Cause::None) return words_for(object.type).picture(view, address, object);
    return {CellView::Figure::Value,
            cause == vm::Cause::Destroyed ? "destroyed" : "not initialised",
            {}};
}

}  // namespace

CellView view_cell(const vm::View& view, vm::Cell cell) {
    const lang::Variable& variable = view.machine().program().variable(cell.variable);
    const vm::Address address = view.layout().address(cell);
    if (is_object(variable.type)) return view_object(view, address, variable);
    return {CellView::Figure::Value,
            lang::value_text(view.machine().program(), view[address], variable.scalar,
                             variable.declared),
            {}};
}

CellView view_value(const vm::View& view, vm::Address address, const lang::DataType& type) {
    if (!type.is(lang::DataType::Kind::Object))
        return {CellView::Figure::Value,
                lang::value_text(view.machine().program(), view[address], type.scalar, &type),
                {}};
    lang::Variable object;
    object.type = type.primitive;
    object.qualifiers = type.qualifiers;
    return view_object(view, address, object);
}

std::string type_label(const lang::Variable& variable) {
    constexpr auto kDisciplines = std::to_array<std::string_view>({"Mesa ", "Hoare ", "Hansen "});
    std::string label;
    if (variable.qualifiers.is_volatile) label += "volatile ";
    if (variable.qualifiers.weak) label += "weak ";
    if (variable.qualifiers.fifo) label += "fifo ";
    if (variable.qualifiers.inheriting) label += "inheriting ";
    if (variable.type == Type::Monitor) label += kDisciplines[index_of(variable.discipline)];
    label += is_object(variable.type) ? std::string(name_of(variable.type))
                                      : variable.declared->element().text();
    if (variable.type == Type::Channel && !variable.is_array)
        label += fmt::format(" of {}", variable.initial.front());
    return label;
}

}  // namespace interleave::game
