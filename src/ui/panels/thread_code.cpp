// A thread's source, with its next statement marked and, if asked, opened into micro-ops.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include "game/play/stepping.hpp"
#include "game/words/names.hpp"
#include "game/words/op_help.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

using lang::Op;
using lang::OpCode;

/// In a narrower column, the code needs the room more than its line numbers do.
constexpr float kNarrowestWithNumbers = 198;

/// So many are brought into view all at once.
constexpr std::size_t kFewMicroOps = 4;

class ThreadCode {
public:
    ThreadCode(Ui& ui, Scroll& scroll, const Stage& stage, ThreadId thread, bool shows_company)
        : ui_(ui),
          scroll_(scroll),
          stage_(stage),
          thread_(thread),
          routine_(stage.machine().program().thread(thread).code),
          colour_(ui.colour_of(thread)),
          row_height_(std::round(ui.line(Face::Code) * 1.09F)),
          has_numbers_(scroll.width >= ui.px(kNarrowestWithNumbers)),
          gutter_(has_numbers_ ? ui.px(20) : ui.px(15)),
          next_(&game::marked_op(stage.play, thread)),
          sections_(code_sections(stage, thread)) {
        const vm::Fault& fault = stage.run().fault();
        // After entering a section, the thread stands inside it, and that is the thing to see.
        has_failed_ = fault && fault.thread == thread && fault.cause != vm::Cause::Overlap;
        if (next_->code != OpCode::End) marked_ = routine_.statement_of(*next_).span;
        int last_line = 0;
        for (const lang::Span section : sections_)
            last_line = std::max(last_line, number_at(section.end));
        if (has_numbers_)
            gutter_ += ui.width(Face::MonoSmall, std::to_string(std::max(last_line, 10)));
        for (const ThreadId other : stage.picture.cast.present()) {
            const Op& op = game::marked_op(stage.play, other);
            if (shows_company && other != thread && op.code != OpCode::End)
                company_.emplace(stage.run().view().code(other).statement_of(op).span.begin, other);
        }
    }

    void draw(float height) {
        for (const lang::Span& section : sections_) {
            if (&section != &sections_.front() || !file_of(section).empty()) draw_rule(section);
            for (const CodeRow& row :
                 stage_.code.wrap(ui_, section, Face::Code, scroll_.width - gutter_))
                draw_row(row);
        }
        if (!focus_) return;
        // What comes next is what the player must weigh.
        const float ahead = std::max(0.F, (height - focus_->h) / 2 - ui_.px(66));
        focus_->h += ahead;
        scroll_.reveal(*focus_, stage_.play.version());
    }

private:
    [[nodiscard]] int number_at(std::uint32_t offset) const {
        return stage_.machine().program().line_of({offset, offset});
    }

    [[nodiscard]] std::string_view file_of(lang::Span section) const {
        return stage_.machine().program().source.position_of(section.begin).file;
    }

    /// Line numbers start again in a header, so the rule above one of its functions names it.
    void draw_rule(lang::Span section) {
        const std::string_view file = file_of(section);
        Rect rule = scroll_.take(ui_.px(file.empty() ? 9 : 18));
        rule.cut_left(gutter_);
        if (!file.empty())
            rule.cut_left(ui_.label(rule, Face::MonoSmall, ui_.theme->type, file) + ui_.px(6));
        ui_.stroke({rule.x, rule.centre().y}, {rule.right(), rule.centre().y}, ui_.theme->border);
    }

    void draw_row(const CodeRow& row) {
        Rect box = scroll_.take(row_height_);
        const Rect whole = box;
        Rect margin = box.cut_left(gutter_);
        const std::optional<Rect> mark = stage_.code.locate(ui_, row, marked_, box, Face::Code);
        if (mark) {
            const Colour tint = has_failed_ ? ui_.theme->bad : colour_;
            ui_.fill(whole, faded(tint, 0.13F), 3);
            ui_.fill(mark->inset(-ui_.px(2), 0), faded(tint, 0.22F), 3);
            if (!focus_) {
                ui_.label({margin.x, margin.y, ui_.px(14), margin.h}, Face::SmallBold, tint,
                          has_failed_ ? "\u2717" : "\u25B6", Align::Centre);
                focus_ = whole;
            }
            focus_->h = whole.bottom() - focus_->y;
        }
        if (Ui::is_visible(whole)) {
            mark_open_calls(row, box);
            margin.cut_right(ui_.px(6));
            if (row.line > 0 && has_numbers_)
                ui_.label(margin, Face::MonoSmall, faded(ui_.theme->muted, 0.8F),
                          std::to_string(number_at(row.span.begin)), Align::Right);
            stage_.code.draw(ui_, row, {box.x, box.y + (box.h - ui_.line(Face::Code)) / 2},
                             Face::Code, next_->code == OpCode::End ? 0.75F : 1);
            draw_company(row, box);
            if (Ui::hovers(box)) explain_hovered(row, box);
            if (!stage_.play.main_moves(thread_).empty()) offer_to_run(row, whole);
        }
        if (mark && marked_.end <= row.span.end) draw_micro_ops(std::min(row.indent, box.w / 6));
    }

    void draw_company(const CodeRow& row, Rect box) {
        if (company_.empty()) return;
        const float size = std::min(box.h, ui_.px(18));
        // Only as many as the code leaves room for.
        box.cut_left(row.indent + ui_.width(Face::Code, stage_.code.source().text(row.span)));
        for (auto other = company_.lower_bound(row.span.begin);
             other != company_.end() && other->first < row.span.end && box.w >= size; ++other) {
            const Rect spot = box.cut_right(size);
            draw_face(ui_, spot.centre(), other->second, size);
            ui_.tip(spot, [&] {
                return game::thread_name(stage_.machine(), other->second) + " is here.";
            });
        }
    }

    /// A click on a line that has a statement runs the thread up to it.
    void offer_to_run(const CodeRow& row, Rect box) {
        const lang::Source& source = stage_.code.source();
        const lang::Span line = source.line_span(source.line_of(row.span.begin));
        const bool has_statement = std::ranges::any_of(routine_.ops, [&](const Op& op) {
            return op.code != OpCode::End && line.contains(routine_.statement_of(op).span.begin);
        });
        if (!has_statement || row.line == 0 || line.contains(marked_.begin)) return;
        const Touch touch =
            touch_area(ui_, fmt::format("line.{}.{}", ui_.seat_of(thread_), row.line), box);
        if (touch.clicked)
            ui_.later([&play = stage_.play, thread = thread_, line] { play.run_to(thread, line); });
        if (!touch.hovered) return;
        ui_.outline(box, faded(colour_, 0.5F), 3);
        ui_.label({box.x, box.y, ui_.px(14), box.h}, Face::SmallBold, faded(colour_, 0.6F),
                  "\u25B6", Align::Centre);
        ui_.tooltip += "\n\n**Click** to run this thread up to here.";
    }

    void mark_open_calls(const CodeRow& row, Rect box) {
        if (next_->code == OpCode::End) return;
        for (lang::CallId id = routine_.statement_of(*next_).call; id != lang::kNoCall;
             id = routine_.calls[index_of(id)].caller) {
            if (const auto site = stage_.code.locate(ui_, row, routine_.calls[index_of(id)].site,
                                                     box, Face::Code)) {
                ui_.outline(site->inset(-ui_.px(2), 0), colour_, 3);
            }
        }
    }

    /// The smallest operation under the pointer; among equals, one that touches something shared.
    void explain_hovered(const CodeRow& row, Rect box) {
        const auto rank = [](const Op& op) {
            return std::pair(is_private(op.code), op.span.end - op.span.begin);
        };
        const Op* best = nullptr;
        for (const Op& op : routine_.ops) {
            if (op.code == OpCode::End || (best != nullptr && rank(*best) <= rank(op))) continue;
            const std::optional<Rect> place =
                stage_.code.locate(ui_, row, op.span, box, Face::Code);
            if (place && Ui::hovers(*place)) best = &op;
        }
        if (best != nullptr) ui_.tooltip = help_for(*best);
    }

    [[nodiscard]] std::string text_of(const Op& op) const {
        return game::micro_op_text(stage_.machine().program(), routine_, op);
    }
    [[nodiscard]] std::string help_for(const Op& op) const {
        return game::code_span(text_of(op)) + "\n\n" +
               game::op_help(stage_.machine(), routine_, op);
    }

    void draw_micro_ops(float indent) {
        std::vector<const Op*> ops;
        for (const Op& op : routine_.ops) {
            const bool is_shown =
                !op.glued && op.code != OpCode::End && (op.code != OpCode::Repeat || &op == next_);
            if (op.statement == next_->statement && (is_shown || &op == next_)) ops.push_back(&op);
        }
        if (!stage_.play.is_expanded(thread_)) {
            if (!game::needs_naming(stage_.run(), thread_, *next_)) return;
            ops = {next_};
        }
        const float left = scroll_.x + gutter_ + indent + ui_.px(2);
        const float text_left = left + ui_.px(20);
        scroll_.take(ui_.px(2));
        for (const Op* op : ops) {
            const CodeText text(text_of(*op));
            const std::vector<CodeRow> rows =
                text.wrap(ui_, text.whole(), Face::Code, scroll_.x + scroll_.width - text_left);
            Rect box = scroll_.take(row_height_ * real(rows.size()));
            box.cut_left(left - box.x);
            ui_.fill(box, op == next_ ? faded(colour_, 0.3F) : ui_.theme->raised);
            ui_.fill({box.x, box.y, ui_.px(2), box.h}, colour_);
            const Rect sign{left + ui_.px(3), box.y, ui_.px(16), row_height_};
            ui_.label(sign, Face::SmallBold, op == next_ ? colour_ : ui_.theme->muted,
                      op == next_ ? "\u2192" : "\u00B7", Align::Centre);
            for (std::size_t i = 0; i < rows.size(); ++i) {
                text.draw(ui_, rows[i],
                          {text_left, box.y + real(i) * row_height_ +
                                          (row_height_ - ui_.line(Face::Code)) / 2},
                          Face::Code, op < next_ ? 0.55F : 1);
            }
            ui_.tip(box, [&] { return help_for(*op); });
            if (op <= next_ || ops.size() <= kFewMicroOps) focus_->h = box.bottom() - focus_->y;
        }
        scroll_.take(ui_.px(3));
    }

    Ui& ui_;
    Scroll& scroll_;
    const Stage& stage_;
    ThreadId thread_;
    const lang::Routine& routine_;
    Colour colour_;
    float row_height_;
    bool has_numbers_;
    float gutter_;
    const Op* next_;
    std::span<const lang::Span> sections_;
    /// Other threads, by where their statements begin.
    std::multimap<std::uint32_t, ThreadId> company_;
    lang::Span marked_;
    bool has_failed_ = false;
    /// What must be in view.
    std::optional<Rect> focus_;
};

}  // namespace

void draw_thread_code(Ui& ui, Rect box, const Stage& stage, ThreadId thread, bool shows_company) {
    const std::string id = "code." + std::to_string(ui.seat_of(thread));
    ui.anchor(id, box);
    if (stage.presenting) ui.kept_clear.push_back(box);
    Scroll scroll(ui, id, box);
    scroll.follow_keys(Key::Up, Key::Down);
    ThreadCode(ui, scroll, stage, thread, shows_company).draw(box.h);
}

}  // namespace interleave::ui
