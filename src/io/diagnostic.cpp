#include "io/diagnostic.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace interleave::io {
namespace {

/// A minified file is one huge line; only this many bytes each side of the mistake are shown.
constexpr std::uint32_t kContext = 100;

std::string place_of(const Diagnostic& diagnostic) {
    if (diagnostic.line == 0) return diagnostic.file;
    return fmt::format("{}:{}:{}", diagnostic.file, diagnostic.line, diagnostic.column);
}

}  // namespace

Diagnostic locate(const TextFile& file, const lang::SourceError& error) {
    const lang::Source& source = file.source;
    const std::string& text = source.text();
    const auto size = static_cast<std::uint32_t>(text.size());
    const int line_number = source.line_of(std::min(error.span().begin, size));
    const lang::Span line = source.line_span(line_number);
    const auto character_start = [&](std::uint32_t offset) {
        offset = std::clamp(offset, line.begin, line.end);
        while (offset > line.begin && lang::is_utf8_continuation(text[offset])) --offset;
        return offset;
    };
    const std::uint32_t at = character_start(error.span().begin);
    const lang::Span shown{character_start(at > kContext ? at - kContext : 0),
                           character_start(at + kContext)};
    const auto characters = [&](std::uint32_t begin, std::uint32_t end) {
        return lang::count_characters(source.text({begin, std::max(begin, end)}));
    };

    Diagnostic diagnostic{file.name,
                          line_number,
                          static_cast<int>(characters(line.begin, at)) + 1,
                          error.what(),
                          error.suggestion(),
                          {},
                          {}};
    const std::string lead = shown.begin > line.begin ? "..." : "";
    diagnostic.excerpt = lead + printable(source.text(shown)) + (shown.end < line.end ? "..." : "");
    const std::size_t marked = characters(at, std::min(error.span().end, shown.end));
    diagnostic.carets = std::string(lead.size() + characters(shown.begin, at), ' ') + "^" +
                        std::string(marked > 1 ? marked - 1 : 0, '~');
    return diagnostic;
}

std::string printable(std::string_view text) {
    std::string shown;
    for (auto at = text.begin(); at != text.end();) {
        for (const auto invalid = utf8::find_invalid(at, text.end()); at != invalid;) {
            const auto start = at;
            const char32_t character = utf8::unchecked::next(at);
            const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
            shown += is_control ? " " : std::string_view(start, at);
        }
        if (at != text.end()) shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(*at++));
    }
    return shown;
}

std::string Diagnostic::format() const {
    std::string text =
        printable(fmt::format(
            "{}: {}: {}", place_of(*this),
            std::array{"error", "warning", "note"}[static_cast<std::size_t>(severity)], message)) +
        "\n";
    if (line > 0) text += fmt::format("{:>5} | {}\n      | {}\n", line, excerpt, carets);
    if (!suggestion.empty()) text += fmt::format("  help: {}\n", printable(suggestion));
    return text;
}

std::string Diagnostic::brief() const {
    return printable(fmt::format("{}: {}", place_of(*this), message));
}

InputError::InputError(const TextFile& file, const lang::SourceError& error)
    : InputError(locate(file, error)) {}

}  // namespace interleave::io
