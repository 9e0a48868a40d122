#pragma once

#include <map>
#include <mutex>
#include <set>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "lang/read/expander.hpp"

namespace interleave::lang {

/// The macros of some built-in headers, each of which is read only when a text names it. Any thread
/// may use them. Tokens last as long as this does, have no End, and their spans mean nothing.
class HeaderMacros {
public:
    explicit HeaderMacros(std::span<const std::string_view> headers);

    /// Of a text that has no directives, and lasts as long as this does.
    [[nodiscard]] std::span<const Token> expanded(std::string_view lasting);
    /// Empty unless a header has an object-like macro of that name.
    [[nodiscard]] std::span<const Token> constant(std::string_view name);

private:
    struct Definition {
        /// What follows `#define`.
        std::string_view text;
        Provenance provenance;
    };

    void index_header(std::string_view name);
    void index(std::string_view text, Provenance provenance);
    void define_those_in(std::span<const Token> tokens);

    std::set<std::string_view> headers_;
    std::unordered_map<std::string_view, Definition> definitions_;

    std::mutex mutex_;
    Source source_;
    Environment environment_;
    Preprocessing state_{source_, environment_};
    std::map<std::string_view, std::vector<Token>> expansions_;
};

/// The same as `constant`, for all the built-in headers.
[[nodiscard]] std::span<const Token> system_constant(std::string_view name);

}  // namespace interleave::lang
