// Pictures that a level asks for by naming its variables: a table, a ring buffer, a room.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "game/words/waits.hpp"
#include "ui/panels/pictures.hpp"
#include "vm/primitives/mutex.hpp"

namespace interleave::ui {
namespace {

using level::Scene;

constexpr std::size_t kMostPlaces = 16;

std::optional<std::size_t> section_of(const Scene& scene, const lang::Program& program) {
    const auto found = std::find(program.sections.begin(), program.sections.end(), scene.subject);
    if (found == program.sections.end()) return std::nullopt;
    return static_cast<std::size_t>(found - program.sections.begin());
}

void draw_fork(Ui& ui, Point tip, Point handle, Colour colour) {
    const Point along = (tip - handle) * (1 / std::max((tip - handle).length(), 1.F));
    const Point across{-along.y * ui.px(3), along.x * ui.px(3)};
    const Point neck = tip - along * ui.px(7);
    ui.stroke(handle, tip, colour, 2);
    ui.stroke(neck - across, neck + across, colour, 2);
    for (const float side : {-1.F, 1.F})
        ui.stroke(neck + across * side, tip + across * side, colour, 1);
}

/// Thread i sits between forks i and i + 1.
void draw_table(Ui& ui, Rect box, const Scene& scene, const game::Run& run) {
    const vm::View view = run.view();
    const bool has_forks = scene.states.empty();
    const VariableId id =
        *run.machine().program().find_variable(has_forks ? scene.subject : scene.states);
    const lang::Variable& variable = run.machine().program().variable(id);
    const std::size_t seats = variable.length();
    const float radius = std::min(box.w, box.h) / 2 - ui.px(14);
    const auto at = [&](float place, float distance) {
        return on_ellipse(box.centre(), {radius * distance, radius * distance}, place, seats);
    };
    ui.disc(box.centre(), radius * 0.8F, ui.theme->raised);
    ui.ring(box.centre(), radius * 0.8F, ui.theme->border);
    std::vector<int> forks_held(run.machine().thread_count());
    for (std::uint32_t fork = 0; has_forks && fork < seats; ++fork) {
        const vm::Address address = view.layout().address({id, fork});
        const vm::ThreadSet holders = is_lock(variable.type) ? vm::mutex::owner(view, address)
                                                             : game::permit_holders(run, address);
        float place = real(fork) - 0.5F;
        if (!holders.empty()) {
            ++forks_held[index_of(holders.front())];
            place += index_of(holders.front()) == fork ? 0.22F : -0.22F;
        }
        draw_fork(ui, at(place, holders.empty() ? 0.36F : 0.62F),
                  at(place, holders.empty() ? 0.68F : 0.98F),
                  holders.empty() ? ui.theme->muted : ui.colour_of(holders.front()));
    }
    for (const ThreadId thread : vm::ThreadSet::first(std::min(seats, forks_held.size()))) {
        const auto seat = static_cast<std::uint32_t>(thread);
        const bool eats = has_forks ? forks_held[seat] >= 2
                                    : view[view.layout().address({id, seat})] == scene.eating;
        ui.ring(at(real(seat), 0.58F), radius * 0.13F, ui.theme->muted);
        if (eats) ui.disc(at(real(seat), 0.58F), radius * 0.1F, ui.colour_of(thread));
        ui.badge(at(real(seat), 1), thread, 24);
        if (game::wait_of(run, thread))
            ui.label(Rect::around(at(real(seat), 0.58F), ui.px(20), ui.px(16)), Face::SmallBold,
                     ui.theme->warning, "z", Align::Centre);
    }
}

void draw_ring(Ui& ui, Rect box, const Scene& scene, const game::Run& run, bool hides_values) {
    const vm::View view = run.view();
    const lang::Program& program = run.machine().program();
    const VariableId id = *program.find_variable(scene.subject);
    const std::size_t slots = program.variable(id).length();
    const float radius = std::min(box.w, box.h) / 2 - ui.px(34);
    const auto at = [&](float slot, float distance) {
        return on_ellipse(box.centre(), {distance, distance}, slot + (slots == 2 ? 0.5F : 0),
                          slots);
    };
    const float size = std::min(ui.px(18), radius * 2.8F / real(slots));
    ui.ring(box.centre(), radius, ui.theme->border, 5);
    ui.label(Rect::around(box.centre(), 2 * radius - 2 * size, ui.px(18)), Face::MonoSmall,
             ui.theme->muted, scene.subject, Align::Centre);
    for (std::uint32_t slot = 0; slot < slots; ++slot) {
        const Word value = hides_values ? 0 : view[view.layout().address({id, slot})];
        const Point centre = at(real(slot), radius);
        ui.disc(centre, size, value != 0 ? ui.theme->accent : ui.theme->raised);
        ui.ring(centre, size, ui.theme->muted);
        const std::string text = hides_values ? "?" : (value != 0 ? std::to_string(value) : "");
        ui.label(Rect::around(centre, 2 * size, size), Face::MonoBold,
                 value != 0 ? ui.theme->on_accent : ui.theme->text, text, Align::Centre);
    }
    for (const bool is_in : {true, false}) {
        const std::optional<VariableId> counter =
            program.find_variable(is_in ? scene.in : scene.out);
        if (!counter || hides_values) continue;
        const std::size_t slot =
            static_cast<std::uint32_t>(view[view.layout().address({*counter, 0})]) % slots;
        // One stands to each side of the slot, so that both can be read when they meet.
        const Point centre = at(real(slot), radius);
        const Point outward = (centre - box.centre()) * (1 / std::max(radius, 1.F));
        const Point way = outward * 0.75F + Point{outward.y, -outward.x} * (is_in ? 0.66F : -0.66F);
        const Colour colour = is_in ? ui.theme->good : ui.theme->call;
        const Point inner = centre + way * (size + ui.px(2));
        const Point outer = centre + way * (size + ui.px(18));
        ui.arrow(is_in ? outer : inner, is_in ? inner : outer, colour);
        const std::string& name = is_in ? scene.in : scene.out;
        const float width = ui.width(Face::MonoSmall, name);
        ui.text({way.x > 0 ? outer.x + ui.px(3) : outer.x - width - ui.px(3),
                 outer.y - ui.line(Face::MonoSmall) / 2},
                Face::MonoSmall, colour, name);
    }
}

void draw_room(Ui& ui, Rect box, const Scene& scene, const game::Run& run) {
    const std::size_t section = *section_of(scene, run.machine().program());
    const vm::View view = run.view();
    Rect hall = box.cut_left(std::round(box.w * 0.42F));
    Rect room = box.inset(ui.px(3));
    ui.fill(room, ui.theme->raised, 6);
    ui.outline(room, run.fault().cause == vm::Cause::Overlap ? ui.theme->bad : ui.theme->muted, 6,
               2);
    ui.fill(Rect::around({room.x, room.centre().y}, ui.px(6), ui.px(34)), ui.theme->raised);
    const char* unnamed =
        ui.width(Face::MonoSmall, "critical section") < room.w ? "critical section" : "critical";
    ui.label(room.cut_top(ui.px(24)), Face::MonoSmall, ui.theme->muted,
             scene.subject.empty() ? unnamed : scene.subject, Align::Centre);
    ui.label(hall.cut_top(ui.px(27)), Face::Small, ui.theme->muted, "outside", Align::Centre);
    Flow inside(room.inset(ui.px(8), 0).min(), room.w - ui.px(16), ui.px(2));
    Flow outside(hall.min(), hall.w, ui.px(2));
    const bool has_readers = run.machine().program().uses(lang::OpCode::EnterReading);
    for (const ThreadId thread : view.unfinished()) {
        const bool writes = (view.op(thread).critical_sections >> section & 1U) != 0;
        const bool reads = (view.op(thread).reading_sections >> section & 1U) != 0;
        Rect spot = (writes || reads ? inside : outside).place(ui.px(46), ui.px(42));
        if (spot.bottom() > box.bottom()) continue;
        ui.badge(spot.cut_top(ui.px(26)).centre(), thread, 24);
        const char* doing = writes
                                ? (has_readers ? "writes" : "")
                                : (reads ? "reads" : (game::wait_of(run, thread) ? "waits" : ""));
        ui.label(spot, Face::Small, writes || reads ? ui.theme->text : ui.theme->warning, doing,
                 Align::Centre);
    }
}

}  // namespace

bool scene_fits(const Scene& scene, const lang::Program& program) {
    if (scene.type == Scene::Type::Room) return section_of(scene, program).has_value();
    const std::optional<VariableId> id =
        program.find_variable(scene.states.empty() ? scene.subject : scene.states);
    if (!id || program.variable(*id).length() > kMostPlaces) return false;
    const lang::Type type = program.variable(*id).type;
    return scene.type == Scene::Type::Table && scene.states.empty()
               ? is_lock(type) || has(type, lang::TypeTrait::Permits)
               : is_value(type);
}

void draw_scene(Ui& ui, Rect box, const Scene& scene, const game::Run& run, bool hides_values) {
    ui.anchor("scene", box);
    switch (scene.type) {
        case Scene::Type::Table: return draw_table(ui, box, scene, run);
        case Scene::Type::Ring: return draw_ring(ui, box, scene, run, hides_values);
        case Scene::Type::Room: return draw_room(ui, box, scene, run);
    }
}

}  // namespace interleave::ui
