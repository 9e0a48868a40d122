#pragma once

#include <string>

namespace interleave::io {

/// JSON forbids a raw tab in a string. It passes the parser as this, and is then put back.
constexpr char kTabStandIn = '\x7F';

/// Rewrites JSON as people type it into JSON as parsers want it. Every byte keeps its offset, so
/// errors still point into the original.
[[nodiscard]] std::string to_strict_json(std::string text);

}  // namespace interleave::io
