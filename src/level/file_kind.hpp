#pragma once

#include <filesystem>

#include "io/text_file.hpp"
#include "lang/read/environment.hpp"

namespace interleave::level {

/// What a file of code is written in, by its name and by what it holds: `hw3.c.txt` is C.
[[nodiscard]] lang::Dialect dialect_of(const io::TextFile& code);

/// For code that does not compile. Throws InputError if that is because it is a C++ or Java
/// program.
void refuse_other_languages(const io::TextFile& code, lang::Dialect dialect);

/// Of the name of a bare program: ".c" or ".ilv".
[[nodiscard]] const char* ending_of(lang::Dialect dialect);

}  // namespace interleave::level
