#pragma once

#include <stdexcept>
#include <string>

#include "lang/error.hpp"

namespace interleave::level {

/// A file's name, as the user gave it, and its text.
struct TextFile {
    std::string name;
    lang::Source source;
};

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

    /// As a compiler would print it, over several lines.
    [[nodiscard]] std::string format() const;
    /// On one line, without the excerpt.
    [[nodiscard]] std::string brief() const;
};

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

/// With control characters replaced, so that a file cannot send commands to a terminal.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace interleave::level
