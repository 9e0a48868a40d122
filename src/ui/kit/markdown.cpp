#include "ui/kit/markdown.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "ui/kit/code_text.hpp"
#include "ui/kit/glossary.hpp"
#include "ui/kit/markdown_parser.hpp"

namespace interleave::ui {
namespace {

using markdown::Block;
using markdown::Run;

const std::vector<Block>& parsed(const std::string& text) {
    constexpr std::size_t kMostKept = 512;
    static std::unordered_map<std::string, std::vector<Block>> cache;
    if (cache.size() > kMostKept) cache.clear();
    const auto [entry, is_new] = cache.try_emplace(text);
    if (is_new) entry->second = markdown::parse(text);
    return entry->second;
}

class Typesetter {
public:
    Typesetter(Ui& ui, Rect area, const TextStyle& style, bool draws)
        : ui_(ui), area_(area), style_(style), draws_(draws), y_(area.y) {}

    Point run(const std::vector<Block>& blocks) {
        for (const Block& block : blocks) {
            if (&block != blocks.data()) y_ += ui_.px(block.bullet.empty() ? 9 : 4);
            left_ = x_ = area_.x + std::min(ui_.px(18) * real(block.depth), area_.w / 2);
            if (block.kind == Block::Kind::Code) {
                set_code(block);
            } else if (block.kind == Block::Kind::Rule) {
                if (draws_) ui_.stroke({left_, y_}, {area_.right(), y_}, ui_.theme->border);
            } else if (block.kind == Block::Kind::Table) {
                set_table(block);
            } else {
                set_paragraph(block, block.runs);
            }
        }
        return {widest_, y_ - area_.y};
    }

private:
    struct Piece {
        std::string_view text;
        Face face;
        Colour colour;
        std::size_t step = 0;
        /// The glossary's entry for it.
        const std::string* entry = nullptr;
    };

    [[nodiscard]] Face enlarged(Face face) const {
        const float size = std::max(style_.size, ui_.has_large_prose ? 16.F : 0.F);
        if (size == 0) return face;
        switch (face) {
            case Face::Body: return sized(Typeface::Sans, ui_.px(size));
            case Face::Bold: return sized(Typeface::SansBold, ui_.px(size));
            case Face::Italic: return sized(Typeface::SansItalic, ui_.px(size));
            case Face::Heading: return sized(Typeface::SansBold, ui_.px(size + 3));
            case Face::Mono: return sized(Typeface::Mono, ui_.px(size - 1));
            case Face::MonoSmall: return sized(Typeface::Mono, ui_.px(size - 2));
            default: return face;
        }
    }

    void set_code(const Block& block) {
        std::string text = block.runs.empty() ? "" : block.runs.front().text;
        if (text.ends_with('\n')) text.pop_back();
        const CodeText code(std::move(text),
                            ui_.program != nullptr ? ui_.program->dialect : lang::Dialect::Level);
        const Face face = enlarged(Face::MonoSmall);
        const float pad = ui_.px(8);
        const float row_height = ui_.line(face) + ui_.px(2);
        const std::vector<CodeRow> rows =
            code.wrap(ui_, code.whole(), face, area_.right() - left_ - 2 * pad);
        const Rect box{left_, y_, area_.right() - left_, real(rows.size()) * row_height + 2 * pad};
        if (draws_) ui_.fill(box, ui_.theme->raised, 6);
        for (std::size_t i = 0; draws_ && i < rows.size(); ++i)
            code.draw(ui_, rows[i], {left_ + pad, y_ + pad + real(i) * row_height}, face);
        y_ += box.h;
        widest_ = area_.w;
    }

    [[nodiscard]] Piece style_of(const Block& block, const Run& run) const {
        const Colour ink = style_.colour.value_or(ui_.theme->text);
        if (run.code) {
            const std::optional<ThreadId> thread =
                ui_.program != nullptr ? ui_.program->find_thread(run.text) : std::nullopt;
            return {{},
                    style_.small ? Face::MonoSmall : Face::Mono,
                    thread ? ui_.colour_of(*thread) : ui_.theme->text};
        }
        if (block.kind == Block::Kind::Heading) return {{}, Face::Heading, ink};
        if (run.step > 0 && style_.go_to_step)
            return {{}, style_.small ? Face::SmallBold : Face::Bold, ui_.theme->bad, run.step};
        if (style_.small) return {{}, run.bold ? Face::SmallBold : Face::Small, ink};
        return {{}, run.bold ? Face::Bold : (run.italic ? Face::Italic : Face::Body), ink};
    }

    /// Sets a cell on its own, and gives its size.
    Point set_cell(const Block& table, const markdown::Cell& cell, Rect box, bool draws) const {
        Typesetter inner(ui_, box, style_, draws);
        inner.left_ = inner.x_ = box.x;
        inner.set_paragraph(table, cell.runs);
        return {inner.widest_, inner.y_ - box.y};
    }

    /// Each column gets what it needs, and those that need more than their share split the rest.
    [[nodiscard]] std::vector<float> column_widths(const Block& table, float room) const {
        std::vector<float> widths(table.rows.front().size());
        for (const std::vector<markdown::Cell>& row : table.rows) {
            for (std::size_t i = 0; i < std::min(row.size(), widths.size()); ++i)
                widths[i] =
                    std::max(widths[i], set_cell(table, row[i], {0, 0, area_.w, 0}, false).x);
        }
        std::vector<float> sorted = widths;
        std::sort(sorted.begin(), sorted.end());
        float share = room;
        for (std::size_t i = 0; i < sorted.size(); ++i) {
            share = std::floor(std::max(room, 0.F) / real(sorted.size() - i));
            if (sorted[i] > share) break;
            room -= sorted[i];
        }
        for (float& width : widths) width = std::min(width, share);
        return widths;
    }

    void set_table(const Block& table) {
        const float gap = ui_.px(10);
        const float pad = ui_.px(3);
        const float gaps = gap * real(table.rows.front().size() - 1);
        const std::vector<float> widths = column_widths(table, area_.right() - left_ - gaps);
        const float right = std::accumulate(widths.begin(), widths.end(), left_ + gaps);
        for (const std::vector<markdown::Cell>& row : table.rows) {
            float height = 0;
            float x = left_;
            for (std::size_t i = 0; i < std::min(row.size(), widths.size());
                 x += widths[i++] + gap) {
                const Point size = set_cell(table, row[i], {x, 0, widths[i], 0}, false);
                const float shift =
                    std::floor((widths[i] - size.x) * real(index_of(row[i].alignment)) / 2);
                if (draws_) set_cell(table, row[i], {x + shift, y_ + pad, widths[i], 0}, true);
                height = std::max(height, size.y);
            }
            y_ += height + 2 * pad;
            if (draws_)
                ui_.stroke({left_, y_}, {right, y_},
                           &row == table.rows.data() ? ui_.theme->muted : ui_.theme->border);
        }
        widest_ = std::max(widest_, right - area_.x);
    }

    void set_paragraph(const Block& block, const std::vector<Run>& runs) {
        const Face body = block.kind == Block::Kind::Heading
                              ? Face::Heading
                              : (style_.small ? Face::Small : Face::Body);
        line_ = ui_.line(enlarged(body)) + ui_.px(style_.small ? 1 : 3);
        if (draws_ && block.kind != Block::Kind::Table)
            ui_.text({left_ - ui_.px(16), y_ + (line_ - ui_.line(body)) / 2}, body,
                     ui_.theme->muted, block.bullet);
        for (const Run& run : runs) {
            Piece piece = style_of(block, run);
            piece.face = enlarged(piece.face);
            // Nothing in a tooltip can be pointed at.
            if (run.bold && draws_ && ui_.layer == nullptr)
                piece.entry = find_in_glossary(run.text);
            for (std::string_view rest = run.text; !rest.empty();) {
                piece.text = rest.substr(0, rest.find_first_of(piece.step > 0 ? "\n" : " \n"));
                rest.remove_prefix(piece.text.size());
                // A word can span runs, as in "`count`," and must not break there.
                if (!piece.text.empty()) word_.push_back(piece);
                if (rest.empty()) break;
                set_word();
                if (rest.front() == '\n') new_line();
                if (x_ > left_) x_ += ui_.width(piece.face, " ");
                rest.remove_prefix(1);
            }
        }
        set_word();
        new_line();
    }

    void make_live(const Piece& piece, Rect box) {
        if (piece.entry != nullptr) {
            for (float x = 0; x < box.w; x += ui_.px(3))
                ui_.fill({box.x + x, box.bottom(), ui_.px(1), ui_.px(1)}, ui_.theme->accent);
            ui_.anchor("term." + piece.entry->substr(3, piece.entry->find('\n') - 3), box);
            ui_.tip(box.inset(-ui_.px(2), 0), [&] {
                // A click on a term is a way of asking, too.
                ui_.is_pointing = ui_.is_pointing || ImGui::IsMouseReleased(0);
                return *piece.entry;
            });
        }
        if (piece.step == 0) return;
        std::string id = "cite." + std::to_string(piece.step);
        while (ui_.anchors.contains(id)) id += '+';
        const Touch touch = touch_area(ui_, id, box);
        ui_.fill({box.x, box.bottom(), box.w, ui_.px(touch.hovered ? 2 : 1)}, piece.colour);
        if (touch.clicked) ui_.later([go = style_.go_to_step, step = piece.step] { go(step); });
    }

    void new_line() {
        x_ = left_;
        y_ += line_;
    }

    void set_word() {
        float width = 0;
        for (const Piece& piece : word_) width += ui_.width(piece.face, piece.text);
        if (x_ > left_ && x_ + width > area_.right()) new_line();
        for (Piece piece : word_) {
            // Longer than a line: a path, or a script written without spaces.
            while (!piece.text.empty()) {
                const std::string_view part = piece.text.substr(
                    0, fitting_length(ui_, piece.face, piece.text, area_.right() - x_));
                const Point at{x_, y_ + (line_ - ui_.line(piece.face)) / 2};
                x_ += draws_ ? ui_.text(at, piece.face, piece.colour, part)
                             : ui_.width(piece.face, part);
                if (draws_) make_live(piece, {at.x, at.y, x_ - at.x, ui_.line(piece.face)});
                widest_ = std::max(widest_, x_ - area_.x);
                piece.text.remove_prefix(part.size());
                if (!piece.text.empty()) new_line();
            }
        }
        word_.clear();
    }

    Ui& ui_;
    Rect area_;
    const TextStyle& style_;
    bool draws_;
    float left_ = 0;
    float x_ = 0;
    float y_;
    float line_ = 0;
    float widest_ = 0;
    std::vector<Piece> word_;
};

}  // namespace

float draw_markdown(Ui& ui, const std::string& text, Rect area, const TextStyle& style) {
    return Typesetter(ui, area, style, true).run(parsed(text)).y;
}

Point markdown_size(Ui& ui, const std::string& text, float width, const TextStyle& style) {
    return Typesetter(ui, {0, 0, width, 0}, style, false).run(parsed(text));
}

void add_markdown(Ui& ui, Scroll& scroll, const std::string& text, const TextStyle& style) {
    if (!text.empty()) scroll.take(draw_markdown(ui, text, scroll.take(0), style), ui.px(10));
}

void add_note(Ui& ui, Scroll& scroll, const std::string& text, Colour colour) {
    if (text.empty()) return;
    const float pad = ui.px(11);
    const Rect box =
        scroll.take(markdown_size(ui, text, scroll.width - 2 * pad).y + ui.px(16), ui.px(8));
    ui.fill(box, faded(colour, 0.12F), 5);
    ui.fill({box.x, box.y, ui.px(3), box.h}, colour, 2);
    draw_markdown(ui, text, box.inset(pad, ui.px(8)));
}

void add_caption(Ui& ui, Scroll& scroll, std::string_view text) {
    draw_caption(ui, scroll.take(ui.px(22), ui.px(2)), text);
}

void add_buttons(Ui& ui, Scroll& scroll, const std::vector<Button>& buttons) {
    if (!buttons.empty()) scroll.take(draw_buttons(ui, scroll.take(0), buttons), ui.px(10));
}

std::string literal(std::string_view text) {
    std::string escaped;
    for (const char c : lang::single_line(text)) {
        if (std::ispunct(static_cast<unsigned char>(c)) != 0) escaped += '\\';
        escaped += c;
    }
    return escaped;
}

}  // namespace interleave::ui
