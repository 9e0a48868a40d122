// Memory as boxes, with pointers as arrows.

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "lang/text/plain_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/world/box_layout.hpp"
#include "ui/panels/world/box_shape.hpp"
#include "ui/panels/world/painter.hpp"

namespace interleave::ui {
namespace {

using game::Box;

/// A picture with no more rows than this is drawn larger.
constexpr std::size_t kFewRows = 14;
constexpr float kMargin = 6;

class Diagram {
public:
    Diagram(Ui& ui, const Stage& stage, float width, Point taken)
        : ui_(ui), stage_(stage), boxes_(stage.picture.memory.boxes) {
        std::size_t rows = 0;
        for (const Box& box : boxes_) rows += box.rows.size();
        std::vector<Point> sizes;
        sizes.reserve(boxes_.size());
        for (const Box& box : boxes_)
            sizes.push_back(shapes_.emplace_back(ui, stage, box, rows <= kFewRows).size());
        places_ = place_boxes(boxes_, sizes, width - ui.px(30), ui.scale, taken);
    }

    [[nodiscard]] float height() const {
        float bottom = 0;
        for (const Rect place : places_) bottom = std::max(bottom, place.bottom());
        return bottom + 2 * ui_.px(kMargin);
    }

    void draw(Scroll& scroll, float least_height) {
        const Rect area = scroll.take(std::max(height(), least_height)).inset(ui_.px(kMargin));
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

    /// Around all the boxes that a straight arrow to the right would cross.
    [[nodiscard]] std::optional<Rect> in_the_way(std::size_t source, Point from, Point to) const {
        std::optional<Rect> all;
        for (const Rect place : places_) {
            if (place.x <= places_[source].right() || place.right() >= to.x ||
                place.y > std::max(from.y, to.y) || place.bottom() < std::min(from.y, to.y))
                continue;
            const Rect old = all.value_or(place);
            const float left = std::min(old.x, place.x);
            all = Rect{left, 0, std::max(old.right(), place.right()) - left,
                       std::max(old.bottom(), place.bottom())};
        }
        return all;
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
        const Rect own = places_[source];
        const Rect other = places_[target];
        const Point from{cell.right() - std::min(cell.w / 2, ui_.px(12)), cell.centre().y};
        const float bend = ui_.px(26);
        const float thickness = is_hovered ? 2.5F : 1.5F;
        const bool is_level = other.y < own.bottom() && own.y < other.bottom();
        if (is_level && other.right() < own.x && own.x - other.right() < 3 * bend) {
            // As in a doubly linked list: straight back to the neighbour, from the near side.
            const Point start{own.x, from.y};
            const Point to{other.right() + 1,
                           std::clamp(from.y, other.y + bend / 3, other.bottom() - bend / 3)};
            ui_.label(cell, Face::Small, colour, "\u2190", Align::Centre);
            ui_.disc(start, ui_.px(3), colour);
            return ui_.curved_arrow(
                {start, start - Point{bend / 2, 0}, to + Point{bend / 2, 0}, to}, colour,
                thickness);
        }
        // An arrow to another band would cross everything, so it is a name until it is hovered
        // over.
        const std::string& name = boxes_[target].title;
        if (!is_level && !is_hovered && std::abs(other.x - own.right()) > 10 * bend &&
            ui_.width(Face::MonoSmall, name) + ui_.px(20) <= cell.w) {
            if (boxes_[target].owner)
                draw_face(ui_, cell.cut_left(ui_.px(19)).centre(), *boxes_[target].owner,
                          ui_.px(14));
            return void(ui_.label(cell, Face::MonoSmall,
                                  boxes_[target].death ? colour : ui_.theme->type, name,
                                  Align::Centre));
        }
        ui_.disc(from, ui_.px(3), colour);
        if (end.x >= places_[source].right() || end.y > places_[source].bottom() + bend / 2) {
            const Point to{end.x - 1, end.centre().y};
            if (const std::optional<Rect> obstacle = in_the_way(source, from, to)) {
                const Point left{obstacle->x, std::max(from.y, obstacle->bottom() + ui_.px(4))};
                const Point right{obstacle->right(), left.y};
                const Point half{bend * 0.7F, 0};
                ui_.curve({from, from + half, left - half, left}, colour, thickness);
                ui_.curve({left, left, right, right}, colour, thickness);
                return ui_.curved_arrow({right, right + half, to - half, to}, colour, thickness);
            }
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

void add_boxes(Ui& ui, Scroll& scroll, const Stage& stage, Point taken) {
    const game::MemoryPicture& picture = stage.picture.memory;
    Diagram(ui, stage, scroll.width, taken).draw(scroll, taken.y + ui.px(kMargin));
    if (picture.left_out > 0)
        ui.label(scroll.take(ui.px(18)).inset(ui.px(kMargin), 0), Face::Small, ui.theme->muted,
                 lang::counted(picture.left_out, "more block") + " not drawn");
}

}  // namespace interleave::ui
