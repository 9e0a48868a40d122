// A thread's store buffer: a pipe from its column up towards memory.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/column_parts.hpp"
#include "vm/facilities/memory.hpp"

namespace interleave::ui {
namespace {

/// Up to this many stores each have a whole row.
constexpr std::size_t kEntriesAtFullHeight = 2;
constexpr float kPipeWidth = 178;
constexpr float kPipeHeight = 82;
constexpr float kTallestEntry = 32;
/// In a narrower column, the pipe goes above the code.
constexpr float kNarrowestWithPipeBeside = 420;

float pipe_unit(const Ui& ui, const Stage& stage) {
    return ui.scale * (stage.presenting ? 1.3F : 1);
}

void draw_entry(Ui& ui, Rect box, const Stage& stage, vm::Move flush, float unit) {
    const vm::View view = stage.run().view();
    const vm::PendingStore store = vm::memory::pending_store(view, flush.thread, flush.choice);
    const bool can_flush = !stage.play.is_over() && stage.run().is_legal(flush);
    const Touch touch = touch_area(
        ui, fmt::format("flush.{}.{}", ui.seat_of(flush.thread), flush.choice), box, can_flush);
    if (touch.clicked) ui.later([&play = stage.play, flush] { play.make(flush); });
    const Colour colour = ui.colour_of(flush.thread);
    ui.fill(box, faded(colour, can_flush ? (touch.hovered ? 0.85F : 1) : 0.25F), 5);
    const std::string text = fmt::format(
        "{}{} = {}", can_flush ? "\u2191 " : "", stage.machine().name_at(store.address),
        stage.hides_values ? "?" : game::cell_value(stage.machine(), store.address, store.value));
    const float size =
        std::min({14 * unit, box.h * 0.75F, box.w / (0.62F * real(lang::count_characters(text)))});
    ui.label(box, sized(Typeface::Mono, size), can_flush ? ui.theme->on_thread : ui.theme->text,
             text, Align::Centre);
    if (touch.hovered) {
        ui.tooltip = !can_flush ? "An older store must leave first."
                                : "Click to **flush** it. " + game::move_help(view, flush) +
                                      key_tip(ui, ctrl(digit_for(ui.seat_of(flush.thread))));
    }
}

}  // namespace

Point pipe_room(const Ui& ui, const Stage& stage, float column_width) {
    if (!stage.machine().memory().delays_stores()) return {};
    const float unit = pipe_unit(ui, stage);
    return column_width >= kNarrowestWithPipeBeside * unit
               ? Point{std::round(kPipeWidth * unit), 0}
               : Point{0, std::round(kPipeHeight * unit)};
}

void draw_store_buffer(Ui& ui, Rect& area, const Stage& stage, ThreadId thread) {
    Landmarks::Home& home = stage.landmarks.homes[thread];
    const Point room = pipe_room(ui, stage, home.box.w);
    if (room == Point{}) return;
    const float unit = pipe_unit(ui, stage);
    const float gap = ui.px(5);
    Rect box = room.x > 0 ? area.cut_right(room.x - gap, gap) : area.cut_top(room.y - gap, gap);
    box.h = std::min(box.h, std::round((4 * kTallestEntry + 26) * unit));
    const Colour colour = ui.colour_of(thread);
    home.buffer = box.centre();
    ui.fill(box, faded(colour, 0.1F), 10);
    ui.outline(box, colour, 10, 2);
    ui.tip(box, [&] {
        return "The stores of " + game::thread_name(stage.machine(), thread) +
               " wait here, unseen by the others, until you flush them. The oldest is at the top.";
    });
    Rect inner = box.inset(std::round(5 * unit));
    const std::size_t count = vm::memory::buffered(stage.run().view(), thread);
    const Rect title = inner.cut_bottom(std::round(16 * unit));
    ui.label(title, sized(Typeface::Sans, 12 * unit), ui.theme->muted,
             count == 0 ? "store buffer: empty" : "store buffer", Align::Centre);
    const float each =
        std::min(kTallestEntry * unit, inner.h / real(std::max(count, kEntriesAtFullHeight)));
    for (std::size_t entry = 0; entry < count; ++entry) {
        const vm::Address address =
            vm::memory::pending_store(stage.run().view(), thread, entry).address;
        Rect place = inner.cut_top(each).inset(0, each > 12 ? 1 : 0);
        // Two stores to one place share a key, and only the first of them slides.
        const float y = stage.motion
                            .glide({Motion::Key::Kind::Buffered, index_of(thread), address},
                                   place.min(), title.min())
                            .y;
        if (count <= kEntriesAtFullHeight) place.y = std::round(y);
        draw_entry(ui, place, stage,
                   {thread, vm::MoveKind::Flush, static_cast<std::uint8_t>(entry)}, unit);
    }
}

}  // namespace interleave::ui
