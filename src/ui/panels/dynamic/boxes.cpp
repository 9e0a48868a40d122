// Memory as boxes, with pointers as arrows.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "lang/text/plain_text.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/dynamic/box_layout.hpp"
#include "ui/panels/dynamic/box_shape.hpp"
#include "ui/panels/dynamic/parts.hpp"

namespace interleave::ui {
namespace {

using game::Box;

constexpr float kCaption = 22;
constexpr float kMargin = 6;

class Diagram {
public:
    Diagram(Ui& ui, const Stage& stage, float width)
        : ui_(ui), stage_(stage), boxes_(stage.picture.memory.boxes) {
        std::vector<Point> sizes;
        for (const Box& box : boxes_) sizes.push_back(shapes_.emplace_back(ui, stage, box).size());
        places_ = place_boxes(boxes_, sizes, width - ui.px(44), ui.scale);
    }

    [[nodiscard]] float height() const {
        float bottom = 0;
        for (const Rect place : places_) bottom = std::max(bottom, place.bottom());
        return bottom + 2 * ui_.px(kMargin);
    }

    void draw(Scroll& scroll) {
        const Rect area = scroll.take(height()).inset(ui_.px(kMargin));
        std::optional<std::size_t> focus;
        for (std::size_t i = 0; i < boxes_.size(); ++i) {
            places_[i].x += area.x;
            places_[i].y += area.y;
            if (Ui::is_visible(places_[i])) shapes_[i].draw(places_[i]);
            if (Ui::hovers(places_[i])) hovered_ = i;
            if (interest_of(boxes_[i]) > (focus ? interest_of(boxes_[*focus]) : 0)) focus = i;
        }
        for (std::size_t i = 0; i < boxes_.size() && !stage_.hides_values; ++i) {
            for (std::size_t row = 0; row < boxes_[i].rows.size(); ++row) {
                for (std::size_t column = 0; column < boxes_[i].rows[row].values.size(); ++column)
                    draw_arrow(i, shapes_[i].value_place(places_[i], row, column),
                               boxes_[i].rows[row].values[column]);
            }
        }
        if (focus) scroll.reveal(places_[*focus], stage_.play.version());
    }

private:
    /// Which box to keep in view.
    static int interest_of(const Box& box) {
        if (box.is_at_fault) return 3;
        for (const game::BoxRow& row : box.rows) {
            if (std::ranges::any_of(
                    row.values, [](const game::BoxValue& value) { return value.was.has_value(); }))
                return 2;
        }
        return box.is_news ? 1 : 0;
    }

    void draw_arrow(std::size_t source, Rect cell, const game::BoxValue& value) const {
        if (!value.arrow) return;
        const std::size_t target = value.arrow->box;
        const Box& box = boxes_[source];
        Colour colour =
            box.kind == Box::Kind::Handle ? ui_.colour_of(*box.owner) : ui_.theme->muted;
        if (value.was) colour = ui_.colour_of(stage_.run().past().back().move.thread);
        if (boxes_[target].death && !box.death) colour = ui_.theme->bad;
        const bool is_hovered = hovered_ == source || hovered_ == target;
        if (box.death || (hovered_ && !is_hovered)) colour = faded(colour, 0.3F);

        const Rect end = shapes_[target].row_place(places_[target], value.arrow->row);
        const Point from{cell.right() - std::min(cell.w / 2, ui_.px(12)), cell.centre().y};
        const float bend = ui_.px(26);
        ui_.disc(from, ui_.px(3), colour);
        const float thickness = is_hovered ? 2.5F : 1.5F;
        if (end.x >= places_[source].right() || end.y > places_[source].bottom() + bend / 2) {
            const Point to{end.x - 1, end.centre().y};
            const float reach = std::max(bend, (to.x - from.x) / 2) * (to.x < from.x ? 2 : 1);
            return ui_.curved_arrow({from, from + Point{reach, 0}, to - Point{reach, 0}, to},
                                    colour, thickness);
        }
        // Backwards, it comes in from the right; to its own column, it swings out to do so.
        const Point to{end.right() + 1, end.centre().y};
        const bool is_behind = to.x < places_[source].x;
        const float outer = std::max(places_[source].right(), to.x) + bend;
        ui_.curved_arrow({from,
                          is_behind ? from + Point{-bend, bend} : Point{outer, from.y},
                          {is_behind ? to.x + bend : outer, to.y + (is_behind ? bend / 2 : 0)},
                          to},
                         colour, thickness);
    }

    Ui& ui_;
    const Stage& stage_;
    const std::vector<Box>& boxes_;
    std::vector<BoxShape> shapes_;
    std::vector<Rect> places_;
    std::optional<std::size_t> hovered_;
};

}  // namespace

float boxes_height(Ui& ui, float width, const Stage& stage) {
    return Diagram(ui, stage, width).height() + ui.px(kCaption + 6);
}

void draw_boxes(Ui& ui, Rect box, const Stage& stage) {
    const game::MemoryPicture& picture = stage.picture.memory;
    ui.card(box);
    ui.anchor("memory", box);
    Rect area = box.inset(ui.px(3));
    const Rect bar = area.cut_top(ui.px(kCaption - 2)).inset(ui.px(kMargin), 0);
    draw_caption(ui, bar, "Memory");
    if (picture.left_out > 0)
        ui.label(bar, Face::Small, ui.theme->muted,
                 lang::counted(picture.left_out, "more block") + " not drawn", Align::Right);
    Scroll scroll(ui, "memory", area);
    scroll.follow_keys(shift(Key::Up), shift(Key::Down));
    if (picture.boxes.empty())
        ui.label(scroll.take(ui.px(24)).inset(ui.px(kMargin), 0), Face::Small, ui.theme->muted,
                 "Globals, heap blocks and locals that have an address appear here.");
    Diagram(ui, stage, box.w).draw(scroll);
}

}  // namespace interleave::ui
