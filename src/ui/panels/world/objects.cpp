// Synchronisation objects as a textbook draws them: queues on the left, holders on the right.

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "ui/kit/icons.hpp"
#include "ui/panels/world/painter.hpp"

namespace interleave::ui {
namespace {

using Figure = game::CellView::Figure;

}  // namespace

void Painter::draw_line(std::span<const ThreadId> threads, std::size_t slots, Point head,
                        Point step, vm::Cell object) {
    for (std::size_t slot = 0; slot < slots; ++slot)
        ui_.ring(head + step * real(slot), u(units::kFace) / 2 - 1, faded(ui_.theme->muted, 0.4F));
    const vm::Cell place = {variable_of(object).monitor.value_or(object.variable),
                            variable_of(object).monitor ? 0 : object.element};
    const float squeeze =
        threads.size() > slots ? (real(slots) - 0.6F) / real(threads.size() - 1) : 1;
    for (std::size_t i = threads.size(); i-- > 0;)
        walkers_.push_back(
            {threads[i], view_.layout().address(place), head + step * (real(i) * squeeze)});
}

void Painter::draw_row(Rect box, const game::ThreadRow& row, std::size_t slots, vm::Cell object) {
    const Rect body = box.cut_top(u(units::kBody));
    const float length = u(units::kSlot) * real(slots);
    const Rect lane = Rect::around(body.centre(), length + u(2), u(units::kSlot + 3));
    if (!row.holds) {
        // A corridor, open at the back.
        ui_.stroke(lane.min(), {lane.right(), lane.y}, ui_.theme->muted);
        ui_.stroke({lane.x, lane.bottom()}, lane.max(), ui_.theme->muted);
    }
    const float way = row.holds ? 1 : -1;
    draw_line(row.threads, slots, body.centre() - Point{way * (length - u(units::kSlot)) / 2, 0},
              {way * u(units::kSlot), 0}, object);
    ui_.label(box.cut_top(u(15)).inset(-u(4), 0), note_face(), ui_.theme->muted, row.label,
              Align::Centre);
}

void Painter::draw_permits(Rect box, const game::CellView& shown) {
    constexpr Word kMostCoins = 8;
    Rect tray = box.cut_top(u(units::kBody)).inset(u(1), u(4));
    ui_.fill(tray, ui_.theme->panel, 6);
    ui_.outline(tray, ui_.theme->muted, 6);
    const std::string number = stage_.hides_values ? "?" : shown.value;
    const Face face = sized(Typeface::MonoBold, (number.size() > 2 ? 13 : 19) * unit_);
    ui_.label(tray.cut_left(std::max(u(27), ui_.width(face, number))), face,
              shown.count < 0 && !stage_.hides_values ? ui_.theme->warning : ui_.theme->text,
              number, Align::Centre);
    const Word coins = stage_.hides_values ? 0 : std::min(shown.count, kMostCoins);
    const float radius = u(8);
    const float step =
        coins > 1 ? std::min(2 * radius + u(1), (tray.w - 2 * radius - u(5)) / real(coins - 1)) : 0;
    if (coins <= 0)
        ui_.ring({tray.x + u(2) + radius, tray.centre().y}, radius, faded(ui_.theme->muted, 0.4F));
    for (Word coin = 0; coin < coins; ++coin)
        draw_coin(ui_, {tray.x + u(2) + radius + step * real(coin), tray.centre().y}, radius);
    ui_.label(box.cut_top(u(15)), note_face(), ui_.theme->muted, "permits", Align::Centre);
}

void Painter::draw_shelf(Rect box, const game::CellView& shown) {
    constexpr std::size_t kPlaces = 3;
    Rect shelf = box.cut_top(u(units::kBody)).inset(u(1), u(4));
    ui_.fill(shelf, ui_.theme->panel, 6);
    ui_.outline(shelf, ui_.theme->muted, 6);
    shelf = shelf.inset(u(3));
    const float each = shelf.w / kPlaces;
    for (std::size_t i = 0; i < std::min(shown.items.size(), kPlaces) && !stage_.hides_values;
         ++i) {
        const Rect item = shelf.cut_left(each).inset(1, 0);
        const bool is_rest = i + 1 == kPlaces && shown.items.size() > kPlaces;
        ui_.fill(item, faded(ui_.theme->glow, 0.3F), 4);
        ui_.label(
            item, sized(Typeface::MonoBold, 13 * unit_), ui_.theme->text,
            is_rest ? "+" + std::to_string(shown.items.size() - i) : std::to_string(shown.items[i]),
            Align::Centre);
    }
    ui_.label(box.cut_top(u(15)), note_face(), ui_.theme->muted,
              stage_.hides_values ? "?" : (shown.items.empty() ? "empty" : "oldest first"),
              Align::Centre);
}

void Painter::draw_emblem(Rect box, const game::CellView& shown, const lang::Variable& variable) {
    if (shown.figure == Figure::Permits) return draw_permits(box, shown);
    if (shown.figure == Figure::Shelf) return draw_shelf(box, shown);
    const Point centre = box.cut_top(u(units::kBody)).centre();
    if (shown.figure == Figure::Bench)
        return draw_icon(ui_, centre, u(20), icon_named("bedtime"),
                         shown.count > 0 ? ui_.theme->warning : ui_.theme->muted);
    const bool is_lock = shown.figure == Figure::Lock;
    const level::Icon shut = icon_named(is_lock ? "lock" : "fence");
    const level::Icon open = icon_named(is_lock ? "lock_open" : "door_sliding");
    const bool is_open = is_lock ? shown.count == 0 : shown.is_open && !stage_.hides_values;
    Colour colour = is_open ? (is_lock ? ui_.theme->muted : ui_.theme->good) : ui_.theme->warning;
    if (is_lock && !is_open && (shown.count == 1 || variable.type != lang::Type::RwLock))
        colour = ui_.colour_of(shown.rows.front().threads.front());

    draw_icon(ui_, centre, u(34), is_open ? open : shut, colour);
    ui_.label(box.cut_top(u(15)).inset(-u(6), 0), note_face(), ui_.theme->text,
              stage_.hides_values && !is_lock ? "?" : shown.value, Align::Centre);
}

void Painter::draw_type(Rect bar, const std::string& type) {
    if (ui_.width(note_face(), type) <= bar.w)
        ui_.label(bar, note_face(), ui_.theme->muted, type, Align::Right);
}

void Painter::draw_object(const Exhibit& exhibit, Rect box) {
    const game::CellView shown = game::view_cell(view_, exhibit.cell);
    if (exhibit.kind == Exhibit::Kind::Inside) {
        box.cut_top(u(units::kTitle));
        return draw_row(box, shown.rows.front(), 1, exhibit.cell);
    }
    const Rect whole = box;
    ui_.fill(whole, ui_.theme->raised, 8);
    ui_.outline(whole, ui_.theme->border, 8);
    box = box.inset(u(units::kPad), u(3));
    Rect title = box.cut_top(u(units::kTitle));
    title.cut_left(draw_name(title, exhibit, Align::Left) + u(8));
    if (exhibit.kind == Exhibit::Kind::Handover)
        return draw_row(box, {"queue", shown.rows.back().threads}, exhibit.slots.front(),
                        exhibit.cell);
    const lang::Variable& variable = variable_of(exhibit.cell);
    draw_type(title, game::type_label(variable));
    if (shown.figure == Figure::Value)
        return void(ui_.label(box.inset(-u(4), 0), note_face(), ui_.theme->muted, shown.value,
                              Align::Centre));
    float width = exhibit.emblem_width;
    const std::size_t rows = std::min(shown.rows.size(), exhibit.slots.size());
    for (std::size_t i = 0; i < rows; ++i) width += row_width(shown.rows[i], exhibit.slots[i]);
    box = box.inset(std::max(0.F, (box.w - u(width)) / 2), 0);
    for (std::size_t i = 0; i < rows; ++i) {
        const float room = u(row_width(shown.rows[i], exhibit.slots[i]));
        draw_row(shown.rows[i].holds ? box.cut_right(room) : box.cut_left(room), shown.rows[i],
                 exhibit.slots[i], exhibit.cell);
    }
    draw_emblem(box, shown, variable);
    const vm::Address address = view_.layout().address(exhibit.cell);
    stage_.landmarks.cells[address] = box.cut_top(u(units::kBody));
    tags_.push_back({whole.inset(0, u(13)), address});
}

void Painter::draw_room(const Exhibit& exhibit, Rect box) {
    const game::CellView shown = game::view_cell(view_, exhibit.cell);
    const Point origin = box.min();
    ui_.anchor(stage_.id("room"), box);
    Rect porch = box.cut_left(u(units::kPorch));
    const std::vector<ThreadId>& inside = shown.rows.front().threads;
    const Colour wall = inside.empty() ? ui_.theme->muted : ui_.colour_of(inside.front());
    ui_.fill(box, faded(wall, 0.07F), 6);
    ui_.outline(box, wall, 6, 3);
    Rect title = Rect(box).cut_top(u(units::kTitle + 6)).inset(u(units::kPad), 0);
    title.cut_left(draw_name(title, exhibit, Align::Left) + u(8));
    const lang::Variable& monitor = variable_of(exhibit.cell);
    draw_type(title,
              monitor.type == lang::Type::Monitor ? game::type_label(monitor) : "synchronized");

    // The door swings shut behind whoever is inside.
    ui_.label(porch.cut_top(u(units::kTitle + 4)), note_face(), ui_.theme->muted,
              shown.rows[1].label, Align::Centre);
    const Rect doorway =
        Rect::around({box.x, porch.y + u(units::kSlot) / 2}, u(6), u(units::kSlot));
    ui_.fill(doorway, ui_.theme->panel);
    const vm::Address address = view_.layout().address(exhibit.cell);
    const Point leaf = stage_.motion.glide({Motion::Key::Kind::Marker, address},
                                           inside.empty() ? Point{0.8F, 0.55F} : Point{0, 1});
    ui_.stroke({box.x, doorway.y}, Point{box.x, doorway.y} + leaf * doorway.h, wall, 3);
    stage_.landmarks.cells[address] = doorway;
    const auto slots = std::min(stage_.picture.cast.awaited().size() - 1,
                                static_cast<std::size_t>(porch.h / u(units::kSlot)));
    draw_line(shown.rows[1].threads, std::max<std::size_t>(slots, 1),
              {porch.centre().x, doorway.centre().y}, {0, u(units::kSlot)}, exhibit.cell);
    for (const Exhibit& part : exhibit.parts) draw(part, origin);
}

}  // namespace interleave::ui
