#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using prover::Node;

constexpr std::size_t kMostStatesDrawn = 1200;

/// Each state's place in the unit square: across by its distance from the start, and down by which
/// threads have run to get there.
std::vector<Point> lay_out(const prover::StateSpace& space) {
    std::vector<std::vector<std::pair<int, Node>>> columns;
    for (Node node = 0; node < space.size(); ++node) {
        const vm::Schedule path = space.path_to(node);
        int lean = 0;
        for (const vm::Move move : path) lean += static_cast<int>(move.thread);
        columns.resize(std::max(columns.size(), path.size() + 1));
        columns[path.size()].emplace_back(lean, node);
    }
    std::size_t tallest = 1;
    for (const auto& column : columns) tallest = std::max(tallest, column.size());
    std::vector<Point> places(space.size());
    for (std::size_t x = 0; x < columns.size(); ++x) {
        std::sort(columns[x].begin(), columns[x].end());
        for (std::size_t y = 0; y < columns[x].size(); ++y) {
            places[columns[x][y].second] = {
                (real(x) + 0.5F) / real(columns.size()),
                0.5F + (real(y) - real(columns[x].size() - 1) / 2) / real(tallest)};
        }
    }
    return places;
}

class StateGraphView final : public View {
public:
    [[nodiscard]] std::string_view name() const override { return "states"; }

    void draw(Ui& ui, Shell& shell) override {
        game::Attempt& attempt = *shell.attempt();
        Rect area = draw_dialog(ui, shell, "Every state of the program", {1400, 820});
        const auto survey = attempt.advisor() != nullptr ? attempt.advisor()->survey() : nullptr;
        if (!survey)
            return void(draw_markdown(ui,
                                      attempt.advisor() != nullptr && attempt.advisor()->surveying()
                                          ? "Searching\u2026"
                                          : "The search was cancelled.",
                                      area));
        const prover::StateSpace& space = survey->space;
        if (!space.complete() || space.size() > kMostStatesDrawn) {
            draw_markdown(
                ui,
                fmt::format("This program has {}{}: too many to draw. The graph is for programs of "
                            "up to {}.",
                            space.complete() ? "" : "at least ",
                            lang::counted(space.size(), "state"), lang::grouped(kMostStatesDrawn)),
                area);
            return;
        }
        if (places_.size() != space.size()) places_ = lay_out(space);
        game::PlayerRun& play = attempt.play();
        const std::size_t cursor = play.run().cursor();
        if (ui.pressed_or_held(Key::Left) && cursor > 0)
            ui.later([&play, cursor] { play.go_to(cursor - 1); });
        if (ui.pressed_or_held(Key::Right)) ui.later([&play, cursor] { play.go_to(cursor + 1); });
        for (const ThreadId thread : play.machine().threads()) {
            if (play.main_moves(thread).size() == 1 &&
                ui.pressed_or_held(digit_for(ui.seat_of(thread))))
                ui.later([&play, thread] { play.micro_step(thread); });
        }
        const std::string legend = fmt::format(
            "{}; each line is one micro-step, in its thread's colour. The thick line is your run, "
            "and the ring is where you are. "
            "\u2717 fails, \u2713 ends cleanly, \u21BA is on a winning loop; a hollow state can no "
            "longer reach the goal. Digits and arrows step.",
            lang::counted(space.size(), "state"));
        const TextStyle style{true, ui.theme->muted};
        draw_markdown(ui, legend,
                      area.cut_bottom(markdown_size(ui, legend, area.w, style).y, ui.px(8)), style);
        ui.fill(area, ui.theme->background, 8);
        ui.anchor("state_graph", area);
        draw_graph(ui, area.inset(ui.px(10)), *survey, play.run());
    }

private:
    void draw_graph(Ui& ui, Rect area, const game::Survey& survey, const game::Run& run) const {
        const prover::StateSpace& space = survey.space;
        const auto at = [&](Node node) {
            return Point{area.x + places_[node].x * area.w, area.y + places_[node].y * area.h};
        };
        const bool is_dense = space.size() > 150;
        const float radius = is_dense ? ui.px(3) : ui.px(6);
        for (Node node = 0; node < space.size(); ++node) {
            for (const prover::Edge& edge : space.graph().edges(node)) {
                const bool goes_back = places_[edge.to].x <= places_[node].x;
                ui.stroke(at(node), at(edge.to),
                          faded(ui.colour_of(edge.move.thread),
                                goes_back ? 0.14F : (is_dense ? 0.3F : 0.5F)));
            }
        }
        Node here = 0;
        run.for_each_step([&](const game::Step& step, const vm::View&, const vm::View& after) {
            const Node next =
                space.find({after.state().begin(), after.state().end()}, step.result.fault.cause);
            if (next == prover::kNoNode) return;
            ui.stroke(at(here), at(next), ui.colour_of(step.move.thread), 4);
            if (!is_dense) ui.badge((at(here) + at(next)) * 0.5F, step.move.thread);
            here = next;
        });
        for (Node node = 0; node < space.size(); ++node) {
            const bool fails = !space.findings_at(node).empty();
            const Rect box = Rect::around(at(node), ui.px(16), ui.px(16));
            if (fails || space.has_outcome(node) || (survey.map.is_goal(node) && !is_dense)) {
                const bool is_bad = fails || survey.map.is_goal(node);
                ui.disc(at(node), ui.px(is_dense ? 7 : 9), is_bad ? ui.theme->bad : ui.theme->good);
                ui.label(box, Face::SmallBold, ui.theme->on_thread,
                         fails ? "\u2717" : (is_bad ? "\u21BA" : "\u2713"), Align::Centre);
            } else {
                ui.disc(at(node), radius,
                        survey.map.is_goal(node) ? ui.theme->bad : ui.theme->muted);
                if (!survey.map.can_win(node))
                    ui.disc(at(node), radius - ui.px(1), ui.theme->background);
            }
            ui.tip(box, [&] { return describe(space, node); });
        }
        ui.ring(at(here), ui.px(14), ui.theme->accent, 3);
    }

    static std::string describe(const prover::StateSpace& space, Node node) {
        const vm::Machine& machine = space.machine();
        const vm::State state = space.state(node);
        const vm::View view(machine, state);
        std::string text;
        for (const vm::FindingKind kind : space.findings_at(node).kinds())
            text += fmt::format("**{}**\n\n", game::finding_title(kind));
        if (const vm::Outcome values = machine.outcome(state); !values.empty())
            text += game::code_span(game::outcome_text(machine.program(), values)) + "\n\n";
        for (const ThreadId thread : machine.threads()) {
            if (view.is_vacant(thread)) continue;
            text += fmt::format(
                "- {} {}\n", game::thread_name(machine, thread),
                view.finished(thread)
                    ? "has finished"
                    : "is at " + literal(machine.program().line_text(view.op(thread).span)));
        }
        return text;
    }

    std::vector<Point> places_;
};

}  // namespace

std::unique_ptr<View> make_state_graph_view() {
    return std::make_unique<StateGraphView>();
}

}  // namespace interleave::ui
