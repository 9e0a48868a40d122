// Variables: a box for each value, and under it the threads that are about to touch it.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include "game/words/names.hpp"
#include "ui/kit/icons.hpp"
#include "ui/panels/world/painter.hpp"

namespace interleave::ui {

void Painter::draw_values(const Exhibit& exhibit, Rect box) {
    draw_name(box.cut_top(u(units::kTitle)), exhibit, Align::Centre);
    const float each = std::floor(box.w / real(exhibit.count));
    for (std::uint32_t i = 0; i < exhibit.count; ++i) {
        const vm::Cell cell{exhibit.cell.variable, exhibit.cell.element + i};
        Rect column = box.cut_left(each);
        draw_value(column.cut_top(u(units::kBody), u(8)).inset(u(2), 0), cell);
        draw_intentions(column, view_.layout().address(cell));
    }
}

void Painter::draw_value(Rect box, vm::Cell cell) {
    const Theme& theme = *ui_.theme;
    const lang::Variable& variable = variable_of(cell);
    const vm::Address address = view_.layout().address(cell);
    stage_.landmarks.cells[address] = box;
    const auto change = stage_.picture.aftermath.find(address);
    const bool changed = change != stage_.picture.aftermath.end() && !stage_.hides_values;
    // Until the new value has arrived, the old one is still there.
    const bool is_arriving = changed && !stage_.transfers.empty() && stage_.motion.time() < 0.75F;
    std::string value = is_arriving ? change->second.value : game::view_cell(view_, cell).value;
    if (stage_.hides_values) value = "?";
    const bool is_bool = variable.type == lang::Type::Bool;
    const bool shows_truth = is_bool && !stage_.hides_values;
    const bool is_true = (is_arriving ? change->second.word : view_[address]) != 0;
    const float rounding = 6 * unit_ / ui_.scale;
    ui_.fill(box, theme.raised, rounding);
    if (shows_truth && is_true) ui_.fill(box, faded(theme.glow, 0.22F), rounding);
    ui_.outline(box, changed ? ui_.colour_of(stage_.run().past().back().move.thread) : theme.border,
                rounding, changed ? 2.5F : 1);
    if (stage_.picture.memory.race == address && !stage_.hides_values) {
        ui_.outline(box, theme.bad, rounding, 2.5F);
        ui_.tip(box, [] { return "**Two threads are racing for it.**"; });
    }
    Rect inner = box;
    if (variable.is_array) {
        ui_.label(inner.cut_top(u(13)).inset(u(2), 0),
                  sized(Typeface::Mono, std::max(9.5F * unit_, ui_.px(9))), theme.muted,
                  "[" + std::to_string(cell.element) + "]", Align::Centre);
        inner.cut_bottom(u(4));
    }
    const float usual = is_bool ? 16 : (variable.is_array ? 19 : 25);
    const float fitting = (box.w - u(4)) / (0.63F * real(value.size()));
    ui_.label(inner,
              sized(Typeface::MonoBold, std::max(ui_.px(9), std::min(usual * unit_, fitting))),
              shows_truth && !is_true ? theme.muted : theme.text, value, Align::Centre);
    tags_.push_back({box, address, game::view_cell(view_, cell).value});
}

void Painter::draw_intentions(Rect row, vm::Address address) {
    // Readers, then writers.
    std::array<std::vector<ThreadId>, 2> threads;
    for (const ThreadId thread : stage_.picture.cast.present()) {
        if (!view_.asleep(thread) && view_.target(thread) == address && !stage_.play.is_over())
            threads[writes_memory(view_.op(thread).code) ? 1 : 0].push_back(thread);
    }
    const float count = real(threads[0].size() + threads[1].size());
    if (count == 0) return;
    const float face = std::clamp(u(14), ui_.px(14), ui_.px(22));
    const float each = std::min(face, row.w / count);
    const Face note =
        sized(Typeface::Sans, std::clamp(units::kNoteSize * unit_, ui_.px(10), ui_.px(15)));
    using Words = std::array<std::string_view, 2>;
    constexpr Words kVerbs{"read", "write"};
    for (const Words words : {Words{"will read", "will write"}, Words{}}) {
        const auto word_width = [&](std::size_t kind) {
            return threads[kind].empty() || words[kind].empty()
                       ? 0
                       : ui_.width(note, words[kind]) + ui_.px(6);
        };
        const float width = each * count + word_width(0) + word_width(1);
        if (width > row.w + 1) continue;
        Rect bar = Rect::around(row.centre(), width, row.h);
        for (std::size_t kind = 0; kind < threads.size(); ++kind) {
            for (const ThreadId thread : threads[kind]) {
                const Rect spot = bar.cut_left(each);
                draw_face(ui_, spot.centre(), thread, face);
                ui_.tip(spot, [&] {
                    return fmt::format("{} is about to {} this.",
                                       game::thread_name(stage_.machine(), thread), kVerbs[kind]);
                });
            }
            if (word_width(kind) > 0)
                ui_.label(bar.cut_left(word_width(kind)), note, ui_.theme->muted, words[kind],
                          Align::Centre);
        }
        return;
    }
}

}  // namespace interleave::ui
