#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/world/painter.hpp"
#include "vm/facilities/memory.hpp"

namespace interleave::ui {
namespace {

/// More than this many share the height of as many.
constexpr std::size_t kEntriesAtFullHeight = 2;

/// From the pipe's mouth to the nearest side of its thread's panel.
void draw_feed(Ui& ui, Rect pipe, Rect home, Colour colour, float unit) {
    const Point mouth{pipe.centre().x, pipe.y};
    const float rise = 11 * unit;
    const bool is_above = home.bottom() < pipe.y;
    // From above it runs along the gap under the panels, and so over nothing.
    const float level = is_above ? home.bottom() + ui.px(4) : mouth.y - rise;
    const Point end = is_above ? Point{std::clamp(mouth.x, home.x + rise,
                                                  std::max(home.x + rise, home.right() - rise)),
                                       home.bottom()}
                               : Point{home.x < pipe.x ? home.right() : home.x, level};
    const float width = is_above ? ui.px(6) : std::round(6 * unit);
    const Colour wall = mixed(ui.theme->panel, colour, 0.6F);
    ui.fill({mouth.x - width / 2, level, width, mouth.y - level}, wall);
    ui.fill({std::min(mouth.x - width / 2, end.x), level - width / 2,
             std::abs(end.x - mouth.x) + width / 2, width},
            wall, 3);
    if (is_above) ui.fill({end.x - width / 2, end.y, width, level + width / 2 - end.y}, wall);
}

void draw_entry(Ui& ui, Rect box, const Stage& stage, vm::Move flush, float unit) {
    const vm::View view = stage.run().view();
    const vm::PendingStore store = vm::memory::pending_store(view, flush.thread, flush.choice);
    const bool can_flush = !stage.is_replay && !stage.play.is_over() && stage.run().is_legal(flush);
    const Touch touch =
        touch_area(ui, stage.id(fmt::format("flush.{}.{}", ui.seat_of(flush.thread), flush.choice)),
                   box, can_flush);
    if (touch.clicked) ui.later([&play = stage.play, flush] { play.make(flush); });
    const Colour colour = ui.colour_of(flush.thread);
    ui.fill(box, faded(colour, can_flush ? (touch.hovered ? 0.85F : 1) : 0.25F), 5);
    const std::string text = fmt::format(
        "{}{} = {}", can_flush ? "\u2193 " : "", stage.machine().name_at(store.address),
        stage.hides_values ? "?" : game::cell_value(stage.machine(), store.address, store.value));
    const float size =
        std::min({12 * unit, box.h * 0.75F, box.w / (0.62F * real(lang::count_characters(text)))});
    ui.label(box, sized(Typeface::Mono, size), can_flush ? ui.theme->on_thread : ui.theme->text,
             text, Align::Centre);
    if (touch.hovered && !stage.is_replay) {
        ui.tooltip = !can_flush ? "An older store must leave first."
                                : "Click to **flush** it. " + game::move_help(view, flush) +
                                      key_tip(ui, ctrl(digit_for(ui.seat_of(flush.thread))));
    }
}

void draw_pipe(Ui& ui, Rect box, const Stage& stage, ThreadId thread, float unit) {
    const Colour colour = ui.colour_of(thread);
    box.cut_top(std::round(15 * unit));
    const Rect outlet = box.cut_bottom(std::round(15 * unit));
    if (const auto home = stage.landmarks.homes.find(thread); home != stage.landmarks.homes.end()) {
        draw_feed(ui, box, home->second.box, colour, unit);
        home->second.buffer = box.centre();
    }
    ui.fill(box, ui.theme->panel, 10);
    ui.fill(box, faded(colour, 0.1F), 10);
    ui.outline(box, colour, 10, 2);
    ui.arrow({outlet.centre().x, outlet.y}, {outlet.centre().x, outlet.bottom()}, colour);
    ui.tip(box, [&] {
        return "The stores of " + game::thread_name(stage.machine(), thread) +
               " wait here, unseen by the others, until you flush them. The oldest is at the "
               "bottom.";
    });
    Rect inner = box.inset(std::round(4 * unit));
    Rect title = inner.cut_top(std::round(17 * unit), 1);
    draw_face(ui, title.cut_left(title.h, 4 * unit).centre(), thread, title.h - 1);
    const Face note = sized(Typeface::Sans, std::max(units::kNoteSize * unit, ui.px(10)));
    ui.label(title, note, ui.theme->muted, "store buffer");
    const std::size_t count = vm::memory::buffered(stage.run().view(), thread);
    if (count == 0) ui.label(inner, note, faded(ui.theme->muted, 0.7F), "empty", Align::Centre);
    const float each = inner.h / real(std::max(count, kEntriesAtFullHeight));
    for (std::size_t entry = 0; entry < count; ++entry) {
        const vm::Address address =
            vm::memory::pending_store(stage.run().view(), thread, entry).address;
        Rect place = inner.cut_bottom(each).inset(0, each > 12 ? 1 : 0);
        // Two stores to one place share a key, and only the first of them slides.
        const float y = stage.motion
                            .glide({Motion::Key::Kind::Buffered, index_of(thread), address},
                                   place.min(), Point{place.x, title.y})
                            .y;
        if (count <= kEntriesAtFullHeight) place.y = std::round(y);
        draw_entry(ui, place, stage,
                   {thread, vm::MoveKind::Flush, static_cast<std::uint8_t>(entry)}, unit);
    }
}

}  // namespace

void draw_store_buffers(Ui& ui, Rect box, const Stage& stage, float unit) {
    const float each = std::floor(box.w / real(stage.machine().thread_count()));
    for (const ThreadId thread : stage.machine().threads()) {
        const Rect share = box.cut_left(each);
        draw_pipe(
            ui,
            Rect::around(share.centre(),
                         std::min(each - ui.px(6), std::round(1.25F * units::kPipeWidth * unit)),
                         share.h),
            stage, thread, unit);
    }
}

}  // namespace interleave::ui
