#pragma once

#include <fmt/format.h>

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

namespace interleave::io {

/// Markup being built. Tags can come only from string literals: every other string is escaped, so
/// it cannot be forgotten.
class Html {
public:
    class Literal {
    public:
        consteval Literal(const char* markup) : text(markup) {}
        std::string_view text;
    };

    /// Each {} takes text, a whole number or other Html.
    template <typename... Values>
    Html& add(Literal markup, const Values&... values) {
        markup_ += fmt::format(fmt::runtime(markup.text), filling(values)...);
        return *this;
    }

    /// A whole page, which may run no script and load nothing. The style is trusted.
    [[nodiscard]] std::string page(std::string_view title, std::string_view style) const;

private:
    /// Safe in an element and in a quoted attribute.
    static std::string filling(std::string_view text);
    static std::string_view filling(const Html& html) { return html.markup_; }
    template <std::integral Number>
    static Number filling(Number number) {
        return number;
    }

    std::string markup_;
};

}  // namespace interleave::io
