#include "ui/kit/editor.hpp"

#include <algorithm>
#include <cstdint>

#include "ui/kit/markdown.hpp"

namespace interleave::ui {
namespace {

using game::TextBuffer;
using Travel = TextBuffer::Motion;

std::optional<Travel> motion_for(Shortcut key, bool is_multiline) {
    switch (key.key) {
        case Key::Left: return key.ctrl ? Travel::WordLeft : Travel::Left;
        case Key::Right: return key.ctrl ? Travel::WordRight : Travel::Right;
        case Key::Home: return key.ctrl ? Travel::Start : Travel::LineStart;
        case Key::End: return key.ctrl ? Travel::End : Travel::LineEnd;
        case Key::Up:
        case Key::PageUp: return is_multiline ? std::optional(Travel::Up) : std::nullopt;
        case Key::Down:
        case Key::PageDown: return is_multiline ? std::optional(Travel::Down) : std::nullopt;
        default: return std::nullopt;
    }
}

bool use_control_key(Ui& ui, TextBuffer& buffer, Shortcut key, bool is_multiline) {
    const std::string selected(buffer.source().text(buffer.selection()));
    if (key == ctrl('a')) {
        buffer.select_all();
    } else if (key == ctrl('c') || key == ctrl('x')) {
        if (!selected.empty()) ui.clipboard.set(selected);
        if (key == ctrl('x')) buffer.insert("");
    } else if (key == ctrl('v')) {
        const std::string pasted = ui.clipboard.get();
        if (!pasted.empty())
            buffer.insert(is_multiline ? pasted : pasted.substr(0, pasted.find_first_of("\r\n\v")));
    } else if (key == ctrl('z')) {
        buffer.undo();
    } else if (key == ctrl('y') || key == ctrl(shift('z'))) {
        buffer.redo();
    } else {
        return false;
    }
    return true;
}

bool use_key(Ui& ui, TextBuffer& buffer, Shortcut key, bool is_multiline) {
    constexpr int kLinesPerPage = 15;
    if (is_multiline && key.ctrl && key.shift && (key.key == Key::Up || key.key == Key::Down)) {
        buffer.move_lines(key.key == Key::Down);
    } else if (const std::optional<Travel> motion = motion_for(key, is_multiline)) {
        for (int i = key.key == Key::PageUp || key.key == Key::PageDown ? kLinesPerPage : 1; i > 0;
             --i)
            buffer.move(*motion, key.shift);
    } else if (key.key == Key::Backspace) {
        buffer.erase(key.ctrl ? Travel::WordLeft : Travel::Left);
    } else if (key.key == Key::Delete) {
        buffer.erase(key.ctrl ? Travel::WordRight : Travel::Right);
    } else if (key.ctrl) {
        return use_control_key(ui, buffer, key, is_multiline);
    } else if (is_multiline && key.key == Key::Enter) {
        buffer.new_line();
    } else if (is_multiline && key.key == Key::Tab) {
        buffer.indent(!key.shift);
    } else {
        // A letter comes again as text; as a key it must not reach a shortcut.
        return key.key < Key::Enter || key.key == Key::Space;
    }
    return true;
}

void take_keys(Ui& ui, TextBuffer& buffer, bool is_multiline) {
    if (!ui.event) return;
    if (ui.event->kind == Event::Kind::Text) buffer.insert(ui.event->text);
    if (ui.event->kind == Event::Kind::Key && use_key(ui, buffer, ui.event->shortcut, is_multiline))
        ui.event.reset();
}

float x_of(Ui& ui, const TextBuffer& buffer, std::uint32_t offset, Face face) {
    return ui.width(
        face, buffer.source().text(
                  {buffer.source().line_span(buffer.source().line_of(offset)).begin, offset}));
}

std::uint32_t offset_near(Ui& ui, const TextBuffer& buffer, int line, float x, Face face) {
    const lang::Span span =
        buffer.source().line_span(std::clamp(line, 1, buffer.source().line_count()));
    const float half = ui.width(face, "n") / 2;
    if (x < half || span.begin == span.end) return span.begin;
    return span.begin + static_cast<std::uint32_t>(
                            fitting_length(ui, face, buffer.source().text(span), x + half));
}

void draw_caret(Ui& ui, Point top, float height) {
    ui.typing.caret = {top.x - 1, top.y, ui.px(2), height};
    ui.fill(ui.typing.caret, ui.theme->accent);
}

void draw_padlock(Ui& ui, Point centre) {
    ui.ring(centre - Point{0, ui.px(2)}, ui.px(3), ui.theme->muted, 1.4F);
    ui.fill(Rect::around(centre + Point{0, ui.px(2)}, ui.px(9), ui.px(7)), ui.theme->muted, 1);
}

}  // namespace

void Editor::draw(Ui& ui, Rect box, TextBuffer& buffer, const Marks& marks) {
    const Theme& theme = *ui.theme;
    const std::uint32_t caret_before = buffer.caret();
    take_keys(ui, buffer, true);
    if (!code_ || code_->source().text() != buffer.text())
        code_.emplace(buffer.text(), marks.dialect);
    const lang::Source& source = buffer.source();
    const float row_height = ui.line(Face::Code) + ui.px(2);
    const float gutter = ui.width(Face::Code, "0000") + ui.px(22);

    Scroll scroll(ui, "editor", box);
    const Rect content = scroll.take(std::max(box.h, row_height * real(source.line_count() + 1)));
    const Touch touch = touch_area(ui, "editor", content);
    if (touch.held) {
        const ImVec2 mouse = ImGui::GetMousePos();
        const bool pressed = ImGui::IsItemActivated();
        if (pressed) selected_word_ = ImGui::IsMouseDoubleClicked(0);
        const int line = static_cast<int>(std::clamp((mouse.y - content.y) / row_height, 0.F,
                                                     real(source.line_count()))) +
                         1;
        const std::uint32_t offset =
            offset_near(ui, buffer, line, mouse.x - content.x - gutter + scroll_x_, Face::Code);
        if (pressed || !selected_word_)
            buffer.place_caret(offset, !pressed || (ui.event && ui.event->shortcut.shift));
        if (pressed && selected_word_) buffer.select_word();
    }
    ui.typing.boxes.push_back(box);
    ui.typing.selection = source.text(buffer.selection());
    const int caret_line = source.line_of(buffer.caret());
    const float caret_x = x_of(ui, buffer, buffer.caret(), Face::Code);
    if (touch.hovered)
        scroll_x_ = std::max(0.F, scroll_x_ - ImGui::GetIO().MouseWheelH * ui.px(40));
    if (buffer.caret() != caret_before) {
        scroll_x_ = std::max({0.F, std::min(scroll_x_, caret_x - ui.px(60)),
                              caret_x - (content.w - gutter - ui.px(20))});
    }
    if (!touch.held)
        scroll.reveal({0, content.y + real(caret_line - 1) * row_height, 1, row_height},
                      buffer.version() * 8191 + buffer.caret());

    const int first = std::max(1, static_cast<int>((box.y - content.y) / row_height));
    const int last =
        std::min(source.line_count(), first + static_cast<int>(box.h / row_height) + 2);
    for (int line = first; line <= last; ++line) {
        const CodeRow row{source.line_span(line), 0, line};
        Rect area{content.x, content.y + real(line - 1) * row_height, content.w, row_height};
        const bool has_problem =
            marks.problem &&
            source.line_of(std::min(marks.problem->begin, code_->whole().end)) == line;
        const bool is_blank = std::ranges::any_of(marks.blanks, [&](lang::Span blank) {
            return blank.begin <= row.span.begin && row.span.end <= blank.end;
        });
        if (is_blank) ui.fill(area, faded(theme.call, 0.12F));
        if ((line == caret_line && !is_blank) || has_problem)
            ui.fill(area, has_problem ? faded(theme.bad, 0.12F) : theme.raised, 3);
        Rect margin = area.cut_left(gutter);
        const Rect sign = margin.cut_left(ui.px(20));
        margin.cut_right(ui.px(10));
        ui.label(margin, Face::MonoSmall, line == caret_line ? theme.text : theme.muted,
                 std::to_string(line), Align::Right);
        const auto warning = std::find_if(
            marks.warnings.begin(), marks.warnings.end(),
            [&](const lang::Warning& each) { return row.span.contains(each.span.begin); });
        if (has_problem) {
            ui.label(sign, Face::Small, theme.bad, "\u2717", Align::Centre);
        } else if (warning != marks.warnings.end()) {
            ui.label(sign, Face::Small, theme.warning, "\u26A0", Align::Centre);
            ui.tip(sign, [&] { return literal(warning->message); });
        } else if (!marks.blanks.empty()) {
            if (!is_blank && row.span.begin < row.span.end) {
                draw_padlock(ui, sign.centre());
                ui.anchor("editor.padlock." + std::to_string(line), sign);
                ui.tip(sign,
                       [] { return "This line cannot be changed. Write in the tinted places."; });
            }
        } else if (marks.is_locked(source.text(row.span))) {
            ui.disc(sign.centre(), ui.px(3), theme.muted);
            ui.anchor("editor.movable." + std::to_string(line), sign);
            ui.tip(sign, [] {
                return "What this line does must stay. You may move it, reword it, and put things "
                       "around it.";
            });
        }
        ImGui::PushClipRect(area.min() - Point{2, 0}, area.max(), true);
        area.x -= scroll_x_;
        const lang::Span selection = buffer.selection();
        if (const auto selected = code_->locate(ui, row, selection, area, Face::Code))
            ui.fill(*selected, faded(theme.call, 0.32F));
        if (selection.contains(row.span.end))
            ui.fill({area.x + x_of(ui, buffer, row.span.end, Face::Code), area.y, ui.px(5), area.h},
                    faded(theme.call, 0.32F));
        code_->draw(ui, row, area.min() + Point{0, ui.px(1)}, Face::Code);
        if (has_problem) {
            const Rect at_gap{
                area.x + x_of(ui, buffer, std::min(marks.problem->begin, row.span.end), Face::Code),
                area.y, ui.px(8), area.h};
            const Rect under =
                code_->locate(ui, row, *marks.problem, area, Face::Code).value_or(at_gap);
            ui.fill({under.x, under.bottom() - ui.px(2), under.w, ui.px(2)}, theme.bad);
        }
        // It does not blink: an idle game draws nothing.
        if (line == caret_line) draw_caret(ui, {area.x + caret_x, area.y}, area.h);
        ImGui::PopClipRect();
    }
}

bool draw_text_field(Ui& ui, const std::string& id, Rect box, TextBuffer& buffer,
                     std::string_view placeholder, bool has_focus) {
    if (has_focus) take_keys(ui, buffer, false);
    ui.fill(box, ui.theme->background, 6);
    ui.outline(box, has_focus ? ui.theme->accent : ui.theme->border, 6);
    const Rect inner = box.inset(ui.px(10), (box.h - ui.line(Face::Body)) / 2);
    const auto x_at = [&](std::uint32_t offset) { return x_of(ui, buffer, offset, Face::Body); };
    const float left = inner.x - std::max(0.F, x_at(buffer.caret()) - inner.w);
    const bool is_held = touch_area(ui, id, box).held;
    if (is_held) {
        buffer.place_caret(offset_near(ui, buffer, 1, ImGui::GetMousePos().x - left, Face::Body),
                           !ImGui::IsItemActivated());
    }
    ImGui::PushClipRect(box.inset(ui.px(4)).min(), box.inset(ui.px(4)).max(), true);
    const lang::Span selection = buffer.selection();
    if (has_focus)
        ui.fill({left + x_at(selection.begin), inner.y, x_at(selection.end) - x_at(selection.begin),
                 inner.h},
                faded(ui.theme->call, 0.32F));
    ui.text({left, inner.y}, Face::Body, buffer.text().empty() ? ui.theme->muted : ui.theme->text,
            buffer.text().empty() ? placeholder : buffer.text());
    ui.typing.boxes.push_back(box);
    if (has_focus) {
        ui.typing.selection = buffer.source().text(selection);
        draw_caret(ui, {left + x_at(buffer.caret()), inner.y}, inner.h);
    }
    ImGui::PopClipRect();
    return is_held;
}

}  // namespace interleave::ui
