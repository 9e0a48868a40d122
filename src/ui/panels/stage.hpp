#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "game/picture/run_picture.hpp"
#include "game/picture/spotlight.hpp"
#include "game/play/playback.hpp"
#include "game/play/stepping.hpp"
#include "game/play/tour.hpp"
#include "ui/kit/code_text.hpp"
#include "ui/kit/motion.hpp"
#include "ui/panels/board_plan.hpp"

namespace interleave::ui {

/// Where things were drawn in this pass, for what travels between them.
struct Landmarks {
    /// A thread's panel, its face there, and where it keeps its values.
    struct Home {
        Rect box;
        Point face;
        Point hand;
        std::optional<Point> buffer{};
    };
    std::map<ThreadId, Home> homes;
    std::map<vm::Address, Rect> cells;
    /// Whose Step button is under the pointer.
    std::optional<ThreadId> hovered;
};

/// A play as the panels see it: at a desk, on a projector, or replayed on a result card.
struct Stage {
    game::PlayerRun& play;
    const CodeText& code;
    /// By thread: the text of its own function, then of each that it can call.
    const std::vector<std::vector<lang::Span>>& sections;
    const game::RunPicture& picture;
    game::Spotlight& spotlight;
    Motion& motion;
    Landmarks& landmarks;
    /// What the latest steps carried, if they were taken forwards.
    const std::vector<game::Transfer>& transfers;
    /// Null if the level has none.
    const level::Scene* scene = nullptr;
    /// Values are shown as "?", for the room to predict.
    bool hides_values = false;
    std::function<void(game::Tour::Action, ThreadId)> act{};
    game::Playback* playback = nullptr;
    /// No buttons, and code as large as fits.
    bool presenting = false;
    /// It can be watched and wound, but not changed.
    bool is_replay = false;

    [[nodiscard]] const game::Run& run() const { return play.run(); }
    [[nodiscard]] const vm::Machine& machine() const { return play.machine(); }
    /// A replay lies over the board, and its controls need names of their own.
    [[nodiscard]] std::string id(const std::string& name) const {
        return is_replay ? "replay." + name : name;
    }
};

/// What a Stage shows of a play, made again only when that changes.
class StageCache {
public:
    /// Once in each pass. Also tells `ui` of the play's threads.
    [[nodiscard]] Stage stage_for(Ui& ui, game::PlayerRun& play, const level::Level& level,
                                  bool hides_values = false);
    /// For the stage that was last given.
    [[nodiscard]] const BoardPlan& plan_for(const Ui& ui, const Stage& stage,
                                            const BoardRoom& room);

private:
    void follow(const Ui& ui, const game::PlayerRun& play);

    std::optional<CodeText> code_;
    std::vector<std::vector<lang::Span>> sections_;
    std::optional<game::RunPicture> picture_;
    game::Spotlight spotlight_;
    Motion motion_;
    Landmarks landmarks_;
    std::vector<game::Transfer> transfers_;
    std::optional<BoardPlan> plan_;
    BoardRoom planned_room_;
    float planned_scale_ = 0;
    std::size_t planned_threads_ = 0;
    /// A copy, which keeps its program from being taken for a later one at the same address.
    std::optional<vm::Machine> machine_;
    std::vector<ThreadId> expected_threads_;
    std::uint64_t version_ = 0;
    std::size_t cursor_ = 0;
    bool hides_values_ = false;
};

/// Threads, the world and the timeline, each in its place.
void draw_board(Ui& ui, const BoardPlan& plan, const Stage& stage);

// Their parts, each in a file of its own.
void take_board_keys(Ui& ui, const Stage& stage);
void draw_threads(Ui& ui, const BoardPlan& plan, const Stage& stage);
/// With `shows_company`, other threads that are in the same code have their faces beside it.
void draw_thread_code(Ui& ui, Rect box, const Stage& stage, ThreadId thread,
                      bool shows_company = false);
[[nodiscard]] inline std::span<const lang::Span> code_sections(const Stage& stage,
                                                               ThreadId thread) {
    return stage.sections[index_of(thread)];
}
void draw_console(Ui& ui, Rect box, const Stage& stage);
/// The scene and shared memory. Draw it after the threads.
void draw_world(Ui& ui, const WorldPlan& plan, const Stage& stage);
void draw_scene(Ui& ui, Rect box, const Stage& stage);
/// What is on its way between threads and memory. Draw it after both.
void draw_flights(Ui& ui, const Stage& stage, float text_size);
[[nodiscard]] float timeline_height(const Ui& ui, const Stage& stage);
void draw_timeline(Ui& ui, Rect box, const Stage& stage);
/// Who waits for what, and who holds it.
void draw_wait_graph(Ui& ui, Rect box, const game::Run& run);
[[nodiscard]] float wait_graph_height(Ui& ui, const game::Run& run);
/// The machine's question, such as whom to wake, over everything else. Draw it first of all that
/// takes digits.
void draw_question(Ui& ui, const Stage& stage);

}  // namespace interleave::ui
