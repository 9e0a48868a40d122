#include "ui/panels/world/painter.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "game/words/names.hpp"
#include "game/words/op_help.hpp"
#include "ui/art/scene_notes.hpp"
#include "ui/kit/markdown.hpp"

namespace interleave::ui {

void Painter::draw(const Exhibit& exhibit, Point origin) {
    const Rect box{origin.x + u(exhibit.box.x), origin.y + u(exhibit.box.y), u(exhibit.box.w),
                   u(exhibit.box.h)};
    if (!Ui::is_visible(box)) return;
    const lang::Variable& variable = variable_of(exhibit.cell);
    ui_.tip(box, [&] {
        return game::code_span(game::type_label(variable) + " " + variable.name) + "\n\n" +
               game::variable_help(variable);
    });
    if (exhibit.kind == Exhibit::Kind::Values) return draw_values(exhibit, box);
    if (exhibit.kind == Exhibit::Kind::Room) return draw_room(exhibit, box);
    draw_object(exhibit, box);
}

float Painter::draw_name(Rect box, const Exhibit& exhibit, Align align) {
    return ui_.label(box, sized(Typeface::Mono, units::kNameSize * unit_), ui_.theme->text,
                     exhibit.name, align);
}

void Painter::draw_tags() {
    for (const Tag& tag : tags_) draw_aftermath(tag.box, tag.address, tag.value_now);
}

void Painter::draw_aftermath(Rect box, vm::Address address,
                             const std::optional<std::string>& value_now) {
    using Fate = game::Aftermath::Fate;
    const auto found = stage_.picture.aftermath.find(address);
    if (found == stage_.picture.aftermath.end() || stage_.hides_values) return;
    const Fate fate = found->second.fate;
    const std::string& value = found->second.value;
    std::string text = aftermath_words(found->second, value_now.value_or(""));
    if (text.empty()) return;
    const bool is_loss = fate == Fate::Lost || fate == Fate::SignalLost;
    const Face face = note_face();
    // The words would cover a neighbour, so the old value is just struck out.
    const bool is_short =
        value_now && std::ranges::any_of(tags_, [&](const Tag& other) {
            return other.address != address &&
                   other.box.overlap(box.inset((box.w - ui_.width(face, text)) / 2 - u(4), 0)) > 0;
        });
    const std::string whole = is_short ? std::exchange(text, value) : text;
    // It falls out of the box as the new value lands.
    const float fallen = eased(stage_.transfers.empty() ? 1 : 2 * stage_.motion.time() - 1);
    Rect tag = Rect::around(between(box.centre(), {box.centre().x, box.bottom()}, fallen),
                            ui_.width(face, text) + u(8), ui_.line(face) + u(1));
    tag.x = std::max(ui_.list().GetClipRectMin().x + 2,
                     std::min(tag.x, ui_.list().GetClipRectMax().x - tag.w - 2));
    const Colour colour =
        is_loss ? ui_.theme->bad : (fate == Fate::Unseen ? ui_.theme->warning : ui_.theme->hover);
    ui_.fill(tag, faded(colour, fallen), 20);
    const Colour ink =
        faded(fate == Fate::Replaced ? ui_.theme->text : ui_.theme->on_accent, fallen);
    ui_.label(tag, face, ink, text, Align::Centre);
    if (is_short)
        ui_.stroke({tag.x + u(3), tag.bottom() - u(3)}, {tag.right() - u(3), tag.y + u(3)}, ink);
    ui_.anchor(stage_.id("aftermath." + std::to_string(address)), tag);
    ui_.tip(tag, [&] {
        std::string help = literal("It " + whole + ".");
        if (fate == Fate::Lost || fate == Fate::Unseen)
            help += " Another thread had stored that. It was written over ";
        if (fate == Fate::Lost) help += "by one that had read the place before then.";
        if (fate == Fate::Unseen) help += "before anyone had read it.";
        return help;
    });
}

}  // namespace interleave::ui
