#pragma once

#include "io/json/json.hpp"
#include "lang/read/environment.hpp"

/// A program or level saved in a legacy code page is read if only its comments show that. These
/// throw lang::SourceError if anything else does.
namespace interleave::level {

void check_program_encoding(const io::TextFile& file, lang::Dialect dialect);
/// The comments of the JSON count, and those of the code and the solutions in it.
void check_level_encoding(const io::TextFile& file, const io::Json& root);

}  // namespace interleave::level
