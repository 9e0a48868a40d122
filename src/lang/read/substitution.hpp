#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/read/macros.hpp"

namespace interleave::lang {

struct Invocation {
    const Macro& macro;
    Span use;
    /// One for each parameter, as written.
    std::vector<std::vector<Token>> arguments = {};
    /// Not even a comma stood for `...`, so `, ## __VA_ARGS__` drops its own.
    bool omits_variadic = false;
};

using ExpandArgument = std::function<std::vector<Token>(std::vector<Token>)>;

/// The macro's body with its arguments put in, and `#` and `##` done. It has yet to be rescanned.
[[nodiscard]] std::vector<Token> substitute(Workspace& workspace, const Invocation& invocation,
                                            const ExpandArgument& expand);

/// `text` with a backslash before each quote and backslash.
[[nodiscard]] std::string escaped(std::string_view text);

}  // namespace interleave::lang
