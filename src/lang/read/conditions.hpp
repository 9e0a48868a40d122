#pragma once

#include <span>
#include <string_view>

#include "lang/read/expander.hpp"

namespace interleave::lang {

/// Whether the expression after `#if` or `#elif` is true. `whole` is the directive.
[[nodiscard]] bool condition_holds(Preprocessing& state, std::span<const Token> expression,
                                   Span whole);

/// The question of `#ifdef` and `defined`, which is noted if the user asks it.
[[nodiscard]] bool ask_if_defined(Preprocessing& state, std::string_view name);

}  // namespace interleave::lang
