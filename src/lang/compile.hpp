#pragma once

#include <string>

#include "lang/program/program.hpp"

namespace interleave::lang {

struct CompileOptions {
    /// Hoist loads of variables that are not `volatile` out of spin loops.
    bool optimise = false;
};

/// Text to micro-ops. Throws SourceError, with a span in `text`, at the first mistake.
[[nodiscard]] Program compile(std::string text, CompileOptions options = {});

}  // namespace interleave::lang
