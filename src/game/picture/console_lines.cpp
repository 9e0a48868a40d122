#include "game/picture/console_lines.hpp"

#include <cstddef>

#include "io/diagnostic.hpp"

namespace interleave::game {

std::vector<ConsoleLine> console_lines(const Run& run) {
    constexpr std::size_t kTabStop = 8;
    std::vector<ConsoleLine> lines;
    bool is_open = false;
    for (const Step& step : run.past()) {
        for (const vm::console::Printed& printed : step.printed) {
            for (const char c : printed.text) {
                if (!is_open || lines.back().is_standard_error != printed.is_standard_error)
                    lines.push_back({{}, {}, printed.is_standard_error});
                ConsoleLine& line = lines.back();
                line.printers.add(step.move.thread);
                is_open = c != '\n';
                if (c == '\t') {
                    line.text.append(kTabStop - line.text.size() % kTabStop, ' ');
                } else if (is_open) {
                    line.text += c;
                }
            }
        }
    }
    for (ConsoleLine& line : lines) line.text = io::printable(line.text);
    return lines;
}

std::optional<int> exit_code_of(const Run& run) {
    if (!run.has_outcome() || run.cursor() == 0 || run.past().back().op->code != lang::OpCode::Exit)
        return std::nullopt;
    return static_cast<int>(run.view()[run.machine().layout().exit_code()]);
}

}  // namespace interleave::game
