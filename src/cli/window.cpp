#include <cstdio>

#include "cli/commands.hpp"

namespace interleave::cli {

Exit run_window(const WindowArguments& /*arguments*/) {
    std::fputs("interleave: this build has no window; run with --help for the commands\n", stderr);
    return Exit::BadInput;
}

}  // namespace interleave::cli
