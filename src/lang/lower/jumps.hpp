#pragma once

#include <cstddef>

#include "lang/lower/draft.hpp"

/// Leaving: break, continue, return and goto, and the steps that the blocks around them take.
namespace interleave::lang::lower {

/// The way from here to a label.
Label way_to(Draft& draft, const checked::Destination& label);
void lower_label(Draft& draft, const checked::Destination& label);
void lower_jump(Draft& draft, const Stmt& statement);
void close_blocks(Draft& draft, std::size_t kept, Span span);

}  // namespace interleave::lang::lower
