// Real threads beside the model: free trials, the player's own schedule, and a contest of locks.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/processor_text.hpp"
#include "lang/text/plain_text.hpp"
#include "sync/os.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using native::ComparisonRow;
using native::LockMeasurement;
using Style = Button::Style;

constexpr std::size_t kMostRows = 300;
/// Of the width of a row.
constexpr float kResultShare = 0.27F;
constexpr float kCountShare = 0.28F;
constexpr auto kHolds = std::to_array<std::chrono::microseconds>(
    {std::chrono::microseconds(0), std::chrono::microseconds(2), std::chrono::microseconds(50)});

class LabView final : public View {
public:
    [[nodiscard]] std::string_view name() const override { return "real_threads"; }

    void draw(Ui& ui, Shell& shell) override {
        game::RealThreadLab& lab = shell.lab();
        Rect area = draw_dialog(ui, shell, "Real threads", {1000, 660});
        if (!shell.why_no_threads().empty()) {
            Scroll scroll(ui, "lab", area);
            return add_note(ui, scroll, shell.why_no_threads(), ui.theme->warning);
        }
        Rect bar = area.cut_top(ui.px(kButtonHeight), ui.px(12));
        constexpr auto kLabels =
            std::to_array<const char*>({"Many trials", "Run my schedule", "Swap the lock"});
        for (std::size_t i = 0; i < kLabels.size(); ++i) {
            button_at_left(ui, bar,
                           {.id = "lab.tab." + std::to_string(i),
                            .label = kLabels[i],
                            .action =
                                [this, &shell, i] {
                                    tab_ = id_at<Tab>(i);
                                    start(shell);
                                },
                            .key = digit_for(i),
                            .style = index_of(tab_) == i ? Style::Selected : Style::Quiet});
        }
        if (lab.busy()) {
            button_at_right(ui, bar,
                            {.id = "lab.stop",
                             .label = "Stop",
                             .action = [&lab] { lab.stop(); },
                             .key = Key::Space,
                             .style = Style::Primary});
        } else if (!lab.plan().refusal || tab_ == Tab::Schedule) {
            button_at_right(ui, bar,
                            {.id = "lab.run",
                             .label = "Run again",
                             .action = [this, &shell] { start(shell); },
                             .key = Key::Space,
                             .style = Style::Primary});
        }
        Scroll scroll(ui, "lab", area);
        scroll.follow_keys(Key::PageUp, Key::PageDown);
        if (!lab.failure().empty())
            add_note(ui, scroll, "The run broke off: " + literal(lab.failure()), ui.theme->bad);
        if (tab_ == Tab::Schedule) return add_schedule(ui, scroll, shell);
        if (lab.plan().refusal) {
            return add_note(ui, scroll,
                            "**This level cannot run freely on real threads.** " +
                                literal(*lab.plan().refusal) +
                                "\n\nThey can still follow your schedule.",
                            ui.theme->warning);
        }
        if (tab_ == Tab::Locks) return add_locks(ui, scroll, shell);
        add_trials(ui, scroll, shell);
        for (const std::string& note : lab.plan().notes)
            add_markdown(ui, scroll, literal(note), {true, ui.theme->muted});
    }

private:
    enum class Tab : std::uint8_t { Trials, Schedule, Locks };

    /// In the editor, the timeline may be of the code as it was.
    static bool has_schedule(Shell& shell) {
        const game::PlayerRun& play = shell.attempt()->play();
        const vm::Machine& machine = shell.lab().machine();
        return play.run().cursor() > 0 && play.machine().options() == machine.options() &&
               play.machine().program().source.text() == machine.program().source.text();
    }

    void start(Shell& shell) const {
        if (tab_ == Tab::Trials) shell.lab().run_trials();
        if (tab_ == Tab::Schedule && has_schedule(shell))
            shell.lab().follow(shell.attempt()->play().run().schedule());
        if (tab_ == Tab::Locks) shell.lab().compare_locks(kHolds[hold_]);
    }

    void add_trials(Ui& ui, Scroll& scroll, Shell& shell) {
        const game::RealThreadLab& lab = shell.lab();
        if (!lab.trials())
            return add_markdown(ui, scroll, "Asking the prover what is possible\u2026",
                                {false, ui.theme->muted});
        const game::RealThreadLab::Trials& trials = *lab.trials();
        const native::Tally& tally = trials.tally;
        // A program that never ends is only started again when it fails, so its rounds are what to
        // count.
        const bool is_endless = !tally.threads.empty();
        if (is_endless)
            add_markdown(ui, scroll,
                         fmt::format("It never ends, so it ran for **{}** on {} of this computer, "
                                     "starting again after each failure.",
                                     lang::duration_text(tally.elapsed.count()),
                                     lang::counted(tally.existing.size(), "OS thread")));
        if (!is_endless)
            add_markdown(ui, scroll,
                         fmt::format("**{}** in {}: the same micro-ops, on {} of this computer.",
                                     lang::counted(tally.trials, "trial"),
                                     lang::duration_text(tally.elapsed.count()),
                                     lang::counted(tally.existing.size(), "OS thread")));
        const Rect progress = scroll.take(ui.px(4), ui.px(10));
        if (lab.busy())
            draw_bar(ui, progress, tally.elapsed / game::RealThreadLab::kTrialBudget,
                     ui.theme->accent);
        std::vector<const ComparisonRow*> rows;
        for (const ComparisonRow& row : trials.rows) {
            // What neither this level's machine nor this processor did is nobody's concern yet.
            if ((row.count > 0 || !game::is_beyond_the_level(row, lab.machine())) &&
                rows.size() < kMostRows)
                rows.push_back(&row);
        }
        if (!rows.empty() && ui.pressed_or_held(Key::Down))
            selected_ = selected_ ? (*selected_ + 1) % rows.size() : 0;
        if (!rows.empty() && ui.pressed_or_held(Key::Up))
            selected_ = (selected_.value_or(0) + rows.size() - 1) % rows.size();
        // A trial can both end and fail, so these are two tables, each of which adds up.
        std::uint64_t failed = 0;
        for (const auto& entry : tally.findings) failed += entry.second;
        const std::uint64_t stopped = is_endless ? 0 : tally.unfinished;
        std::uint64_t whole = is_endless ? failed : tally.trials;
        for (const native::ThreadTally& thread : tally.threads) whole += thread.entries;
        std::uint64_t ended = tally.other_outcomes;
        for (const auto& entry : tally.outcomes) ended += entry.second;
        std::size_t i = 0;
        add_heads(ui, scroll, is_endless ? "Did a round fail?" : "Did it fail?");
        for (; i < rows.size() && rows[i]->finding; ++i)
            add_row(ui, scroll, shell, *rows[i], i, whole);
        if (whole > stopped) add_tally(ui, scroll, "No failure", whole - failed - stopped, whole);
        if (stopped > 0) add_tally(ui, scroll, "Still running when stopped", stopped, whole);
        scroll.take(ui.px(8));
        if (i < rows.size() && !rows[i]->outcome.empty()) {
            add_heads(
                ui, scroll,
                ended == tally.trials ? "Values at the end" : "Values, of the trials that ended");
            for (; i < rows.size(); ++i) add_row(ui, scroll, shell, *rows[i], i, ended);
            scroll.take(ui.px(8));
        }
        if (tally.other_outcomes > 0)
            add_markdown(
                ui, scroll,
                lang::counted(tally.other_outcomes, "trial") + " ended in yet other ways.");
        if (!tally.threads.empty()) add_entries(ui, scroll, lab.machine(), tally);
    }

    static void add_heads(Ui& ui, Scroll& scroll, std::string_view first) {
        Rect head = scroll.take(ui.px(22)).inset(ui.px(8), 0);
        draw_caption(ui, head.cut_left(std::round(scroll.width * kResultShare)), first);
        draw_caption(ui, head.cut_left(std::round(scroll.width * kCountShare)),
                     "On your processor");
        draw_caption(ui, head, "The prover says");
    }

    /// Takes its room off the left of `row`.
    static void draw_count(Ui& ui, Rect& row, float width, std::uint64_t count, std::uint64_t whole,
                           Colour colour) {
        Rect seen = row.cut_left(std::round(width * kCountShare) - ui.px(16), ui.px(16));
        seen.h = ui.px(21);
        ui.label(seen.cut_right(ui.px(80)), Face::Small, ui.theme->muted, lang::grouped(count),
                 Align::Right);
        ui.label(seen.cut_right(ui.px(70), ui.px(4)), Face::Bold, ui.theme->text,
                 lang::percent_text(count, whole), Align::Right);
        draw_bar(
            ui, Rect::around(seen.centre(), seen.w, ui.px(12)),
            static_cast<double>(count) / static_cast<double>(std::max<std::uint64_t>(whole, 1)),
            colour);
    }

    static void add_tally(Ui& ui, Scroll& scroll, const std::string& name, std::uint64_t count,
                          std::uint64_t whole) {
        const Rect box = scroll.take(ui.px(35), ui.px(3));
        ui.fill(box, ui.theme->raised, 6);
        Rect inner = box.inset(ui.px(8), ui.px(7));
        draw_markdown(ui, name, inner.cut_left(std::round(scroll.width * kResultShare)));
        draw_count(ui, inner, scroll.width, count, whole, ui.theme->muted);
    }

    void add_row(Ui& ui, Scroll& scroll, Shell& shell, const ComparisonRow& row, std::size_t index,
                 std::uint64_t whole) const {
        game::Attempt& attempt = *shell.attempt();
        const std::string result =
            row.finding
                ? fmt::format("**{}**", game::finding_title(*row.finding))
                : game::code_span(game::outcome_text(shell.lab().machine().program(), row.outcome));
        const std::string verdict = game::plain_verdict(row, shell.lab());
        const Button show{
            .id = "lab.row." + std::to_string(index),
            .label = "\u25B6 Show",
            .action =
                [&shell, row] {
                    shell.attempt()->demonstrate(shell.lab().machine_for(row), row.witness);
                    shell.show_overlay(nullptr);
                },
            .key = selected_ == index ? Key::Enter : Key::None,
            .tip = "Plays a schedule that gives this.",
            .price =
                !attempt.victory() && attempt.help_costs_a_star() ? std::string(kOneStar) : ""};
        const float result_width = std::round(scroll.width * kResultShare) - ui.px(10);
        const float verdict_width =
            scroll.width * (1 - kResultShare - kCountShare) - button_width(ui, show) - ui.px(22);
        const float height = std::max(markdown_size(ui, result, result_width).y,
                                      markdown_size(ui, verdict, verdict_width).y);
        const Rect box = scroll.take(height + ui.px(14), ui.px(3));
        if (selected_ == index) scroll.reveal(box, index);
        if (!Ui::is_visible(box)) return;
        ui.fill(box, ui.theme->raised, 6);
        if (selected_ == index) ui.outline(box, ui.theme->accent, 6);
        Rect end = box.inset(ui.px(4));
        if (row.explained_by) button_at_right(ui, end, show);
        const bool surprises = row.count > 0 && (!row.explained_by || row.needs_a_liberty());
        const Colour colour =
            surprises ? ui.theme->accent : (row.finding ? ui.theme->bad : ui.theme->call);
        Rect inner = box.inset(ui.px(8), ui.px(7));
        draw_markdown(ui, result, inner.cut_left(result_width, ui.px(10)),
                      {false, row.finding ? ui.theme->bad : ui.theme->text});
        draw_count(ui, inner, scroll.width, row.count, whole, colour);
        draw_markdown(ui, verdict, {inner.x, inner.y, verdict_width, 0},
                      {false, surprises ? ui.theme->accent
                                        : (row.count > 0 ? ui.theme->text : ui.theme->muted)});
    }

    static void add_entries(Ui& ui, Scroll& scroll, const vm::Machine& machine,
                            const native::Tally& tally) {
        add_caption(ui, scroll, "Rounds that each thread finished, and its longest wait for one");
        std::uint64_t most = 1;
        for (const native::ThreadTally& thread : tally.threads)
            most = std::max(most, thread.entries);
        for (const ThreadId thread : tally.existing) {
            const native::ThreadTally& own = tally.threads[index_of(thread)];
            Rect row = scroll.take(ui.px(26));
            draw_face(ui, row.cut_left(ui.px(22), ui.px(4)).centre(), thread, ui.px(18));
            ui.label(row.cut_left(ui.px(150)), Face::Bold, ui.colour_of(thread),
                     machine.name_of(thread));
            ui.label(row.cut_right(ui.px(190)), Face::Body, ui.theme->muted,
                     "waited up to " + lang::duration_text(own.longest_wait.count()), Align::Right);
            ui.label(row.cut_right(ui.px(110), ui.px(6)), Face::Bold, ui.theme->text,
                     lang::grouped(own.entries), Align::Right);
            draw_bar(ui, Rect::around(row.centre(), row.w, ui.px(12)),
                     static_cast<double>(own.entries) / static_cast<double>(most),
                     ui.colour_of(thread));
        }
        scroll.take(ui.px(10));
    }

    static void add_schedule(Ui& ui, Scroll& scroll, Shell& shell) {
        const game::PlayerRun& play = shell.attempt()->play();
        add_markdown(ui, scroll,
                     "Each thread gets an OS thread, and they take your steps in your order. They "
                     "really block in, and are really woken by, the library's locks.");
        const std::optional<native::Followed>& followed = shell.lab().followed();
        if (!has_schedule(shell))
            return add_note(ui, scroll, "Your timeline is empty. Take some steps first.",
                            ui.theme->warning);
        if (!followed)
            return add_markdown(ui, scroll, shell.lab().busy() ? "Running\u2026" : "Stopped.",
                                {false, ui.theme->muted});
        const auto finding = followed->matches_model ? play.standing().finding : followed->finding;
        std::string text = fmt::format(
            "**{}** after {}",
            followed->matches_model ? "The same result" : "Real threads parted from the game",
            lang::counted(followed->steps, "step"));
        text += finding ? fmt::format(": {}.", game::finding_noun(*finding)) : ".";
        if (!followed->values.empty())
            text +=
                "\n\nReal memory holds " +
                game::code_span(game::outcome_text(play.machine().program(), followed->values)) +
                ".";
        add_note(ui, scroll, text, followed->matches_model ? ui.theme->good : ui.theme->bad);
        for (const std::string& note : followed->notes)
            add_markdown(ui, scroll, literal(note), {true, ui.theme->muted});
    }

    void add_locks(Ui& ui, Scroll& scroll, Shell& shell) {
        const game::RealThreadLab& lab = shell.lab();
        if (!lab.plan().has_locks)
            return add_note(ui, scroll,
                            "This level takes no mutex or spinlock, so there is no lock to swap. "
                            "Try one from the chapter on locks.",
                            ui.theme->warning);
        add_markdown(ui, scroll,
                     "The same level over each lock in turn. Threads that end start again, and "
                     "nothing is checked. A run that gets stuck is started again. A **barging** "
                     "lock lets a newcomer go ahead of those who wait.");
        std::vector<Button> holds;
        holds.reserve(kHolds.size());
        for (std::size_t i = 0; i < kHolds.size(); ++i) {
            holds.push_back(
                {.id = "lab.hold." + std::to_string(i),
                 .label = i == 0 ? "Held as written"
                                 : fmt::format("Held {} \u00B5s longer", kHolds[i].count()),
                 .action =
                     [this, &shell, i] {
                         hold_ = i;
                         start(shell);
                     },
                 .key = i == (hold_ + 1) % kHolds.size() ? Key::Tab : Key::None,
                 .style = i == hold_ ? Style::Selected : Style::Plain});
        }
        add_buttons(ui, scroll, holds);
        const float name_width = ui.px(140);
        const float column = std::floor((scroll.width - name_width) / 3);
        Rect head = scroll.take(ui.px(24));
        head.cut_left(name_width);
        for (const char* title : {"Locks taken a second",
                                  sync::os::kIsInBrowser ? "Threads awake" : "CPU burnt (cores)",
                                  "Fairness (1 is even)"})
            draw_caption(ui, head.cut_left(column), title);
        double fastest = 1;
        double busiest = 1;
        for (const LockMeasurement& each : lab.locks()) {
            fastest = std::max(fastest, each.acquisitions_per_second);
            busiest = std::max(busiest, each.cores_busy);
        }
        for (std::size_t i = 0; i < native::kLocks.size(); ++i) {
            Rect row = scroll.take(ui.px(44), ui.px(6));
            Rect name = row.cut_left(name_width);
            ui.label(name.cut_top(ui.px(22)), Face::Bold, ui.theme->text, native::kLocks[i].name);
            ui.label(name.cut_top(ui.px(18)), Face::Small, ui.theme->muted,
                     native::kLocks[i].traits);
            if (i == lab.locks().size() && lab.busy())
                ui.label(row, Face::Body, ui.theme->muted, "Running\u2026");
            if (i >= lab.locks().size()) continue;
            const LockMeasurement& each = lab.locks()[i];
            const auto plot = [&](double fraction, Colour colour, const std::string& figure) {
                Rect cell = row.cut_left(column - ui.px(16), ui.px(16));
                draw_bar(ui, cell.cut_top(ui.px(20)).inset(0, ui.px(4)), fraction, colour);
                ui.label(cell.cut_top(ui.px(20)), Face::Small, ui.theme->text, figure);
            };
            plot(each.acquisitions_per_second / fastest, ui.theme->call,
                 lang::grouped(static_cast<std::uint64_t>(each.acquisitions_per_second)) +
                     (each.restarts > 0 ? ", stuck " + lang::counted(each.restarts, "time") : ""));
            plot(each.cores_busy / busiest, ui.theme->literal,
                 fmt::format("{:.2f}", each.cores_busy));
            plot(each.fairness, ui.theme->good,
                 fmt::format("{:.2f}; longest wait {}", each.fairness,
                             lang::duration_text(each.longest_wait.count())));
        }
    }

    Tab tab_ = Tab::Trials;
    std::size_t hold_ = 0;
    std::optional<std::size_t> selected_;
};

}  // namespace

std::unique_ptr<View> make_lab_view() {
    return std::make_unique<LabView>();
}

}  // namespace interleave::ui
