#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "game/play/trace_replay.hpp"

namespace interleave::cli {

/// While one exists, Ctrl+C asks for a stop. A second Ctrl+C ends the program as usual.
class Interrupt {
public:
    Interrupt();
    ~Interrupt();
    Interrupt(const Interrupt&) = delete;
    Interrupt& operator=(const Interrupt&) = delete;

    [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

private:
    std::stop_source source_;
    std::jthread watcher_;
};

/// News of a long job on standard error: one line rewritten on a terminal, or a line now and then.
class ProgressLine {
public:
    ProgressLine() = default;
    ~ProgressLine() { clear(); }
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    void show(const std::string& text);
    void clear();

private:
    std::chrono::steady_clock::time_point next_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
    std::size_t shown_ = 0;
};

/// The first row is the heading. A row of one cell is printed as it is, across the columns.
void print_table(const std::vector<std::vector<std::string>>& rows);
/// Markdown from the game, as plain text.
void print_sentence(const std::string& markdown, std::string_view indent = "");
/// Each heading comes after that many steps, if any step follows.
void print_steps(const game::Run& run, const std::multimap<std::size_t, std::string>& headings);
/// The table of steps, then what they came to.
void print_replay(const game::Replay& replay);

}  // namespace interleave::cli
