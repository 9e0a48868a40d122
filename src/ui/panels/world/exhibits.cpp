#include "ui/panels/world/exhibits.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "game/picture/memory_picture.hpp"
#include "game/words/objects.hpp"

namespace interleave::ui {
namespace {

using Figure = game::CellView::Figure;

constexpr std::uint32_t kMostCellsInARow = 8;

float mono_width(std::string_view text, float size) {
    return real(lang::count_characters(text)) * size * 0.63F;
}

/// How many threads have an op on it.
std::size_t users_of(const vm::Machine& machine, vm::Cell cell) {
    const auto is_on_it = [&](const lang::Op& op) {
        return has_target(op.code) && op.target.variable == cell.variable &&
               (!op.target.index.is_constant() || op.target.index.value == cell.element);
    };
    return static_cast<std::size_t>(
        std::ranges::count_if(machine.program().threads, [&](const lang::Thread& thread) {
            return std::ranges::any_of(thread.code.ops, is_on_it);
        }));
}

float emblem_width(const game::CellView& shown) {
    switch (shown.figure) {
        case Figure::Permits: return shown.count == 1 ? 54 : 72;
        case Figure::Shelf: return 92;
        case Figure::Gate: return 46;
        case Figure::Bench: return 24;
        default: return 36;
    }
}

Exhibit object_exhibit(const vm::View& view, vm::Cell cell, std::string name) {
    const lang::Variable& variable = view.machine().program().variable(cell.variable);
    // As it will look once it has been initialised.
    const game::CellView shown =
        game::words_for(variable.type).picture(view, view.layout().address(cell), variable);
    Exhibit exhibit{Exhibit::Kind::Object, cell, std::move(name), 1, emblem_width(shown)};
    const std::size_t users = users_of(view.machine(), cell);
    // Some user is the one that lets the others go on.
    const std::size_t waiters = std::clamp<std::size_t>(users, 2, variable.is_array ? 2 : 4) - 1;
    float width = 2 * units::kPad + exhibit.emblem_width;
    for (const game::ThreadRow& row : shown.rows) {
        exhibit.slots.push_back(!row.holds || variable.type == lang::Type::RwLock ? waiters : 1);
        width += row_width(row, exhibit.slots.back());
    }
    exhibit.box = {0, 0,
                   std::max(width, mono_width(exhibit.name, units::kNameSize) + 2 * units::kPad),
                   units::kHeight};
    return exhibit;
}

void add_values(const vm::View& view, VariableId id, const std::string& name,
                std::vector<Exhibit>& into) {
    const lang::Variable& variable = view.machine().program().variable(id);
    const auto length = static_cast<std::uint32_t>(variable.length());
    float each = variable.type == lang::Type::Bool ? 60 : (variable.is_array ? 46 : 62);
    for (std::uint32_t element = 0; element < length; ++element)
        each = std::max(each, mono_width(game::view_cell(view, {id, element}).value, 15) + 12);
    for (std::uint32_t first = 0; first < length; first += kMostCellsInARow) {
        Exhibit& exhibit = into.emplace_back(Exhibit{
            Exhibit::Kind::Values, {id, first}, name, std::min(kMostCellsInARow, length - first)});
        exhibit.box = {0, 0,
                       std::max(each * real(exhibit.count), mono_width(name, units::kNameSize) + 4),
                       units::kHeight};
    }
}

/// Those that are members of `monitor`; or with none, those of no monitor.
std::vector<Exhibit> exhibits_in(const vm::View& view, const level::Scene* scene,
                                 std::optional<VariableId> monitor) {
    const lang::Program& program = view.machine().program();
    const std::vector<lang::Variable>& variables = program.variables;
    const auto is_in_scene = [&](const lang::Variable& variable) {
        return scene != nullptr && scene->shows_whole(program, variable);
    };
    std::vector<Exhibit> exhibits;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        const lang::Variable& variable = variables[i];
        const auto id = id_at<VariableId>(i);
        // The members of a monitor that the scene shows stand by themselves.
        const bool is_member = variable.monitor && variable.monitor != id &&
                               !is_in_scene(program.variable(*variable.monitor));
        if (!game::has_fixed_picture(variable) || is_in_scene(variable) ||
            (is_member ? variable.monitor : std::nullopt) != monitor)
            continue;
        const auto shortened = [&](const std::string& name) {
            return monitor ? name.substr(name.find('.') + 1) : name;
        };
        if (is_value(variable.type)) {
            add_values(view, id, shortened(variable.name), exhibits);
            continue;
        }
        for (std::uint32_t element = 0; element < variable.length(); ++element)
            exhibits.push_back(
                object_exhibit(view, {id, element}, shortened(variable.element_name(element))));
        // A Java class is a lock with members.
        if (variable.type != lang::Type::Monitor &&
            std::ranges::count(variables, id, &lang::Variable::monitor) == 0)
            continue;
        Exhibit& room = exhibits.back();
        room.kind = Exhibit::Kind::Room;
        room.parts = exhibits_in(view, scene, id);
        room.parts.insert(room.parts.begin(), {.kind = Exhibit::Kind::Inside,
                                               .cell = room.cell,
                                               .name = {},
                                               .box = {0, 0, units::kPorch, units::kHeight}});
        if (const game::CellView shown = game::view_cell(view, room.cell); shown.rows.size() > 2) {
            room.parts.push_back(
                {.kind = Exhibit::Kind::Handover,
                 .cell = room.cell,
                 .name = shown.rows.back().label,
                 .slots = {room.slots.back()},
                 .box = {0, 0,
                         std::max(66.F, row_width(shown.rows.back(), room.slots.back()) +
                                            2 * units::kPad),
                         units::kHeight}});
        }
    }
    return exhibits;
}

}  // namespace

float row_width(const game::ThreadRow& row, std::size_t slots) {
    return std::max(real(slots) * units::kSlot, real(row.label.size()) * units::kNoteSize * 0.56F) +
           6;
}

std::vector<Exhibit> exhibits_of(const vm::Machine& machine, const level::Scene* scene) {
    const vm::State state = machine.initial_state();
    return exhibits_in({machine, state}, scene, std::nullopt);
}

Point arrange(std::span<Exhibit> exhibits, float width) {
    constexpr Point kWalls{units::kPorch + 2 * units::kPad, units::kTitle + 2 * units::kPad + 2};
    for (Exhibit& room : exhibits) {
        if (room.kind != Exhibit::Kind::Room) continue;
        const Point within = arrange(room.parts, width - kWalls.x);
        room.box = {0, 0,
                    std::max(within.x, mono_width(room.name, units::kNameSize) + 90) + kWalls.x,
                    within.y + kWalls.y};
        for (Exhibit& part : room.parts) {
            part.box.x += kWalls.x - units::kPad;
            part.box.y += kWalls.y - units::kPad;
        }
    }
    Point size;
    for (std::size_t first = 0, end = 0; first < exhibits.size(); first = end) {
        Point row{-units::kGap, 0};
        for (; end < exhibits.size() &&
               (end == first || row.x + units::kGap + exhibits[end].box.w <= width);
             ++end) {
            exhibits[end].box.x = row.x + units::kGap;
            row = {exhibits[end].box.right(), std::max(row.y, exhibits[end].box.h)};
        }
        size.y += first > 0 ? units::kGap * 0.6F : 0;
        for (Exhibit& exhibit : exhibits.subspan(first, end - first)) {
            exhibit.box.x -= row.x / 2;
            exhibit.box.y = size.y + (row.y - exhibit.box.h) / 2;
        }
        size = {std::max(size.x, row.x), size.y + row.y};
    }
    for (Exhibit& exhibit : exhibits) exhibit.box.x += size.x / 2;
    return size;
}

}  // namespace interleave::ui
