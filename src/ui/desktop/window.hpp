#pragma once

#include <cstddef>
#include <filesystem>
#include <stdexcept>

#include "level/program_setup.hpp"

namespace interleave::ui {

struct WindowRequest {
    /// A level or a pack; empty for the campaign.
    std::filesystem::path path;
    bool present = false;
    /// Counted from 0.
    std::size_t monitor = 0;
    /// A saved run to lay on the timeline.
    std::filesystem::path trace;
    level::ProgramSetup setup;
};

/// There is no display, or no OpenGL 3.3.
struct NoWindow : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Runs the game until its window is closed. Throws NoWindow, or io::InputError.
void run_window(const WindowRequest& request);

}  // namespace interleave::ui
