#include "ui/art/scene_notes.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <tuple>
#include <utility>

#include "game/words/cell_view.hpp"
#include "game/words/names.hpp"
#include "game/words/op_help.hpp"
#include "ui/art/character.hpp"
#include "ui/kit/icons.hpp"

namespace interleave::ui {
namespace {

constexpr Colour kSpeechPaper = IM_COL32(255, 250, 238, 255);
constexpr Colour kTagSlate = IM_COL32(30, 24, 40, 255);
constexpr Colour kTagUnlit = IM_COL32(78, 68, 96, 255);
constexpr Colour kSpeechInk = IM_COL32(44, 32, 56, 255);

std::array<Point, 5> places_round(Rect owner, Point size, level::Side first) {
    using enum level::Side;
    return {beside(owner, size, first), beside(owner, size, Below), beside(owner, size, Above),
            beside(owner, size, Right), beside(owner, size, Left)};
}

}  // namespace

std::string aftermath_words(const game::Aftermath& aftermath, const std::string& value_now) {
    using enum game::Aftermath::Fate;
    if (aftermath.fate == SignalLost) return "woke nobody";
    if (value_now.empty() || (aftermath.fate == Replaced && aftermath.value == value_now))
        return "";
    if (aftermath.fate == Replaced) return "was " + aftermath.value;
    return (aftermath.fate == Lost ? "wiped out the " : "overwrote the ") + aftermath.value;
}

Point beside(Rect owner, Point size, level::Side side) {
    const Point reach{(owner.w + size.x) / 2 + 2, (owner.h + size.y) / 2 + 2};
    return owner.centre() +
           std::array<Point, 5>{
               {{-reach.x, 0}, {reach.x, 0}, {0, -reach.y}, {0, reach.y}, {}}}[index_of(side)];
}

SceneNotes::SceneNotes(Ui& ui, Rect box, const Stage& stage, float unit)
    : ui_(ui),
      box_(box),
      stage_(stage),
      is_cramped_(unit < ui.px(3.5F)),
      face_(sized(Typeface::SansBold,
                  std::clamp(2.2F * unit, ui.px(is_cramped_ ? 9 : 10), ui.px(22)))) {}

Rect SceneNotes::claim(Point size, std::span<const Point> centres, std::span<const Rect> avoided) {
    Rect best;
    float least = FLT_MAX;
    for (const Point centre : centres) {
        Rect place = Rect::around(centre, std::round(size.x), std::round(size.y));
        place.x = std::max(box_.x + 3, std::min(place.x, box_.right() - place.w - 3));
        place.y = std::max(box_.y + 2, std::min(place.y, box_.bottom() - place.h - 2));
        float covered = 0;
        for (const Rect other : avoided) covered += other.overlap(place);
        if (covered < least) std::tie(least, best) = std::pair(covered, place);
    }
    return taken_.emplace_back(best);
}

Rect SceneNotes::pin(Point size, Point centre) {
    std::vector<Point> centres;
    for (const float rows : {0.F, 1.F, -1.F, 2.F, -2.F}) {
        for (const float widths : {0.F, 0.15F, -0.15F, 0.35F, -0.35F})
            centres.push_back(centre + Point{size.x * widths, (size.y + 1) * rows});
    }
    return pinned_.emplace_back(claim(size, centres, pinned_));
}

void SceneNotes::draw_label(Rect owner, const std::string& text, Colour colour, float opacity) {
    if (text.find_first_not_of(' ') == std::string::npos) return;
    const Point size{ui_.width(face_, text) + ui_.line(face_) * 0.55F, ui_.line(face_)};
    const Rect place = pin(size, beside(owner, size, level::Side::Below));
    ui_.fill(place, faded(ui_.theme->panel, 0.88F * opacity), 20);
    ui_.label(place, face_, faded(colour, opacity), text, Align::Centre);
}

void SceneNotes::draw_tag(Rect owner, const game::PropPicture& prop,
                          std::optional<ThreadId> pointed_at) {
    const Theme& theme = *ui_.theme;
    const vm::View view = stage_.run().view();
    const lang::Variable& variable = stage_.machine().program().variable(prop.shows->variable);
    const vm::Address address = view.layout().address(*prop.shows);
    const game::CellView cell = game::view_cell(view, *prop.shows);
    const bool is_plain = cell.figure == game::CellView::Figure::Value;
    const auto change = stage_.picture.aftermath.find(address);
    const bool has_changed = change != stage_.picture.aftermath.end() && !stage_.hides_values;
    // Until the new value has arrived, the old one is still there.
    const bool is_arriving =
        is_plain && has_changed && !stage_.transfers.empty() && stage_.motion.time() < 0.75F;
    std::string value = is_arriving ? change->second.value : cell.value;
    if (stage_.hides_values && !value.empty()) value = "?";
    const std::string name = game::unmarked(game::cell_name(stage_.machine(), address));

    // Those who hold an object stand in its value, and those who wait for it queue up behind.
    std::array<std::vector<ThreadId>, 2> threads;
    for (const game::ThreadRow& row : cell.rows) {
        std::vector<ThreadId>& group = threads[row.holds ? 0 : 1];
        group.insert(group.end(), row.threads.begin(), row.threads.end());
    }
    const Face name_face = sized(Typeface::Mono, pixels_of(face_) - 1);
    const Face value_face = sized(Typeface::MonoBold, pixels_of(face_) + 1);
    const float height = ui_.line(value_face) + 2;
    const float pad = std::round(height * 0.24F);
    const float each = std::round(height * 0.84F);
    const float name_width = ui_.width(name_face, name) + 2 * pad;
    // A value that is written on the prop is not written twice.
    const bool is_written = !value.empty() && prop.is_shown &&
                            prop.kind != level::Prop::Kind::Thread &&
                            prop.text == (stage_.hides_values ? "?" : cell.value);
    if (is_written) stage_.landmarks.cells[address] = owner;
    if (is_written && is_cramped_ && !has_changed) return;
    const float value_width = value.empty() || is_written ? 0
                                                          : ui_.width(value_face, value) + 2 * pad +
                                                                each * real(threads[0].size());
    const float queue_width = threads[1].empty() ? 0 : each * (real(threads[1].size()) + 1);
    const Point size{name_width + value_width + queue_width, height};
    const Rect box = pin(size, beside(owner, size, prop.tag));

    ui_.fill(box, kTagSlate, 5);
    Rect rest = box;
    ui_.label(rest.cut_left(name_width), name_face, kSpeechPaper, name, Align::Centre);
    Rect slot = rest.cut_left(value_width);
    if (!is_written) stage_.landmarks.cells[address] = value_width > 0 ? slot : box;
    if (value_width > 0) {
        const Colour ground =
            value == "true" ? theme.glow : (value == "false" ? kTagUnlit : kSpeechPaper);
        ui_.fill(slot, ground, 5);
        slot.cut_right(pad);
        for (const ThreadId thread : threads[0])
            draw_face(ui_, slot.cut_right(each).centre() + Point{pad / 2, 0}, thread, each);
        slot.cut_left(pad);
        ui_.label(slot, value_face, readable_on(ground), value, Align::Centre);
    }
    if (!threads[1].empty())
        draw_icon(ui_, rest.cut_left(each).centre(), each - 2, icon_named("hourglass_top"),
                  kSpeechPaper);
    for (const ThreadId thread : threads[1])
        draw_face(ui_, rest.cut_left(each).centre() - Point{1, 0}, thread, each - 2);
    std::optional<ThreadId> marked;
    if (has_changed) marked = stage_.run().past().back().move.thread;
    if (pointed_at && view.target(*pointed_at) == address) marked = pointed_at;
    ui_.outline(box, marked ? costume_colour(ui_, *marked) : kTagUnlit, 5, marked ? 2 : 1);
    ui_.tip(box, [&] {
        return game::code_span(game::type_label(variable) + " " + variable.name) + "\n\n" +
               game::variable_help(variable);
    });
    ui_.anchor(stage_.id("tag." + name), box);
    tags_.push_back({box, address, is_plain ? cell.value : ""});
}

void SceneNotes::draw_bubble(Rect speaker, const std::string& text, float opacity) {
    if (text.empty()) return;
    const float line = ui_.line(face_);
    // Clear of a tall hat.
    const Point tip{speaker.centre().x, speaker.y - speaker.h * 0.06F};
    const Point size{ui_.width(face_, text) + line * 0.9F, line * 1.35F};
    const Point above = tip - Point{0, size.y * 0.8F};
    const Point slide{std::max(0.F, size.x / 2 - line * 0.8F), 0};
    const Point aside{(size.x + speaker.w) / 2 + 2, 0};
    const Point higher = above - Point{0, size.y + 2};
    const Point lower = tip + Point{0, size.y * 0.6F};
    const Rect bubble =
        claim(size,
              std::array{above, above - slide, above + slide, higher, higher - slide,
                         higher + slide, lower - aside, lower + aside},
              taken_);
    const Point root{std::clamp(tip.x, bubble.x + size.y / 2,
                                std::max(bubble.x, bubble.right() - size.y) + size.y / 2),
                     bubble.centre().y};
    const Point way = tip + Point{0, line * 0.5F} - root;
    const Point point = root + way * std::min(1.F, size.y * 0.88F / std::max(1.F, way.length()));
    const Point half = normal_of(way) * (size.y * 0.42F);
    for (const float rim : {1.F, 0.F}) {
        const Colour colour =
            rim > 0 ? faded(kSpeechInk, 0.55F * opacity) : faded(kSpeechPaper, opacity);
        ui_.list().AddTriangleFilled(root - half * (1 + rim / 5), root + half * (1 + rim / 5),
                                     between(root, point, 1 + rim / 10), colour);
        ui_.fill(bubble.inset(-rim), colour, 20);
    }
    ui_.label(bubble, face_, faded(kSpeechInk, opacity), text, Align::Centre);
}

void SceneNotes::draw_aftermaths() {
    using Fate = game::Aftermath::Fate;
    const Theme& theme = *ui_.theme;
    const Face face = sized(Typeface::SansBold, std::max(ui_.px(10), pixels_of(face_) - 2));
    const float fallen = eased(stage_.transfers.empty() ? 1 : 2 * stage_.motion.time() - 1);
    for (const Tag& tag : tags_) {
        const auto found = stage_.picture.aftermath.find(tag.address);
        if (found == stage_.picture.aftermath.end() || stage_.hides_values) continue;
        const std::string text = aftermath_words(found->second, tag.value);
        if (text.empty()) continue;
        const Fate fate = found->second.fate;
        const Point size{ui_.width(face, text) + ui_.line(face) * 0.7F, ui_.line(face) + 1};
        const Rect place = claim(size, places_round(tag.box, size, level::Side::Below), taken_);
        const bool covers =
            std::ranges::count_if(taken_, [&](Rect other) { return other.overlap(place) > 0; }) > 1;
        // What it merely was is not worth hiding anything for.
        if (covers && fate == Fate::Replaced) continue;
        const Colour colour = fate == Fate::Replaced
                                  ? theme.hover
                                  : (fate == Fate::Unseen ? theme.warning : theme.bad);
        ui_.fill(place, faded(colour, fallen), 20);
        ui_.label(place, face, faded(readable_on(colour), fallen), text, Align::Centre);
    }
}

}  // namespace interleave::ui
