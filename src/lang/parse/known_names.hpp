#pragma once

#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

namespace interleave::lang::parse {

enum class NameKind : std::uint8_t { Typedef, Variable, Other };

/// What the parser must know of the names in scope: chiefly, which are types.
class KnownNames {
public:
    void open_scope() { scopes_.emplace_back(); }
    void close_scope() { scopes_.pop_back(); }
    void note(std::string_view name, NameKind kind) { scopes_.back()[name] = kind; }

    /// The library's count too.
    [[nodiscard]] bool is_typedef(std::string_view name) const;
    /// Even if another name hides it.
    [[nodiscard]] bool has_own_typedef(std::string_view name) const;
    [[nodiscard]] bool is_local_variable(std::string_view name) const;
    [[nodiscard]] bool is_at_file_scope(std::string_view name) const {
        return scopes_.front().contains(name);
    }

private:
    /// Innermost last.
    std::vector<std::map<std::string_view, NameKind>> scopes_{1};
};

}  // namespace interleave::lang::parse
