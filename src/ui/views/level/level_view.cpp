#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include <tuple>
#include <utility>
#include "lang/text/plain_text.hpp"
#include "ui/kit/editor.hpp"
#include "ui/views/level/level_parts.hpp"
#include "ui/views/level/result_card.hpp"
#include "ui/views/program/program_views.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using Style = Button::Style;

/// A draft is saved this long after the first key that changed it.
constexpr double kSecondsToSave = 1;
/// The winning step is left in sight this long, before the card covers it.
constexpr double kSecondsToSeeTheWin = 0.9;

/// Room for the level's own lines, and for somewhat longer ones.
float editor_width(Ui& ui, const level::Level& level) {
    float widest = ui.width(Face::Mono, std::string(44, 'm'));
    for (const auto line : std::views::split(level.code, '\n'))
        widest = std::max(widest, ui.width(Face::Mono, std::string_view(line)));
    return std::round(widest * 1.15F) + ui.px(90);
}

class LevelView final : public View {
public:
    explicit LevelView(game::Attempt& attempt) : attempt_(attempt) {}

    [[nodiscard]] std::string_view name() const override {
        return attempt_.editing() ? "editor" : "level";
    }
    [[nodiscard]] game::PlayerRun* play() override { return &attempt_.play(); }

    void update(Ui& ui, Shell& shell) override {
        // A result is not to be missed because its panel was hidden.
        const bool has_news =
            attempt_.play().is_over() || attempt_.victory() || shell.file_error() != nullptr;
        if (has_news && !had_news_) shows_side_ = true;
        had_news_ = has_news;
        if (shell.overlay() == nullptr) {
            if (const auto next = attempt_.playback().update(attempt_.play(), ui.now))
                ui.wake_by(*next);
            attempt_.update();
            follow_wins(ui, shell);
        }
        if (!attempt_.has_unsaved_draft()) return;
        if (!save_at_) save_at_ = ui.now + kSecondsToSave;
        if (ui.now < *save_at_) return ui.wake_by(*save_at_);
        attempt_.save_draft();
        save_at_.reset();
    }

    void draw(Ui& ui, Shell& shell) override {
        Stage stage = cache_.stage_for(ui, attempt_.play(), *attempt_.level());
        stage.act = [this](auto action, ThreadId thread) { attempt_.act(action, thread); };
        stage.playback = &attempt_.playback();
        draw_question(ui, stage);
        const float gap = ui.px(8);
        Rect area = ui.screen.inset(ui.px(10), gap);
        const Rect top = area.cut_top(ui.px(34), ui.px(6));
        if (shows_card_ && shell.overlay() == nullptr) draw_card(ui, shell, top.bottom());
        // A program of one's own has no goal, and needs the room.
        if (attempt_.challenge() != nullptr) draw_goal(ui, area, attempt_);
        const bool shows_side = shows_side_ || attempt_.editing();
        const float side_width =
            !shows_side ? 0
                        : std::round(std::clamp(area.w * 0.23F,
                                                std::min(ui.px(280), area.w * 0.36F), ui.px(440)));
        SideOptions options{.shows_scene = attempt_.editing()};
        if (card_)
            options.show_result = [this] {
                card_due_at_ = 0;
                won_at_version_ = attempt_.play().version();
            };
        Rect side;
        if (attempt_.editing()) {
            side = area.cut_right(side_width, gap);
            options.shows_terms = attempt_.challenge() != nullptr;
            if (options.shows_terms && area.w > ui.px(860)) {
                const float spare = area.w - editor_width(ui, *attempt_.level());
                draw_terms(
                    ui,
                    area.cut_left(std::round(std::clamp(spare, ui.px(330), area.w * 0.55F)), gap),
                    stage);
                options.shows_terms = options.shows_scene = false;
            }
            draw_editor(ui, shell, area);
        } else {
            const BoardPlan& plan = cache_.plan_for(ui, stage, {area, side_width});
            draw_board(ui, plan, stage);
            side = plan.side;
            options.shows_scene = !plan.world.scene;
        }
        if (shows_side) draw_side_panel(ui, side, shell, stage, options);
        draw_top(ui, shell, top);
        if (!attempt_.editing() && shell.overlay() == nullptr && stage.play.question().empty())
            draw_tour(ui, attempt_);
    }

private:
    void follow_wins(Ui& ui, Shell& shell) {
        if (std::exchange(wins_, attempt_.wins()) != wins_) {
            card_.emplace(attempt_);
            won_at_version_ = attempt_.play().version();
            card_due_at_ =
                ui.now + (ui.has_motion && attempt_.victory()->switches ? kSecondsToSeeTheWin : 0);
        }
        // Whoever plays on has done with the card.
        if (attempt_.play().version() != won_at_version_) {
            shows_card_ = false;
            card_due_at_.reset();
        }
        if (card_due_at_ && ui.now < *card_due_at_) return ui.wake_by(*card_due_at_);
        if (std::exchange(card_due_at_, std::nullopt)) {
            shows_card_ = true;
            card_->open(ui);
        }
        if (shows_card_) card_->update(ui, shell);
    }

    void draw_card(Ui& ui, Shell& shell, float top) {
        // The replay may be of other code than the board's.
        const auto cast = std::tuple(ui.program, ui.seats, ui.faces);
        card_->draw(ui, shell, {0, top, ui.screen.w, ui.screen.h - top},
                    [this] { shows_card_ = false; });
        std::tie(ui.program, ui.seats, ui.faces) = cast;
    }

    void draw_top(Ui& ui, Shell& shell, Rect bar) {
        const level::Level& level = *attempt_.level();
        const bool editing = attempt_.editing();
        draw_common_buttons(ui, shell, bar);
        if (!editing) {
            button_at_right(ui, bar,
                            {.id = "side",
                             .label = shows_side_ ? "Panel \u2192" : "\u2190 Panel",
                             .action = [this] { shows_side_ = !shows_side_; },
                             .key = 'b',
                             .style = Style::Quiet,
                             .tip = "Hide or show the side panel."});
            const bool secret = attempt_.keeps_secret();

            button_at_right(ui, bar,
                            {.id = "states",
                             .label = "States",
                             .action = [&shell] { shell.show_overlay(make_state_graph_view()); },
                             .key = 's',
                             .style = Style::Quiet,
                             .enabled = !secret,
                             .tip = secret ? "It would give this challenge away."
                                           : "Every state of the program, as a graph."});
        }
        const bool compiles = !editing || attempt_.code_draft()->machine();
        button_at_right(
            ui, bar,
            {.id = "real_threads",
             .label = "Real threads",
             .action =
                 [&shell] {
                     shell.show_overlay(make_lab_view());
                     shell.lab().run_trials();
                 },
             .key = editing ? Shortcut() : 't',
             .enabled = !attempt_.keeps_secret() && !attempt_.awaits_reason() && compiles,
             .tip = attempt_.keeps_secret() ? "It would give this challenge away. Win it first."
                                            : "Run this code on your own processor, many times."});
        const bool takes_setup = level.is_c() && attempt_.challenge() == nullptr &&
                                 shell.pack().is_single_level && shell.entry() != nullptr;
        if (takes_setup && !editing) button_at_right(ui, bar, setup_button(shell));
        button_at_left(ui, bar,
                       {.id = "map",
                        .label = "\u2190 Map",
                        .action = [&shell] { shell.show_map(); },
                        .key = editing ? Key::None : Key::Escape,
                        .style = Style::Quiet});

        std::vector<Button> tabs;
        float tabs_width = 0;
        const std::size_t shown = shell.progress.challenges_shown(attempt_.key(), level);
        for (std::size_t i = 0; shown > 1 && i < shown; ++i) {
            const auto is_won = [&](std::size_t which) {
                return shell.progress.record(attempt_.key(), game::challenge_key(level, which))
                           .stars > 0;
            };
            const bool is_open = i == 0 || is_won(i - 1);
            const level::ChallengeType type = level.challenges[i].type;
            std::string word =
                lang::capitalised(std::string(level::kChallengeNames[index_of(type)]));
            if (i > 0 && level.challenges[i - 1].type == type) word += " again";
            tabs.push_back(
                {.id = "challenge." + std::to_string(i),
                 .label = (is_won(i) ? "\u2713 " : "") + word,
                 .action =
                     [&shell, i, is_current = i == attempt_.index()] {
                         if (!is_current) shell.open_challenge(i);
                     },
                 .key = i == (attempt_.index() + 1) % shown && !editing ? Key::Tab : Key::None,
                 .style = i == attempt_.index() ? Style::Selected : Style::Quiet,
                 .enabled = is_open,
                 .tip = is_open ? "" : "Win the challenge before it first."});
            tabs_width += button_width(ui, tabs.back()) + ui.px(6);
        }
        if (tabs_width > bar.w * 0.7F) tabs_width = 0;
        if (const std::string number = shell.level_number(); !number.empty())
            bar.cut_left(ui.label(bar, Face::Bold, ui.theme->muted, number) + ui.px(8));
        const Face face = ui.width(Face::Heading, level.title) + ui.px(14) > bar.w - tabs_width
                              ? Face::Bold
                              : Face::Heading;
        bar.cut_left(ui.label({bar.x, bar.y, bar.w - tabs_width - ui.px(8), bar.h}, face,
                              ui.theme->text, level.title) +
                     ui.px(12));
        for (std::size_t i = 0; tabs_width > 0 && i < tabs.size(); ++i)
            button_at_left(ui, bar, tabs[i]);
        if (takes_setup) ui.label(bar, Face::Mono, ui.theme->muted, command_line(level));
    }

    void draw_terms(Ui& ui, Rect area, const Stage& stage) {
        if (stage.scene != nullptr)
            draw_scene(ui,
                       area.cut_top(std::round(std::min(area.w * 0.56F, area.h * 0.48F)), ui.px(8)),
                       stage);
        ui.card(area);
        Scroll scroll(ui, "terms", area.inset(ui.px(12), ui.px(8)));
        add_repair_terms(ui, scroll, attempt_);
    }

    void draw_editor(Ui& ui, Shell& shell, Rect area) {
        game::CodeDraft& draft = *attempt_.code_draft();
        ui.fonts.want_code_size(ui.px(15));
        ui.card(area);
        area = area.inset(ui.px(8));
        draw_draft_bars(ui, area, shell);
        Editor::Marks marks{std::nullopt,
                            [&](std::string_view line) { return draft.is_locked(line); }};
        marks.warnings = draft.warnings();
        marks.blanks = draft.blanks();
        marks.dialect = attempt_.level()->environment.dialect;
        if (draft.error() && draft.error()->header() == nullptr)
            marks.problem = draft.error()->span();
        if (draft.verdict()) marks.problem = draft.verdict()->place;
        editor_.draw(ui, area, draft.buffer(), marks);
        if (ui.pressed(Key::Escape)) {
            ui.later([this, &shell] {
                attempt_.set_editing(false);
                // Code that does not compile cannot be played, but it has been saved.
                if (attempt_.editing()) shell.show_map();
            });
        }
    }

    game::Attempt& attempt_;
    StageCache cache_;
    Editor editor_;
    bool shows_side_ = true;
    bool had_news_ = false;
    std::optional<double> save_at_;
    std::optional<ResultCard> card_;
    bool shows_card_ = false;
    std::optional<double> card_due_at_;
    std::size_t wins_ = attempt_.wins();
    std::uint64_t won_at_version_ = 0;
};

}  // namespace

std::unique_ptr<View> make_level_view(game::Attempt& attempt) {
    return std::make_unique<LevelView>(attempt);
}

}  // namespace interleave::ui
