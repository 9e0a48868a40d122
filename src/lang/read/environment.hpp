#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace interleave::lang {

enum class Dialect : std::uint8_t { Level, C };

struct IncludedFile {
    /// The same for every way of reaching the file: `#pragma once` goes by it.
    std::string name;
    std::string text;
};

/// What a C compiler would take from its command line and the file system.
struct Environment {
    Dialect dialect = Dialect::Level;
    std::string file_name;               ///< For `__FILE__`.
    std::vector<std::string> defines;    ///< "NAME", "NAME=VALUE" or "F(x)=VALUE", as after -D.
    std::vector<std::string> arguments;  ///< For `argv`.
    /// The standard input. With none, a run that reads is refused.
    std::optional<std::string> input;
    /// `from` is the name of the including file, and empty for the main one. It may be unset, and
    /// may throw SourceError, which is then given the span of the directive.
    std::function<std::optional<IncludedFile>(std::string_view name, std::string_view from)>
        find_include;
    /// Values that replace a macro's body wherever the user defines it.
    std::map<std::string, std::string> overrides;
};

}  // namespace interleave::lang
