#include "io/html.hpp"

#include <utf8.h>

#include <cstdint>

#include "io/diagnostic.hpp"

namespace interleave::io {
namespace {

/// These reorder what follows them, so that code could read as something that it is not.
bool overrides_direction(char32_t character) {
    return (character >= 0x202A && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

}  // namespace

std::string Html::filling(std::string_view text) {
    const std::string plain = printable(text);
    std::string escaped;
    for (auto at = plain.begin(); at != plain.end();) {
        const auto start = at;
        switch (const char32_t character = utf8::unchecked::next(at)) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default:
                if (overrides_direction(character)) {
                    escaped += fmt::format("[U+{:04X}]", std::uint32_t{character});
                } else {
                    escaped.append(start, at);
                }
        }
    }
    return escaped;
}

std::string Html::page(std::string_view title, std::string_view style) const {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>
{}</style>
</head>
<body>
{}</body>
</html>
)",
                       filling(title), style, markup_);
}

}  // namespace interleave::io
