#pragma once

#include "lang/checked/tree.hpp"
#include "lang/program/program.hpp"

namespace interleave::lang {

/// Adds what a verdict on a C program rests on, beyond what its library calls and atomics declare.
void add_assumptions(const checked::File& file, const Environment& environment, Program& program);

}  // namespace interleave::lang
