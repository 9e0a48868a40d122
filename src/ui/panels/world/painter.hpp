#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ui/kit/widgets.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {

/// A thread standing at an object.
struct Walker {
    ThreadId thread{};
    /// The object's, or that of the monitor which it is in.
    vm::Address place = 0;
    Point at;
};

/// Draws exhibits, and gathers the threads that stand at them.
class Painter {
public:
    Painter(Ui& ui, const Stage& stage, float unit)
        : ui_(ui), stage_(stage), view_(stage.run().view()), unit_(unit) {}

    /// `origin` is where the exhibit's own measurements start.
    void draw(const Exhibit& exhibit, Point origin);
    /// After all the exhibits, since a tag may reach over its neighbours.
    void draw_tags();
    [[nodiscard]] const std::vector<Walker>& walkers() const { return walkers_; }

private:
    [[nodiscard]] float u(float size) const { return std::round(size * unit_); }
    [[nodiscard]] Face note_face() const {
        return sized(Typeface::Sans, std::clamp(units::kNoteSize * unit_, ui_.px(10), ui_.px(18)));
    }
    [[nodiscard]] const lang::Variable& variable_of(vm::Cell cell) const {
        return stage_.machine().program().variable(cell.variable);
    }
    /// Gives the width drawn.
    float draw_name(Rect box, const Exhibit& exhibit, Align align);
    /// What the last click did there, on a tag that hangs from the bottom of `box`.
    void draw_aftermath(Rect box, vm::Address address, const std::optional<std::string>& value_now);

    // In values.cpp.
    void draw_values(const Exhibit& exhibit, Rect box);
    void draw_value(Rect box, vm::Cell cell);
    void draw_intentions(Rect row, vm::Address address);

    // In objects.cpp.
    /// Only if there is room, as a tooltip has it too.
    void draw_type(Rect bar, const std::string& type);
    void draw_object(const Exhibit& exhibit, Rect box);
    void draw_room(const Exhibit& exhibit, Rect box);
    void draw_emblem(Rect box, const game::CellView& shown, const lang::Variable& variable);
    void draw_permits(Rect box, const game::CellView& shown);
    void draw_shelf(Rect box, const game::CellView& shown);
    /// From `head`, each place is a `step` further.
    void draw_line(std::span<const ThreadId> threads, std::size_t slots, Point head, Point step,
                   vm::Cell object);
    void draw_row(Rect box, const game::ThreadRow& row, std::size_t slots, vm::Cell object);

    Ui& ui_;
    const Stage& stage_;
    vm::View view_;
    float unit_;
    std::vector<Walker> walkers_;
    struct Tag {
        Rect box;
        vm::Address address = 0;
        /// Empty for an object.
        std::optional<std::string> value_now{};
    };
    std::vector<Tag> tags_;
};

/// Blocks and pointers, as the next part of `scroll`, around a corner that is `taken`.
void add_boxes(Ui& ui, Scroll& scroll, const Stage& stage, Point taken);

}  // namespace interleave::ui
