#include <fmt/core.h>

#include "cli/commands.hpp"
#include "level/text_file.hpp"

#ifdef INTERLEAVE_WINDOW
#include "ui/window.hpp"
#endif

namespace interleave::cli {

Exit run_window([[maybe_unused]] const WindowArguments& arguments) {
    std::string reason = "this build has no window";
#ifdef INTERLEAVE_WINDOW
    try {
        ui::run_window({level::path_from(arguments.path), arguments.present, arguments.monitor - 1,
                        level::path_from(arguments.trace)});
        return Exit::Fine;
    } catch (const ui::NoWindow& error) {
        reason = error.what();
    }
#endif
    fmt::print(
        stderr,
        "interleave: {}\n  help: check, replay, native, verify and grade need none; see --help\n",
        reason);
    return Exit::BadInput;
}

}  // namespace interleave::cli
