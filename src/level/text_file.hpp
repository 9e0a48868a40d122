#pragma once

#include <filesystem>
#include <string_view>

#include "level/diagnostic.hpp"

namespace interleave::level {

constexpr std::size_t kMaxFileBytes = std::size_t{8} << 20U;

/// Paths are UTF-8 everywhere in the program, on every platform.
[[nodiscard]] std::filesystem::path path_from(std::string_view utf8);
[[nodiscard]] std::string to_utf8(const std::filesystem::path& path);

/// Bytes as editors save them (UTF-8 or UTF-16, any line ending) to UTF-8 with "\n".
/// Throws InputError for any other encoding: guessing a code page would garble text in silence.
[[nodiscard]] TextFile decode_text(std::string name, std::string_view bytes);

/// The one place that reads users' files. Throws InputError.
[[nodiscard]] TextFile read_text_file(const std::filesystem::path& path);

}  // namespace interleave::level
