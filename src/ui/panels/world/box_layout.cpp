#include "ui/panels/world/box_layout.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

namespace interleave::ui {
namespace {

constexpr float kArrowRoom = 36;
constexpr float kStackGap = 6;
constexpr float kGroupGap = 12;
/// Past this height, threads' pointers start another column.
constexpr float kTallestColumn = 190;

class Layout {
public:
    Layout(std::span<const game::Box> boxes, std::span<const Point> sizes, float width, float unit)
        : boxes_(boxes),
          width_(width),
          unit_(unit),
          targets_(boxes.size()),
          group_(boxes.size()),
          rank_(boxes.size()),
          seen_(boxes.size()) {
        std::iota(group_.begin(), group_.end(), 0);
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            places_.push_back({0, 0, sizes[i].x, sizes[i].y});
            for (const game::BoxRow& row : boxes[i].rows) {
                for (const game::BoxValue& value : row.values) {
                    if (value.arrow) link(i, value.arrow->box);
                }
            }
        }
    }

    std::vector<Rect> place(Point taken) {
        if (taken.x > 0) find_room(taken);
        rank();
        for (std::size_t group = 0; group < boxes_.size(); ++group) {
            std::vector<std::size_t> members;
            for (const std::size_t box : order_) {
                if (group_[box] == group) members.push_back(box);
            }
            if (members.empty()) continue;
            const Point corner = find_room(arrange(members));
            for (const std::size_t box : members) {
                places_[box].x += corner.x;
                places_[box].y += corner.y;
            }
        }
        return std::move(places_);
    }

private:
    [[nodiscard]] bool is_handle(std::size_t box) const {
        return boxes_[box].kind == game::Box::Kind::Handle;
    }

    /// A group goes by the first of its boxes.
    void link(std::size_t from, std::size_t to) {
        targets_[from].push_back(to);
        const std::size_t kept = std::min(group_[from], group_[to]);
        const std::size_t gone = std::max(group_[from], group_[to]);
        std::replace(group_.begin(), group_.end(), gone, kept);
    }

    void visit(std::size_t box, std::vector<std::size_t>& finished) {
        if (seen_[box]) return;
        seen_[box] = true;
        order_.push_back(box);
        for (const std::size_t target : targets_[box]) visit(target, finished);
        finished.push_back(box);
    }

    /// Each box goes to the right of all that point to it, but for the arrows that close a cycle.
    void rank() {
        std::vector<std::size_t> finished;
        for (std::size_t box = 0; box < boxes_.size(); ++box) visit(box, finished);
        std::vector<bool> is_ranked(boxes_.size());
        for (auto box = finished.rbegin(); box != finished.rend(); ++box) {
            is_ranked[*box] = true;
            for (const std::size_t target : targets_[*box]) {
                if (!is_ranked[target]) rank_[target] = std::max(rank_[target], rank_[*box] + 1);
            }
        }
        // A lone pointer stands just before what it points to, so that its arrow is short.
        for (std::size_t box = 0; box < boxes_.size(); ++box) {
            if (rank_[box] == 0 && targets_[box].size() == 1)
                rank_[box] = std::max(0, rank_[targets_[box].front()] - 1);
        }
        // Threads' pointers are in the order of the rows that they point to, so that none cross.
        std::ranges::stable_sort(order_, {}, [&](std::size_t box) {
            std::size_t target = 0;
            std::size_t row = 0;
            if (is_handle(box)) {
                if (const auto& arrow = boxes_[box].rows[0].values[0].arrow) {
                    target = arrow->box;
                    row = arrow->row ? *arrow->row + 1 : 0;
                }
            }
            return std::tuple(rank_[box], is_handle(box), target, row);
        });
    }

    /// Places a group from (0, 0), and gives its size. One that is too wide goes on in a band
    /// below.
    Point arrange(std::span<const std::size_t> members) {
        Point size;
        Point corner;
        while (!members.empty()) {
            std::size_t count = 0;
            Point column;
            for (; count < members.size() && rank_[members[count]] == rank_[members.front()];
                 ++count) {
                const Rect& place = places_[members[count]];
                if (count > 0 && is_handle(members[count]) &&
                    column.y + place.h > kTallestColumn * unit_)
                    break;
                column = {std::max(column.x, place.w), column.y + place.h + kStackGap * unit_};
            }
            if (corner.x > 0 && corner.x + column.x > width_)
                corner = {kArrowRoom * unit_, size.y + 2 * kGroupGap * unit_};
            float y = corner.y;
            for (const std::size_t box : members.first(count)) {
                Rect& place = places_[box];
                const bool is_pointer = boxes_[box].is_slim() && !targets_[box].empty();
                place.x = std::round(corner.x + (is_pointer ? column.x - place.w : 0));
                place.y = std::round(y);
                y += place.h + kStackGap * unit_;
                size = {std::max(size.x, place.right()), std::max(size.y, place.bottom())};
            }
            corner.x += column.x + kArrowRoom * unit_;
            members = members.subspan(count);
        }
        return size;
    }

    /// The highest place that is free, and of those the leftmost.
    Point find_room(Point size) {
        const Point padded = size + Point{kGroupGap, kStackGap + 2} * unit_;
        const auto is_free = [&](Point at) {
            return (at.x == 0 || at.x + size.x <= width_) &&
                   std::ranges::none_of(taken_, [&](Rect other) {
                       return at.x < other.right() && other.x < at.x + padded.x &&
                              at.y < other.bottom() && other.y < at.y + padded.y;
                   });
        };
        std::optional<Point> best;
        const auto consider = [&](Point at) {
            if ((!best || std::pair(at.y, at.x) < std::pair(best->y, best->x)) && is_free(at))
                best = at;
        };
        consider({});
        for (const Rect other : taken_) {
            consider({other.right(), other.y});
            consider({other.x, other.bottom()});
            consider({0, other.bottom()});
        }
        taken_.push_back({best->x, best->y, std::ceil(padded.x), std::ceil(padded.y)});
        return *best;
    }

    std::span<const game::Box> boxes_;
    float width_;
    float unit_;
    std::vector<std::vector<std::size_t>> targets_;
    std::vector<std::size_t> group_;
    std::vector<int> rank_;
    std::vector<bool> seen_;
    std::vector<std::size_t> order_;
    std::vector<Rect> places_;
    std::vector<Rect> taken_;
};

}  // namespace

std::vector<Rect> place_boxes(std::span<const game::Box> boxes, std::span<const Point> sizes,
                              float width, float unit, Point taken) {
    return Layout(boxes, sizes, width, unit).place(taken);
}

}  // namespace interleave::ui
