// The projector. It plays a copy of the attempt's run, so the lecturer's progress is never touched.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/play/auto_scheduler.hpp"
#include "game/words/names.hpp"
#include "game/words/step_text.hpp"

#include "sync/os.hpp"
#include "ui/views/level/level_parts.hpp"
#include "ui/views/program/program_views.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;
using Policy = game::AutoScheduler::Policy;
using Style = Button::Style;

constexpr auto kStepsPerSecond = std::to_array<double>({0.5, 1, 2, 4, 8, 16});
constexpr std::size_t kLetters = 12;

class PresenterView final : public View {
public:
    PresenterView(game::Attempt& attempt, const game::Waker& wake)
        : attempt_(attempt),
          play_(attempt.play()),
          advisor_(play_.machine(), play_.goal(), wake),
          scheduler_(std::random_device()()) {
        play_.dismiss_question();
        // Creating a thread is many micro-ops, and none of them is the point.
        if (play_.machine().uses(lang::OpCode::Spawn)) return;
        for (const ThreadId thread : play_.machine().threads()) play_.set_expanded(thread, true);
    }

    [[nodiscard]] std::string_view name() const override { return "projector"; }
    [[nodiscard]] game::PlayerRun* play() override { return &play_; }

    void update(Ui& ui, Shell& shell) override {
        advisor_.update(play_);
        if (wish_ != Wish::Nothing && !advisor_.thinking()) use_advice(shell);
        auto_plays_ = auto_plays_ && !play_.is_over();
        if (!auto_plays_) return;
        if (ui.now >= next_move_at_) {
            play_.make(*scheduler_.pick(play_, policy_));
            next_move_at_ = ui.now + 1 / kStepsPerSecond[speed_];
        }
        ui.wake_by(next_move_at_);
    }

    void draw(Ui& ui, Shell& shell) override {
        Stage stage = cache_.stage_for(ui, play_, *attempt_.level(), hides_values_);
        stage.act = [this](Action action, ThreadId thread) { act(action, thread); };
        stage.presenting = true;
        draw_question(ui, stage);
        Rect area = ui.screen.inset(ui.px(12), ui.px(8));
        draw_controls(ui, shell, area.cut_bottom(ui.px(26), ui.px(6)));
        draw_title(ui, area);
        if (votes_) draw_ballot(ui, area);
        if (ui.pressed_or_held(Key::PageDown)) ui.later([this] { advance(); });
        if (ui.pressed_or_held(Key::PageUp)) ui.later([this] { go_back(); });
        if (ui.pressed('.')) hides_values_ = !hides_values_;
        for (const bool next : {true, false}) {
            const level::PackEntry* entry = shell.neighbour(next);
            if (entry != nullptr && ui.pressed(next ? 'n' : 'p'))
                ui.later([&shell, reference = entry->reference] { shell.open_level(reference); });
        }
        const bool has_result =
            !hides_values_ && (play_.standing().kind != game::Standing::Kind::Running ||
                               (play_.failure() != nullptr && play_.run().cursor() > 0));
        const bool has_side = has_result || shell.file_error() != nullptr;
        const float side_width = has_side ? std::round(area.w * 0.26F) : 0;
        const BoardPlan& plan = cache_.plan_for(ui, stage, {area, side_width});
        draw_board(ui, plan, stage);
        const Rect side = plan.side;
        if (!has_side) return;
        ui.card(side);
        Scroll scroll(ui, "result", side.inset(ui.px(10)));
        if (shell.file_error() != nullptr)
            add_note(ui, scroll, diagnostic_markdown(*shell.file_error()), ui.theme->bad);
        if (has_result) add_standing(ui, scroll, play_);
        if (has_result) add_race(ui, scroll, play_);
    }

private:
    enum class Wish : std::uint8_t { Nothing, Plan, PlanAndStep };

    void act(Action action, ThreadId thread) {
        if (action == Action::Step) play_.step(thread);
        if (action == Action::MicroStep) play_.micro_step(thread);
        if (action == Action::Expand) play_.set_expanded(thread, !play_.is_expanded(thread));
        if (action == Action::Undo) play_.undo();
        if (action == Action::Redo) play_.redo();
    }

    void wish_for(Wish wish) {
        auto_plays_ = false;
        wish_ = wish;
        advisor_.ask(play_, std::nullopt);
    }

    void advance() {
        auto_plays_ = false;
        if (play_.run().cursor() < play_.run().steps().size())
            return play_.go_to(play_.run().cursor() + 1);
        if (!play_.is_over()) wish_for(Wish::PlanAndStep);
    }

    void go_back() {
        auto_plays_ = false;
        play_.go_to(std::max<std::size_t>(play_.run().cursor(), 1) - 1);
    }

    void use_advice(Shell& shell) {
        const Wish wish = std::exchange(wish_, Wish::Nothing);
        const std::optional<game::Advice> advice = advisor_.advice();
        if (!advice) return;
        if (!advice->plan.empty()) play_.queue_up(advice->plan);
        if (wish == Wish::Plan) {
            shell.notify(!advice->plan.empty()
                             ? "A winning run is ready. Step through it with **Page Down**."
                         : advice->outlook == game::Advice::Outlook::Unknown
                             ? "No winning run was found, but the search was incomplete."
                             : "No run from here reaches the goal.");
        } else if (!advice->plan.empty()) {
            play_.go_to(play_.run().cursor() + 1);
        } else if (const auto move = scheduler_.pick(play_, policy_)) {
            // Nothing to aim for, as in a correct program: the clicker still moves it along.
            play_.make(*move);
        }
    }

    void draw_title(Ui& ui, Rect& area) {
        const std::string& title = attempt_.level()->title;
        const std::string goal = attempt_.is(level::ChallengeType::Repair)
                                     ? ""
                                     : game::goal_sentence(attempt_.challenge());
        const float title_width = std::min(ui.width(Face::Heading, title), area.w / 2);
        const float goal_height = markdown_size(ui, goal, area.w - title_width - ui.px(18)).y;
        Rect bar = area.cut_top(std::clamp(goal_height, ui.px(24), std::max(ui.px(24), area.h / 5)),
                                ui.px(6));
        ui.kept_clear.push_back(bar);
        ui.label(bar.cut_left(title_width, ui.px(18)), Face::Heading, ui.theme->text, title);
        draw_markdown(ui, goal, bar.inset(0, (bar.h - goal_height) / 2));
    }

    void draw_ballot(Ui& ui, Rect& area) {
        const vm::View view = play_.run().view();
        std::vector<Button> buttons;
        for (const vm::Move move : play_.run().moves()) {
            if (play_.is_over() || buttons.size() == kLetters) break;
            const auto offset = static_cast<char>(buttons.size());
            const std::string what = move == vm::Move{move.thread}
                                         ? ""
                                         : ": " + game::move_label(view, move, hides_values_);
            buttons.push_back({.id = fmt::format("vote.{}", buttons.size()),
                               .label = fmt::format("{}   {}{}", static_cast<char>('A' + offset),
                                                    play_.machine().name_of(move.thread), what),
                               .action = [this, move] { play_.make(move); },
                               .key = static_cast<char>('a' + offset),
                               .style = Style::Primary,
                               .colour = ui.colour_of(move.thread)});
        }
        draw_buttons(
            ui,
            area.cut_top(std::max(ui.px(kButtonHeight), buttons_height(ui, area.w, buttons)),
                         ui.px(8)),
            buttons);
    }

    void draw_controls(Ui& ui, Shell& shell, Rect bar) {
        const auto control = [](const char* id, std::string label, Shortcut key, bool is_on,
                                std::function<void()> action) {
            return Button{.id = std::string("show.") + id,
                          .label = std::move(label),
                          .action = std::move(action),
                          .key = key,
                          .style = is_on ? Style::Selected : Style::Quiet,
                          .takes_quick_clicks = true};
        };
        button_at_right(ui, bar, control("leave", "Leave", Key::Escape, false, [&shell] {
                            shell.present(false);
                        }));
        button_at_right(
            ui, bar,
            sync::os::kIsInBrowser
                ? control("monitor", "Full screen", Key::F6, false,
                          [&shell] { shell.page->toggle_full_screen(); })
                : control("monitor", "Monitor", Key::F6, false, [&shell] { ++shell.monitor; }));
        const std::vector<Button> controls{
            control("auto", auto_plays_ ? "Pause" : "\u25B6 Auto", Key::Space, auto_plays_,
                    [this] { auto_plays_ = !auto_plays_; }),
            control("policy", policy_ == Policy::Random ? "Random" : "Round-robin", Key::Tab, false,
                    [this] {
                        policy_ = policy_ == Policy::Random ? Policy::RoundRobin : Policy::Random;
                    }),
            control("slower", "-", '-', false, [this] { speed_ -= speed_ > 0 ? 1 : 0; }),
            control("faster", fmt::format("{}/s  +", kStepsPerSecond[speed_]), '+', false,
                    [this] { speed_ = std::min(speed_ + 1, kStepsPerSecond.size() - 1); }),
            control("mask", hides_values_ ? "Reveal" : "Hide values", 'm', hides_values_,
                    [this] { hides_values_ = !hides_values_; }),
            control("vote", "Vote", 'v', votes_, [this] { votes_ = !votes_; }),
            control("solve", advisor_.thinking() ? "Thinking\u2026" : "Solve", 'w', false,
                    [this] { wish_for(Wish::Plan); }),
        };
        for (const Button& button : controls) button_at_left(ui, bar, button);
    }

    game::Attempt& attempt_;
    game::PlayerRun play_;
    game::WinAdvisor advisor_;
    game::AutoScheduler scheduler_;
    StageCache cache_;
    Wish wish_ = Wish::Nothing;
    Policy policy_ = Policy::Random;
    std::size_t speed_ = 1;
    double next_move_at_ = 0;
    bool auto_plays_ = false;
    bool hides_values_ = false;
    bool votes_ = false;
};

}  // namespace

std::unique_ptr<View> make_presenter_view(game::Attempt& attempt, const game::Waker& wake) {
    return std::make_unique<PresenterView>(attempt, wake);
}

}  // namespace interleave::ui
