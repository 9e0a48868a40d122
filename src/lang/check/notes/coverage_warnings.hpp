#pragma once

#include <vector>

#include "lang/program/program.hpp"

namespace interleave::lang {

/// Warnings about what a search of the program would not look at, and about text that is skipped.
void add_coverage_warnings(const Program& program, std::vector<Warning>& warnings);

}  // namespace interleave::lang
