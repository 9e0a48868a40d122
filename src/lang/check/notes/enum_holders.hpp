#pragma once

#include "lang/checked/tree.hpp"
#include "lang/program/program.hpp"

namespace interleave::lang {

/// Gives the type of an enum to each plain integer that is only ever set to its enumerators, as
/// `int state = IDLE` is, so that its values are shown by name. It changes nothing that runs.
void type_enum_holders(const checked::File& file, Program& program);

}  // namespace interleave::lang
