#include "ui/panels/world/box_shape.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "game/words/names.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"

namespace interleave::ui {
namespace {

using game::Box;
using game::BoxRow;
using game::BoxValue;

constexpr float kPad = 6;
constexpr float kBadge = 17;
constexpr float kPill = 28;
constexpr float kFooter = 19;
constexpr float kWidestText = 260;

}  // namespace

BoxShape::BoxShape(Ui& ui, const Stage& stage, const Box& box, bool is_roomy)
    : ui_(ui),
      stage_(stage),
      box_(box),
      face_(is_roomy ? Face::MonoBold : Face::MonoSmall),
      label_face_(is_roomy ? Face::Mono : Face::MonoSmall),
      row_height_(ui.px(is_roomy ? 27 : (box.is_slim() ? 20 : 19))) {
    const float pad = ui.px(kPad);
    float title_width = std::min(ui.width(label_face_, box.title), ui.px(kWidestText)) +
                        (box.owner ? ui.px(kBadge + 2) : 0);
    if (box.is_slim()) {
        label_width_ = title_width + pad;
    } else {
        title_height_ = ui.px(is_roomy ? 26 : 20);
        title_width += ui.width(Face::Small, box.type) + 2 * pad;
    }
    float widest = 0;
    for (const BoxRow& row : box.rows) {
        const float label = row.label.empty() ? 0 : ui.width(label_face_, row.label) + pad;
        if (row.kind == BoxRow::Kind::Gap) {
            title_width = std::max(title_width, label);
            continue;
        }
        label_width_ = std::max(label_width_, label);
        if (row.values.size() == 1) {
            widest = std::max(widest, width_of(row.values.front()));
            continue;
        }
        column_widths_.resize(std::max(column_widths_.size(), row.values.size()));
        for (std::size_t i = 0; i < row.values.size(); ++i)
            column_widths_[i] = std::max(column_widths_[i], width_of(row.values[i]) + ui.px(2));
    }
    widest = std::max(widest, std::accumulate(column_widths_.begin(), column_widths_.end(), 0.F));
    const float footer_width =
        ui.width(Face::SmallBold, footer()) + (box.death ? ui.px(kBadge + 2) : 0);
    size_ = {std::max({title_width, label_width_ + widest, footer_width + pad}) + pad + ui.px(3),
             title_height_ + row_height_ * real(box.rows.size()) + ui.px(4) +
                 (footer().empty() ? 0 : ui.px(kFooter))};
}

std::string BoxShape::footer() const {
    if (box_.death) return box_.death->text;
    return box_.is_leaked && !stage_.hides_values ? "nothing points here" : "";
}

std::string BoxShape::text_of(const BoxValue& value) const {
    if (stage_.hides_values) return "?";
    const bool has_company = std::ranges::any_of(
        value.threads, [](const game::ThreadRow& row) { return !row.threads.empty(); });
    if (value.text.empty() && !has_company) return "-";
    return value.arrow ? "" : value.text;
}

float BoxShape::width_of(const BoxValue& value) const {
    float width = std::min(ui_.width(face_, text_of(value)), ui_.px(kWidestText)) + ui_.px(10);
    for (const game::ThreadRow& row : value.threads) {
        if (!row.threads.empty())
            width += ui_.width(Face::Small, row.label) + ui_.px(7) +
                     ui_.px(kBadge) * real(row.threads.size());
    }
    return std::max(width, ui_.px(box_.kind == Box::Kind::Handle ? 14 : 24)) +
           ui_.px(kPill) * real(value.intents.size());
}

Rect BoxShape::row_place(Rect place, std::optional<std::size_t> row) const {
    if (!row && !box_.is_slim()) return {place.x, place.y, place.w, title_height_};
    return {place.x, place.y + title_height_ + ui_.px(2) + row_height_ * real(row.value_or(0)),
            place.w, row_height_};
}

Rect BoxShape::value_place(Rect place, std::size_t row, std::size_t column) const {
    Rect line = row_place(place, row).inset(0, ui_.px(1));
    line.cut_left(ui_.px(kPad) + label_width_);
    line.cut_right(ui_.px(3));
    if (box_.rows[row].values.size() == 1) return line;
    for (std::size_t i = 0; i < column; ++i) line.cut_left(column_widths_[i]);
    return line.cut_left(column_widths_[column] - ui_.px(2));
}

std::string BoxShape::help() const {
    const vm::Machine& machine = stage_.machine();
    const std::string owner = box_.owner ? game::thread_name(machine, *box_.owner) : "";
    if (box_.kind == Box::Kind::Handle) return game::code_span(box_.title) + " of " + owner + ".";
    std::string text = game::code_span(box_.title);
    if (!box_.type.empty()) text += ", " + game::code_span(box_.type);
    text += box_.kind == Box::Kind::Heap ? ", on the heap. Allocated" : ". Declared";
    if (box_.owner) text += (box_.kind == Box::Kind::Heap ? " by " : " in ") + owner;
    text += " on " + literal(machine.program().line_text(box_.origin)) + ".";
    if (box_.death)
        text += "\n\n**It no longer exists**: " + literal(box_.death->text) + ", in " +
                game::thread_name(machine, box_.death->thread) + ". This is what it last held.";
    return text;
}

void BoxShape::draw_title(Rect bar) const {
    if (box_.owner)
        draw_face(ui_, bar.cut_left(ui_.px(kBadge - 2), ui_.px(4)).centre(), *box_.owner,
                  ui_.px(15));
    bar.cut_left(
        ui_.label(bar, label_face_, box_.death ? ui_.theme->bad : ui_.theme->text, box_.title));
    if (!box_.is_slim()) ui_.label(bar, Face::Small, ui_.theme->muted, box_.type, Align::Right);
}

void BoxShape::draw_value(Rect cell, const BoxValue& value) const {
    const Theme& theme = *ui_.theme;
    if (value.address) stage_.landmarks.cells[*value.address] = cell;
    const bool changed = value.was && !stage_.hides_values;
    const Colour mover = changed ? ui_.colour_of(stage_.run().past().back().move.thread) : 0;
    if (box_.kind != Box::Kind::Handle && !box_.death) ui_.fill(cell, theme.panel, 4);
    if (changed) ui_.fill(cell, faded(mover, 0.28F), 4);
    if (changed || value.is_raced) ui_.outline(cell, value.is_raced ? theme.bad : mover, 4, 2);
    if (box_.kind != Box::Kind::Handle || !stage_.hides_values) {
        ui_.tip(cell, [&] {
            if (stage_.hides_values) return game::code_span(value.name);
            return game::code_span(value.name + (value.text.empty() ? "" : " = " + value.text)) +
                   (changed ? "\n\nIt was " + game::code_span(*value.was) + "." : "") +
                   (value.is_raced ? "\n\n**Two threads are racing for it.**" : "");
        });
    }
    cell = cell.inset(ui_.px(2), 0);
    for (const game::Intent& intent : value.intents) {
        constexpr auto kSigns = std::to_array<const char*>({"R", "W", "\u2192"});
        constexpr auto kVerbs = std::to_array<const char*>({"read", "write", "use"});
        const Rect pill =
            Rect::around(cell.cut_left(ui_.px(kPill)).centre(), ui_.px(kPill - 1), ui_.px(14));
        ui_.fill(pill, ui_.colour_of(intent.thread), 7);
        Rect parts = pill;
        draw_face(ui_, parts.cut_left(ui_.px(14)).centre(), intent.thread, ui_.px(14));
        ui_.label(parts.inset(-ui_.px(3), 0), Face::SmallBold, theme.on_thread,
                  kSigns[index_of(intent.kind)], Align::Centre);
        ui_.tip(pill, [&] {
            return game::thread_name(stage_.machine(), intent.thread) + " is about to " +
                   kVerbs[index_of(intent.kind)] + " this.";
        });
    }
    for (auto row = value.threads.rbegin(); row != value.threads.rend(); ++row) {
        if (row->threads.empty()) continue;
        Rect badges = cell.cut_right(ui_.px(kBadge) * real(row->threads.size()), ui_.px(2));
        for (const ThreadId thread : row->threads)
            draw_face(ui_, badges.cut_left(ui_.px(kBadge)).centre(), thread, ui_.px(15));
        ui_.label(cell.cut_right(ui_.width(Face::Small, row->label), ui_.px(5)), Face::Small,
                  theme.muted, row->label);
    }
    const std::string text = text_of(value);
    const bool is_faint =
        box_.death || value.text.empty() || (value.pointer == 0 && !stage_.hides_values);
    const float width =
        ui_.label(cell, face_, is_faint ? theme.muted : theme.text, text, Align::Centre);
    if (box_.death && width > 0)
        ui_.fill(Rect::around(cell.centre(), width + ui_.px(6), 1), faded(theme.bad, 0.8F));
}

void BoxShape::draw(Rect place) const {
    const Theme& theme = *ui_.theme;
    const float pad = ui_.px(kPad);
    const bool is_handle = box_.kind == Box::Kind::Handle;
    // The heap is round and variables are square, so the two differ in more than colour.
    const float rounding = is_handle ? 12 : (box_.kind == Box::Kind::Heap ? 9 : 3);
    Colour edge = box_.kind == Box::Kind::Heap ? faded(theme.type, 0.8F) : theme.border;
    if (is_handle) edge = faded(ui_.colour_of(*box_.owner), 0.7F);
    if (box_.is_news) edge = ui_.colour_of(stage_.run().past().back().move.thread);
    if (box_.death || box_.is_at_fault) edge = theme.bad;
    ui_.fill(place, box_.death || is_handle ? theme.panel : theme.raised, rounding);
    if (box_.death) ui_.fill(place, faded(theme.bad, 0.12F), rounding);
    if (box_.is_at_fault)
        ui_.outline(place.inset(-ui_.px(3)), faded(theme.bad, 0.35F), rounding + 3, 4);
    ui_.outline(place, edge, rounding, box_.is_news || box_.is_at_fault ? 2 : 1);
    ui_.tip(place, [&] { return help(); });
    Rect title = row_place(place, std::nullopt).inset(pad, 0);
    draw_title(box_.is_slim() ? title.cut_left(label_width_) : title);
    for (std::size_t i = 0; i < box_.rows.size(); ++i) {
        const BoxRow& row = box_.rows[i];
        ui_.label(row_place(place, i).inset(pad, 0), label_face_, theme.muted, row.label);
        for (std::size_t column = 0; column < row.values.size(); ++column) {
            const Rect cell = value_place(place, i, column);
            if (row.kind == BoxRow::Kind::Heading) {
                ui_.label(cell, Face::MonoSmall, theme.muted, row.values[column].text,
                          Align::Centre);
            } else {
                draw_value(cell, row.values[column]);
            }
        }
    }
    if (footer().empty()) return;
    Rect foot = place.inset(pad, ui_.px(2)).cut_bottom(ui_.px(kFooter));
    if (box_.death)
        draw_face(ui_, foot.cut_left(ui_.px(kBadge - 2), ui_.px(4)).centre(), box_.death->thread,
                  ui_.px(15));
    ui_.label(foot, Face::SmallBold, box_.death ? theme.bad : theme.warning, footer());
}

}  // namespace interleave::ui
