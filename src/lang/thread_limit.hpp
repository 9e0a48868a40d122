#pragma once

#include <fmt/format.h>

#include <cstddef>

#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

/// `span` is where the last of them comes from.
inline void require_room_for_threads(std::size_t count, Span span) {
    if (count <= limits::kThreads) return;
    throw SourceError(span, fmt::format("the program has more than {} threads", limits::kThreads),
                      "use fewer");
}

}  // namespace interleave::lang
