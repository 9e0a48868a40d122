#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "lang/read/workspace.hpp"

namespace interleave::lang {

/// One operand in a macro's body.
struct Piece {
    Token token;
    std::optional<std::size_t> parameter;
    bool is_stringized = false;  ///< `#` is before it.
    bool is_pasted = false;      ///< `##` is before it.
    bool is_optional = false;    ///< It is `__VA_OPT__(group)`.
    std::vector<Piece> group;
};

struct Macro {
    /// An Operator counts as defined, but is left for others to read: `_Pragma`, `__has_include`.
    enum class Kind : std::uint8_t { Object, Function, Line, File, Counter, Operator };

    Kind kind = Kind::Object;
    Provenance provenance = Provenance::Predefined;
    std::string_view name;
    std::optional<Span> definition;
    std::size_t parameter_count = 0;  ///< `...` counts as one.
    bool is_variadic = false;
    std::vector<Piece> body;
    /// Equal for two definitions that C calls the same.
    std::string spelling;
    /// Its expansion is being read, so its name does not expand.
    bool is_open = false;
};

class MacroTable {
public:
    explicit MacroTable(Workspace& workspace);

    /// A macro outlives its `#undef`, which may come among its own arguments.
    [[nodiscard]] Macro* find(std::string_view name) const;

    /// `line` is what follows `#define`, and `whole` is the directive.
    void define(std::span<const Token> line, Span whole, Provenance provenance);
    /// From what follows -D.
    void define_option(std::string_view option, Provenance provenance);
    void undefine(std::string_view name, Provenance asker);
    void push(const std::string& name);
    void pop(const std::string& name);

private:
    void report_redefinition(const Macro& old, const Macro& macro, Span name);

    Workspace& workspace_;
    std::deque<Macro> macros_;
    std::unordered_map<std::string_view, Macro*> current_;
    std::map<std::string, std::vector<Macro*>> pushed_;
    std::set<std::string_view> users_names_;
};

}  // namespace interleave::lang
