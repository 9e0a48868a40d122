#pragma once

#include <map>
#include <optional>
#include <span>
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
    RunPicture(const Run& run, std::span<const ThreadId> expected)
        : cast(run, expected),
          groups(group_steps(run, run.steps().size())),
          past_groups(group_steps(run, run.cursor())),
          aftermath(aftermath_of(run)),
          can_print(run.machine().uses(lang::OpCode::Service)),
          console(console_lines(run)),
          exit_code(exit_code_of(run)),
          memory(has_boxes_to_draw(run.machine().program())
                     ? picture_memory(run, FixedPictures::LeftOut)
                     : MemoryPicture{}) {}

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
    MemoryPicture memory;
};

}  // namespace interleave::game
