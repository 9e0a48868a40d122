#pragma once

#include <optional>
#include <vector>

#include "game/picture/cast.hpp"
#include "game/picture/console_lines.hpp"
#include "game/picture/memory_picture.hpp"
#include "game/play/stepping.hpp"

namespace interleave::game {

/// All that is worked out once for a position of a run, and then drawn many times.
struct RunPicture {
    explicit RunPicture(const Run& run) : cast(run) {
        if (!plays_as_c(run.machine())) return;
        memory = picture_memory(run);
        can_print = run.machine().program().uses(lang::OpCode::Service);
        console = console_lines(run);
        exit_code = exit_code_of(run);
    }

    Cast cast;
    // The rest is only for a program that plays as C.
    MemoryPicture memory;
    bool can_print = false;
    std::vector<ConsoleLine> console;
    std::optional<int> exit_code;
};

}  // namespace interleave::game
