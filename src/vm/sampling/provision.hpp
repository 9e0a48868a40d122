#pragma once

#include "lang/program/program.hpp"
#include "vm/options.hpp"

namespace interleave::vm {

/// Gives a program room for the threads that it creates. How many it needs can depend on its
/// arguments, so a few schedules are played to see; a run that needs more stops at a limit of the
/// machine. Throws SourceError if one of those schedules reaches something that is not supported.
[[nodiscard]] lang::Program provisioned(lang::Program program, const Options& options);

}  // namespace interleave::vm
