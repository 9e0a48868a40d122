#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <utility>

#include "game/words/finding_text.hpp"
#include "game/words/names.hpp"
#include "game/words/shown_steps.hpp"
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
    auto heading = headings.begin();
    for (auto& [index, text, gap] : game::steps_worth_showing(run)) {
        if (!gap.empty()) rows.push_back({gap + " (--json lists them all)"});
        for (; heading != headings.end() && heading->first <= index; ++heading)
            rows.push_back({heading->second});
        rows.push_back({std::to_string(index + 1), std::move(text.thread),
                        text.line > 0 ? std::to_string(text.line) : "", std::move(text.action),
                        std::move(text.effect)});
    }
    if (run.cursor() > 0) print_table(rows);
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
