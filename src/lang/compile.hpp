#pragma once

#include <string>

#include "lang/program/program.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

struct CompileOptions {
    /// Hoist loads of variables that are not `volatile` out of spin loops.
    bool optimise = false;
    /// See Program::reuses_blocks.
    bool reuses_blocks = false;
};

/// Text to micro-ops. Throws SourceError at the first mistake; its span is in `text`, unless the
/// error names a header.
[[nodiscard]] Program compile(std::string text, CompileOptions options = {},
                              const Environment& environment = {});

/// For an error whose span is in the whole of `source`: one that names the header that it is in.
[[nodiscard]] SourceError placed_in_its_file(const SourceError& error, const Source& source);

}  // namespace interleave::lang
