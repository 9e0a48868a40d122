#include "game/play/short_loops.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "game/words/names.hpp"
#include "vm/sampling/long_loop.hpp"

namespace interleave::game {
namespace {

using Knob = lang::CountedLoop::Knob;

constexpr std::size_t kMostLoops = 6;

/// Says what it changed.
std::string turn_knob(const lang::Program& program, const lang::CountedLoop& loop,
                      level::Level& level) {
    if (loop.knob == Knob::Number) {
        level.code.replace(loop.value.begin, loop.value.end - loop.value.begin, "2");
        return fmt::format("the {} on {}", code_span(program.source.text(loop.value)),
                           program.line_text(loop.value));
    }
    if (loop.knob == Knob::Argument) {
        std::vector<std::string>& arguments = level.environment.arguments;
        arguments.resize(std::max(arguments.size(), loop.argument));
        arguments[loop.argument - 1] = "2";
        return fmt::format("argument {}", loop.argument);
    }
    level.environment.overrides[loop.name] = "2";
    return code_span(loop.name);
}

}  // namespace

bool can_shorten(const lang::Program& program, const lang::CountedLoop& loop) {
    return loop.knob != Knob::None &&
           (loop.knob != Knob::Number || loop.value.end <= program.source.main_text().size());
}

ShortenedLevel shorten_loops(level::Level level) {
    ShortenedLevel shortened{level, {}};
    try {
        for (vm::Machine machine = level.compile(); shortened.changes.size() < kMostLoops;) {
            const std::optional<lang::CountedLoop> loop = vm::find_long_loop(machine);
            if (!loop || !can_shorten(machine.program(), *loop)) break;
            std::string change = turn_knob(machine.program(), *loop, level);
            if (!shortened.changes.empty() && change == shortened.changes.back()) break;
            machine = level.compile();
            shortened.level = level;
            shortened.changes.push_back(std::move(change));
        }
    } catch (const lang::SourceError&) {
        return shortened;
    }
    return shortened;
}

}  // namespace interleave::game
