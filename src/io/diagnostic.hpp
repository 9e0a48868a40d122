#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/text/source_error.hpp"

namespace interleave::io {

/// A file's name, as the user gave it, and its text.
struct TextFile {
    std::string name;
    lang::Source source;
    /// The offsets, in order, of the characters that were not UTF-8 and were read as Windows-1252.
    std::vector<std::uint32_t> guessed{};
};

enum class Severity : std::uint8_t { Error, Warning, Note };

struct Diagnostic {
    std::string file;
    /// From 1, in characters; 0 if the file as a whole is at fault.
    int line = 0;
    int column = 0;
    std::string message;
    std::string suggestion;
    /// The source line (or the part of it that matters), and the carets to print under it.
    std::string excerpt;
    std::string carets;
    Severity severity = Severity::Error;

    /// As a compiler would print it, over several lines.
    [[nodiscard]] std::string format() const;
    /// On one line, without the excerpt.
    [[nodiscard]] std::string brief() const;
};

[[nodiscard]] Diagnostic locate(const TextFile& file, const lang::SourceError& error);

/// Bad input. `what()` is the formatted diagnostic.
class InputError : public std::runtime_error {
public:
    explicit InputError(Diagnostic diagnostic)
        : std::runtime_error(diagnostic.format()), diagnostic_(std::move(diagnostic)) {}
    InputError(std::string file, std::string message, std::string suggestion = {})
        : InputError(Diagnostic{
              std::move(file), 0, 0, std::move(message), std::move(suggestion), {}, {}}) {}
    InputError(const TextFile& file, const lang::SourceError& error);

    [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }

private:
    Diagnostic diagnostic_;
};

/// Valid UTF-8 with no control characters, so that a file cannot send commands to a terminal. A
/// byte that is not UTF-8, as in an old file name, is written "\xE9".
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace interleave::io
