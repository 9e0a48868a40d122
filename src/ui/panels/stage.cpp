#include "ui/panels/stage.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/dynamic/parts.hpp"
#include "vm/library/chance.hpp"

namespace interleave::ui {
namespace {

constexpr float kGap = 8;
constexpr float kNarrowestColumn = 168;
constexpr float kShortestColumn = 190;
/// JetBrains Mono: a character's width, and a row's height, in ems.
constexpr float kCharacterWidth = 0.6F;
constexpr float kRowHeight = 1.44F;

/// What a column needs besides its code, and the size below which code would rather scroll.
constexpr float kColumnChrome = 116;
constexpr float kComfortableCode = 13;

/// The longest line and the most lines that any thread's column shows.
std::pair<std::size_t, std::size_t> code_extent(const Stage& stage) {
    const lang::Source& source = stage.code.source();
    std::size_t longest = 18;
    std::size_t most_rows = 1;
    for (const ThreadId thread : stage.machine().threads()) {
        // Spare rows, for micro-ops.
        std::size_t rows = stage.presenting ? 4 : 1;
        for (const lang::Span section : code_sections(stage, thread)) {
            for (int line = source.line_of(section.begin); line <= source.line_of(section.end);
                 ++line, ++rows) {
                longest =
                    std::max(longest, lang::count_characters(source.text(source.line_span(line))));
            }
        }
        most_rows = std::max(most_rows, rows);
    }
    return {longest, most_rows};
}

/// As large as lets every thread's code fit without wrapping or scrolling, within reason.
float fitting_code_size(Ui& ui, const Stage& stage, Point column) {
    const auto [longest, most_rows] = code_extent(stage);
    const float by_width =
        std::floor((column.x - ui.px(column.x < ui.px(267) ? 33 : 55)) / real(longest)) /
        kCharacterWidth;
    const float by_height =
        (column.y - ui.px(stage.presenting ? 74 : kColumnChrome)) / real(most_rows) / kRowHeight;
    if (!stage.presenting)
        return std::floor(
            std::clamp(std::min(by_width, std::max(by_height, ui.px(kComfortableCode))), ui.px(12),
                       ui.px(17)));
    const float least = ui.screen.h * (stage.machine().thread_count() <= 3 ? 24.F : 19.F) / 1080;
    return std::ceil(
        std::clamp(std::min(by_width, by_height), least, std::max(least, ui.screen.h / 18)));
}

std::size_t columns_across(Ui& ui, float width) {
    return static_cast<std::size_t>(
        std::max(1.F, (width + ui.px(kGap)) / ui.px(kNarrowestColumn + kGap)));
}

void draw_threads(Ui& ui, Rect area, const Stage& stage) {
    const float gap = ui.px(kGap);
    const std::size_t count = stage.machine().thread_count();
    const std::size_t most_across = columns_across(ui, area.w);
    const std::size_t rows = (count + most_across - 1) / most_across;
    const std::size_t across = (count + rows - 1) / rows;
    const float fair_height = std::floor((area.h + gap) / real(rows) - gap);
    const bool scrolls = fair_height < ui.px(kShortestColumn) && rows > 1;

    std::optional<Scroll> scroll;
    if (scrolls) {
        scroll.emplace(ui, "threads", area);
        area = scroll->take(real(rows) * (ui.px(kShortestColumn) + gap) - gap);
    }
    const Point size{std::floor((area.w + gap) / real(across) - gap),
                     scrolls ? ui.px(kShortestColumn) : fair_height};
    ui.fonts.want_code_size(fitting_code_size(ui, stage, size));
    for (const ThreadId thread : stage.machine().threads()) {
        const std::size_t row = index_of(thread) / across;
        const Rect box{area.x + real(index_of(thread) % across) * (size.x + gap),
                       area.y + real(row) * (size.y + gap), size.x, size.y};
        draw_thread_column(ui, box, stage, thread);
        const bool just_moved =
            stage.run().cursor() > 0 && stage.run().past().back().move.thread == thread;
        if (scroll && just_moved) scroll->reveal(box, stage.play.version());
    }
}

/// How much of `width` memory needs to stand beside the timeline, if it can.
std::optional<float> memory_width_beside_timeline(Ui& ui, float width, const Stage& stage) {
    // The timeline must keep room to say why a loop is not fair.
    const float least_timeline = ui.px(stage.play.goal().has_cycles() ? 520 : 440);
    for (const float share : {0.3F, 0.42F, 0.5F}) {
        const float part = std::round(width * share);
        if (width - part >= least_timeline &&
            memory_height(ui, part, stage) <= timeline_height(ui, stage))
            return part;
    }
    return std::nullopt;
}

void take_keys(Ui& ui, const Stage& stage) {
    using Action = game::Tour::Action;
    game::PlayerRun& play = stage.play;
    for (const ThreadId thread : stage.picture.cast.present()) {
        const Shortcut digit = digit_for(ui.seat_of(thread));
        // A thread that cannot move is shown all the same, with what it waits for.
        const auto act = [&](Action action) {
            ui.later([act = stage.act, &spotlight = stage.spotlight, action, thread] {
                spotlight.attend_to(thread);
                act(action, thread);
            });
        };
        if (ui.pressed_or_held(digit)) act(Action::Step);
        if (ui.pressed_or_held(shift(digit))) act(Action::MicroStep);
        if (ui.pressed(ctrl(shift(digit)))) act(Action::Expand);
        if (ui.pressed_or_held(ctrl(digit))) ui.later([&play, thread] { play.step_other(thread); });
    }
    if (stage.plays_as_c()) {
        const ThreadId last =
            stage.run().cursor() > 0 ? stage.run().past().back().move.thread : ThreadId{};
        if (ui.pressed_or_held('g'))
            ui.later([&play, last] { play.run_on(last, game::Stride::ToShared); });
        if (ui.pressed('f')) ui.later([&play, last] { play.run_on(last, game::Stride::ToEnd); });
    }
    if (ui.pressed_or_held(ctrl('z'))) ui.later([act = stage.act] { act(Action::Undo, {}); });
    if (ui.pressed_or_held(ctrl('y')) || ui.pressed_or_held(ctrl(shift('z'))))
        ui.later([act = stage.act] { act(Action::Redo, {}); });
    const std::size_t cursor = stage.run().cursor();
    if (ui.pressed_or_held(Key::Left) && cursor > 0)
        ui.later([&play, cursor] { play.go_to(cursor - 1); });
    if (ui.pressed_or_held(Key::Right)) ui.later([&play, cursor] { play.go_to(cursor + 1); });
    if (ui.pressed(Key::Home) || ui.pressed('r')) ui.later([&play] { play.reset(); });
    if (ui.pressed(Key::End)) ui.later([&play] { play.go_to(SIZE_MAX); });
    if (ui.pressed('e')) {
        ui.later([&play, act = stage.act] {
            const bool expand = !play.is_expanded({});
            for (const ThreadId thread : play.machine().threads()) {
                if (play.is_expanded(thread) != expand) act(Action::Expand, thread);
            }
        });
    }
}

}  // namespace

Stage StageCache::stage_for(Ui& ui, game::PlayerRun& play,
                            std::function<void(game::Tour::Action, ThreadId)> act) {
    const lang::Program& program = play.machine().program();
    if (std::exchange(version_, play.version()) != play.version()) {
        const bool is_new_code = !code_ || code_->source().text() != program.source.text();
        if (is_new_code) code_.emplace(program.source.text(), program.dialect);
        if (std::exchange(counted_, &program) != &program || is_new_code)
            expected_threads_ = game::expected_thread_count(play.machine());
        picture_.emplace(play.run());
        if (game::plays_as_c(play.machine())) spotlight_.follow(play);
    }
    ui.program = &program;
    ui.seats = picture_->cast.seats();
    return {play, *code_, *picture_, spotlight_, std::move(act), expected_threads_};
}

void draw_stage(Ui& ui, Rect area, const Stage& stage) {
    const float gap = ui.px(kGap);
    take_keys(ui, stage);
    if (stage.plays_as_c()) return draw_dynamic_stage(ui, area, stage);
    Rect strip = area.cut_bottom(timeline_height(ui, stage), gap);
    float memory = std::min(memory_height(ui, area.w, stage), std::max(area.h * 0.4F, ui.px(84)));
    // One more row, for the caption over memory.
    const float code_height =
        ui.px(kColumnChrome + kComfortableCode * kRowHeight * real(code_extent(stage).second + 1));
    if (memory > 0 && !stage.presenting && code_height > area.h - memory) {
        if (const auto width = memory_width_beside_timeline(ui, area.w, stage)) {
            draw_memory(ui, strip.cut_left(*width, gap), stage);
            memory = 0;
        }
    }
    draw_timeline(ui, strip, stage);
    if (memory > 0) draw_memory(ui, area.cut_bottom(std::round(memory), gap), stage);
    if (memory > 0 && area.h > ui.px(330) && stage.machine().thread_count() <= 3 &&
        !stage.presenting) {
        draw_caption(ui, area.cut_bottom(ui.px(12), ui.px(8)).inset(ui.px(4), 0), "Shared memory");
    }
    draw_threads(ui, area, stage);
}

void draw_split_stage(Ui& ui, Rect threads, Rect rest, const Stage& stage) {
    take_keys(ui, stage);
    draw_timeline(ui, rest.cut_bottom(timeline_height(ui, stage), ui.px(kGap)), stage);
    if (rest.h > 0) draw_memory(ui, rest, stage);
    draw_threads(ui, threads, stage);
}

bool threads_fit_across(Ui& ui, float width, const Stage& stage) {
    return stage.plays_as_c() || stage.machine().thread_count() <= columns_across(ui, width);
}

void draw_question(Ui& ui, const Stage& stage) {
    game::PlayerRun& play = stage.play;
    const std::vector<vm::Move>& options = play.question();
    if (options.empty()) return;
    const Layer layer("question", ui.screen, true);
    const ThreadId thread = options.front().thread;
    const std::string name = game::thread_name(stage.machine(), thread);
    std::string prompt = "**Your choice** for " + name + ":";
    if (options.front().kind == vm::MoveKind::Run)
        prompt = "**Your choice.** Whom does " + name + " wake?";
    if (options.front().kind == vm::MoveKind::Pick)
        prompt = "**Your choice.** What does " + name + " get from " +
                 game::source_quote(stage.machine(), stage.run().view().op(thread).span) + "?";
    std::vector<Button> buttons;
    for (std::size_t i = 0; i < options.size(); ++i) {
        const vm::Move move = options[i];
        // Where the choice is a thread, its key is that thread's own.
        const bool names_thread = move.kind == vm::MoveKind::Run || move.kind == vm::MoveKind::Fire;
        const std::size_t number =
            names_thread ? ui.seat_of(static_cast<ThreadId>(move.choice)) : i;
        buttons.push_back(
            {.id = "option." + std::to_string(i),
             .label = std::to_string(number + 1) + " \u00B7 " +
                      game::move_label(stage.run().view(), move),
             .action = [&play, i] { play.answer(i); },
             .key = digit_for(number),
             .style = Button::Style::Primary,
             .colour = ui.colour_of(names_thread ? static_cast<ThreadId>(move.choice) : thread)});
        if (move.kind == vm::MoveKind::Pick && !vm::chance::is_sampled(stage.run().view().value(
                                                   thread, stage.run().view().op(thread).a))) {
            // The value is its own key.
            buttons.back().label = std::to_string(move.choice);
            buttons.back().key = static_cast<char>('0' + move.choice);
            continue;
        }
        if (ui.pressed(shift(digit_for(number))) || ui.pressed(ctrl(digit_for(number))))
            ui.later(buttons.back().action);
    }
    buttons.push_back({.id = "option.cancel",
                       .label = "Cancel",
                       .action = [&play] { play.dismiss_question(); },
                       .key = Key::Escape});
    const float pad = ui.px(16);
    const float width = std::min(ui.px(440), ui.screen.w - 2 * pad);
    const float prompt_height = markdown_size(ui, prompt, width - 2 * pad).y;
    const Rect box =
        Rect::around(ui.screen.centre(), width,
                     prompt_height + buttons_height(ui, width - 2 * pad, buttons) + 2.6F * pad);
    ui.fill(ui.screen, faded(ui.theme->background, 0.45F));
    ui.card(box);
    ui.outline(box, ui.theme->accent, 8, 2);
    Rect inner = box.inset(pad);
    draw_markdown(ui, prompt, inner.cut_top(prompt_height, 0.6F * pad));
    draw_buttons(ui, inner, buttons);
    if (ui.pressed(ctrl('z'))) ui.later([&play] { play.dismiss_question(); });
    ui.event.reset();
}

}  // namespace interleave::ui
