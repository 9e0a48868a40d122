#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "game/picture/run_picture.hpp"
#include "game/picture/spotlight.hpp"
#include "game/play/tour.hpp"
#include "ui/kit/code_text.hpp"

namespace interleave::ui {

/// A play as the panels see it, at a desk or on a projector.
struct Stage {
    game::PlayerRun& play;
    const CodeText& code;
    const game::RunPicture& picture;
    game::Spotlight& spotlight;
    std::function<void(game::Tour::Action, ThreadId)> act;
    std::size_t expected_threads = 0;
    /// No buttons, and code as large as fits.
    bool presenting = false;
    /// Values are shown as "?", for the room to predict.
    bool hides_values = false;
    /// The view has found the console a place of its own.
    bool has_console_apart = false;

    [[nodiscard]] const game::Run& run() const { return play.run(); }
    [[nodiscard]] const vm::Machine& machine() const { return play.machine(); }
    [[nodiscard]] bool plays_as_c() const { return game::plays_as_c(machine()); }
};

/// What a Stage shows of a play, made again only when that changes.
class StageCache {
public:
    /// Also tells `ui` of the play's threads.
    [[nodiscard]] Stage stage_for(Ui& ui, game::PlayerRun& play,
                                  std::function<void(game::Tour::Action, ThreadId)> act);

private:
    std::optional<CodeText> code_;
    std::optional<game::RunPicture> picture_;
    game::Spotlight spotlight_;
    /// Which program the count is of. It may be gone, and is only compared.
    const lang::Program* counted_ = nullptr;
    std::size_t expected_threads_ = 0;
    std::uint64_t version_ = 0;
};

/// Threads, memory and timeline, laid out in `area`.
void draw_stage(Ui& ui, Rect area, const Stage& stage);
/// The same, with the threads in an area of their own.
void draw_split_stage(Ui& ui, Rect threads, Rect rest, const Stage& stage);
[[nodiscard]] bool threads_fit_across(Ui& ui, float width, const Stage& stage);

// Its parts, each in a file of its own.
void draw_thread_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread);
void draw_thread_code(Ui& ui, Rect box, const Stage& stage, ThreadId thread);
/// The op that a thread's column points at.
[[nodiscard]] const lang::Op& marked_op(const Stage& stage, ThreadId thread);
/// The thread's declaration, then each function that it calls; in C, just the one that it is in,
/// until it has ended.
[[nodiscard]] std::vector<lang::Span> code_sections(const Stage& stage, ThreadId thread);
[[nodiscard]] float memory_height(Ui& ui, float width, const Stage& stage);
void draw_memory(Ui& ui, Rect box, const Stage& stage);
[[nodiscard]] float timeline_height(Ui& ui, const Stage& stage);
void draw_timeline(Ui& ui, Rect box, const Stage& stage);
/// The machine's question, such as whom to wake, over everything else. Draw it first of all that
/// takes digits.
void draw_question(Ui& ui, const Stage& stage);

}  // namespace interleave::ui
