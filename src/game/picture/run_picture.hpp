#pragma once

#include <map>
#include <optional>
#include <vector>

#include "game/picture/cast.hpp"
#include "game/picture/console_lines.hpp"
#include "game/picture/memory_picture.hpp"
#include "game/picture/scene_picture.hpp"
#include "game/picture/step_groups.hpp"
#include "game/picture/traffic.hpp"

namespace interleave::game {

/// All that is worked out once for a position of a run, and then drawn many times.
struct RunPicture {
    explicit RunPicture(const Run& run)
        : cast(run),
          groups(group_steps(run, run.steps().size())),
          past_groups(group_steps(run, run.cursor())),
          aftermath(aftermath_of(run)),
          can_print(run.machine().uses(lang::OpCode::Service)),
          console(console_lines(run)),
          exit_code(exit_code_of(run)) {}

    Cast cast;
    /// Of the whole timeline, and of the part up to the cursor.
    std::vector<StepGroup> groups;
    std::vector<StepGroup> past_groups;
    std::map<vm::Address, Aftermath> aftermath;
    bool can_print = false;
    std::vector<ConsoleLine> console;
    std::optional<int> exit_code;
    /// Filled by whoever knows the level.
    std::vector<PropPicture> props;
    /// Filled for a board that draws it.
    MemoryPicture memory;
};

}  // namespace interleave::game
