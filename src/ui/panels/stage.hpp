#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "game/play/tour.hpp"
#include "ui/kit/code_text.hpp"

namespace interleave::ui {

/// A play as the panels see it, at a desk or on a projector.
struct Stage {
    game::PlayerRun& play;
    const CodeText& code;
    std::function<void(game::Tour::Action, ThreadId)> act;
    /// No buttons, and code as large as fits.
    bool presenting = false;
    /// Values are shown as "?", for the room to predict.
    bool hides_values = false;

    [[nodiscard]] const game::Run& run() const { return play.run(); }
    [[nodiscard]] const vm::Machine& machine() const { return play.machine(); }
};

/// The play's source with its colours, made again only when the play's code changes.
class CodeCache {
public:
    [[nodiscard]] const CodeText& of(const game::PlayerRun& play) {
        const std::string& text = play.machine().program().source.text();
        if (!code_ || code_->source().text() != text) code_.emplace(text);
        return *code_;
    }

private:
    std::optional<CodeText> code_;
};

/// Threads, memory and timeline, laid out in `area`.
void draw_stage(Ui& ui, Rect area, const Stage& stage);
/// The same, with the threads in an area of their own.
void draw_split_stage(Ui& ui, Rect threads, Rect rest, const Stage& stage);
[[nodiscard]] bool threads_fit_across(Ui& ui, float width, const Stage& stage);

// Its parts, each in a file of its own.
void draw_thread_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread);
void draw_thread_code(Ui& ui, Rect box, const Stage& stage, ThreadId thread);
/// The thread's declaration, then each function that it calls.
[[nodiscard]] std::vector<lang::Span> code_sections(const Stage& stage, ThreadId thread);
[[nodiscard]] float memory_height(Ui& ui, float width, const Stage& stage);
void draw_memory(Ui& ui, Rect box, const Stage& stage);
[[nodiscard]] float timeline_height(Ui& ui, const Stage& stage);
void draw_timeline(Ui& ui, Rect box, const Stage& stage);
/// The machine's question, such as whom to wake, over everything else. Draw it first of all that
/// takes digits.
void draw_question(Ui& ui, const Stage& stage);

}  // namespace interleave::ui
