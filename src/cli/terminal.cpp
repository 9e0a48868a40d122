#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <span>
#include <utility>

#include "game/words/finding_text.hpp"
#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "io/platform/platform.hpp"
#include "lang/text/plain_text.hpp"
#include "sync/gates.hpp"

namespace interleave::cli {
namespace {

std::atomic<bool> interrupted{false};

/// A signal handler may do little more than set a flag, so a thread watches the flag.
void on_interrupt(int number) {
    interrupted = true;
    std::signal(number, SIG_DFL);
}

/// C can take a million steps to reach its failure. Keeps both ends of each long turn, and then
/// both ends of what is left.
std::vector<std::size_t> steps_worth_showing(const game::Run& run) {
    const auto thin = [](std::vector<std::size_t>& steps, std::size_t from, std::ptrdiff_t first,
                         std::ptrdiff_t last) {
        const auto start = steps.begin() + static_cast<std::ptrdiff_t>(from);
        if (steps.end() - start > 2 * (first + last))
            steps.erase(start + first, steps.end() - last);
    };
    const std::span<const game::Step> past = run.past();
    std::vector<std::size_t> steps;
    std::size_t turn = 0;
    for (std::size_t i = 0; i < past.size(); ++i) {
        steps.push_back(i);
        if (!run.machine().is_dynamic() ||
            (i + 1 < past.size() && past[i + 1].move.thread == past[i].move.thread))
            continue;
        thin(steps, turn, 10, 20);
        turn = steps.size();
    }
    if (run.machine().is_dynamic()) thin(steps, 0, 100, 200);
    return steps;
}

std::string note_of_gap(const game::Run& run, std::size_t from, std::size_t to) {
    const std::span<const game::Step> gap = run.past().subspan(from, to - from);
    const ThreadId thread = gap.front().move.thread;
    const bool is_one_turn = std::ranges::all_of(
        gap, [&](const game::Step& step) { return step.move.thread == thread; });
    return fmt::format("... {}{} (--json lists them all)", lang::counted(gap.size(), "more step"),
                       is_one_turn ? " of " + run.machine().name_of(thread) : "");
}

}  // namespace

Interrupt::Interrupt()
    : watcher_([this](const std::stop_token& done) {
          sync::Event never;
          while (!done.stop_requested() && !interrupted)
              never.wait({std::chrono::milliseconds(20), done});
          if (interrupted) source_.request_stop();
      }) {
    std::signal(SIGINT, on_interrupt);
}

Interrupt::~Interrupt() {
    std::signal(SIGINT, SIG_DFL);
}

void ProgressLine::show(const std::string& text) {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_) return;
    const bool is_terminal = io::platform::errors_go_to_terminal();
    next_ = now + std::chrono::milliseconds(is_terminal ? 200 : 2000);
    if (is_terminal) {
        shown_ = std::max(shown_, text.size());
        fmt::print(stderr, "\r{:<{}}", text, shown_);
    } else {
        fmt::print(stderr, "{}\n", text);
    }
}

void ProgressLine::clear() {
    if (shown_ > 0) std::fputs(("\r" + std::string(shown_, ' ') + "\r").c_str(), stderr);
    shown_ = 0;
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows) {
        for (std::size_t i = 0; row.size() > 1 && i < row.size(); ++i)
            widths[i] = std::max(widths[i], lang::count_characters(row[i]));
    }
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            line += "  " + io::printable(row[i]);
            if (row.size() > 1) line.append(widths[i] - lang::count_characters(row[i]), ' ');
        }
        fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

void print_sentence(const std::string& markdown, std::string_view indent) {
    fmt::print("{}{}\n", indent, io::printable(game::unmarked(markdown)));
}

void print_steps(const game::Run& run, const std::multimap<std::size_t, std::string>& headings) {
    std::vector<std::vector<std::string>> rows{
        {"step", "thread", "line", "micro-op", "what changed"}};
    const std::vector<std::size_t> shown = steps_worth_showing(run);
    auto next = shown.begin();
    auto heading = headings.begin();
    std::size_t number = 0;
    std::size_t told = 0;
    run.for_each_step([&](const game::Step& step, const vm::View& before, const vm::View& after) {
        const std::size_t index = number++;
        if (next == shown.end() || *next != index) return;
        ++next;
        if (told < index) rows.push_back({note_of_gap(run, told, index)});
        told = number;
        for (; heading != headings.end() && heading->first <= index; ++heading)
            rows.push_back({heading->second});
        game::StepText text = game::describe_step(step, before, after);
        rows.push_back({std::to_string(number), std::move(text.thread),
                        text.line > 0 ? std::to_string(text.line) : "", std::move(text.action),
                        std::move(text.effect)});
    });
    if (number > 0) print_table(rows);
}

void print_replay(const game::Replay& replay) {
    const game::Run& run = replay.run;
    print_steps(run, {{replay.loop && replay.loop->finding ? replay.loop->start : SIZE_MAX,
                       "and then, for ever:"}});
    if (replay.finding) {
        for (const std::string& sentence : game::explain_finding(run, *replay.finding, replay.loop))
            print_sentence(sentence, "  ");
    } else if (run.fault()) {
        print_sentence(game::explain_machine_limit(run.machine(), run.fault()), "  ");
    } else if (replay.loop) {
        print_sentence(game::explain_harmless_loop(run, *replay.loop), "  ");
    }
}

}  // namespace interleave::cli
