#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "io/diagnostic.hpp"

namespace interleave::io {

constexpr std::size_t kMaxFileBytes = std::size_t{8} << 20U;

/// Paths are UTF-8 everywhere in the program, on every platform.
[[nodiscard]] std::filesystem::path path_from(std::string_view utf8);
[[nodiscard]] std::string to_utf8(const std::filesystem::path& path);

/// Bytes as editors save them (UTF-8 or UTF-16, any line ending) to UTF-8 with "\n".
/// Other bytes are guessed at, and whoever parses the file calls `refuse_guesses_outside`. Throws
/// InputError if it is not text.
[[nodiscard]] TextFile decode_text(std::string name, std::string_view bytes);
/// A guessed code page would garble text in silence, so it is trusted only where it changes
/// nothing. Throws lang::SourceError.
void refuse_guesses_outside(const TextFile& file,
                            const std::function<bool(std::uint32_t offset)>& is_comment);
/// For a file that has some.
[[nodiscard]] Diagnostic note_on_guesses(const TextFile& file);

/// The one place that reads users' files. Throws InputError.
[[nodiscard]] TextFile read_text_file(const std::filesystem::path& path);

/// Writes a file for the user, whole or not at all. Throws InputError.
void write_file(const std::filesystem::path& path, std::string_view text);

}  // namespace interleave::io
