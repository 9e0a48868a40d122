#include <fmt/format.h>

#include <cstdio>
#include <exception>
#include <string>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "io/platform/platform.hpp"
#include "io/text_file.hpp"
#include "lang/text/plain_text.hpp"

#ifdef INTERLEAVE_WINDOW
#include "ui/desktop/window.hpp"
#endif

namespace interleave::cli {

namespace {

void tell_desktop(const std::string& reason) {
    io::platform::show_unread_error("Interleave cannot go on.\n\n" + reason);
}

}  // namespace

Exit run_window([[maybe_unused]] const WindowArguments& arguments) {
    std::string reason = "this build has no window";
#ifdef INTERLEAVE_WINDOW
    try {
        ui::run_window({io::path_from(arguments.path), arguments.present, arguments.monitor - 1,
                        io::path_from(arguments.trace), setup_from(arguments.program)});
        return Exit::Fine;
    } catch (const ui::NoWindow& error) {
        reason = error.what();
    } catch (const std::exception& error) {
        tell_desktop(error.what());
        throw;
    }
#endif
    fmt::print(
        stderr,
        "interleave: {}\n  help: check, replay, native, verify and grade need none; see --help\n",
        reason);
    tell_desktop(lang::capitalised(reason) + ".");
    return Exit::BadInput;
}

}  // namespace interleave::cli
