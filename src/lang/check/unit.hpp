#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/jumps.hpp"
#include "lang/check/storage.hpp"
#include "lang/checked/constants.hpp"
#include "lang/checked/tree.hpp"
#include "lang/limits.hpp"
#include "lang/parse/ast.hpp"
#include "lang/scoped_value.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang::check {

using ast::ExprKind;
using checked::Declaration;
using checked::Expr;
using checked::make_constant;
using checked::Stmt;
using Kind = DataType::Kind;

/// A function whose name is known. Its type and its body are checked when they are needed.
struct Callee {
    const ast::Function& written;
    checked::Function& function;
    bool is_used = false;
};

struct NamedConstant {
    Word value;
    const DataType* type;
    /// Null for an enumerator, which has no address.
    const Declaration* declaration = nullptr;
};
/// A SiteId is a thread-local variable, and a DataType a typedef.
using Meaning = std::variant<NamedConstant, VariableId, Declaration*, SiteId, const DataType*>;

struct Tag {
    const DataType* type;
    /// Null for an enum.
    Record* record;
};

/// Values and functions are looked up apart, so `bool lock` and `lock(m)` can live together.
struct Scope {
    std::map<std::string_view, Meaning> values;
    std::map<std::string_view, Callee*> functions;
    std::map<std::string_view, Tag> tags;
};

/// A function, a thread or a task, while its statements are checked.
struct Body {
    const checked::Function* function;
    Jumps jumps;
    /// The blocks that are made as it begins.
    std::vector<const Declaration*> owned{};
    /// Those of the innermost statement; null where that can be jumped into.
    std::vector<const Declaration*>* innermost_owned = nullptr;
    std::vector<const Declaration*> local_objects{};
    /// Those of the `synchronized` blocks that are open, where they are named variables.
    std::vector<std::optional<VariableId>> locks{};
};

struct OpenTask {
    std::size_t outer_scopes;
    std::vector<const Declaration*> captured{};
};

/// Where the checker stands. Taking in a part of the library starts a fresh one.
struct Standpoint {
    /// Innermost last.
    std::vector<Scope*> scopes;
    bool in_library = false;
    std::optional<VariableId> monitor{};
    Body* body = nullptr;
    std::vector<OpenTask> tasks{};
    /// In `invariant`, `possible` and `final`, which may look inside monitors.
    bool is_observing = false;
    /// In `sizeof`.
    bool is_unevaluated = false;
    /// Takes the lengths of variable-length arrays; null where there can be none.
    std::vector<checked::VariableLength>* lengths = nullptr;
    /// The local whose starting value this is.
    const Declaration* initialising = nullptr;
};

/// What the parts of the checker share while they check one program.
struct Unit {
    const ast::File& file;
    const Environment& environment;
    ast::Texts& texts;
    Program& program;
    DataTypes& types = *program.types;
    Storage storage{program};
    checked::File result{};

    Scope file_scope{};
    Scope library_scope{};
    std::map<VariableId, Scope> monitor_scopes{};
    Standpoint at{{&file_scope}};

    std::deque<Callee> callees{};
    /// The parts of the library that the program uses, and those whose bodies are yet to be
    /// checked.
    std::deque<ast::Members> library{};
    std::vector<Callee*> unchecked{};
    /// Several declarators share one specifier, which may define a struct.
    std::map<std::shared_ptr<ast::Specifier>, const DataType*> specified{};
    /// See `look_ahead`.
    std::map<const ast::Expr*, Expr> checked_ahead{};
    /// Names at file scope that have been given a starting value.
    std::set<std::string_view> initialised{};
    /// Where the program could come to depend on a size that is not glibc's.
    std::vector<std::pair<Span, const DataType*>> inexact_sizes{};
    std::uint32_t variable_lengths = 0;
    int depth = 0;

    [[nodiscard]] bool is_level() const {
        return program.dialect == Dialect::Level && !at.in_library;
    }
    /// What GCC warns of is a warning in C, and an error in a level.
    void complain(Span span, const std::string& message, const std::string& suggestion) {
        if (is_level()) throw SourceError(span, message, suggestion);
        if (!at.in_library) result.warnings.push_back({span, message + "; " + suggestion});
    }
    [[nodiscard]] NestingGuard nest(Span span) { return {depth, limits::kExpandedNesting, span}; }
    /// To quote in a message.
    [[nodiscard]] std::string text_of(Span span) const {
        return single_line(program.source.text(span));
    }
    Declaration& new_declaration(const ast::Name& name, const DataType* type = nullptr) {
        return result.all_declarations.emplace_back(Declaration{name.text, name.span, type});
    }
};

/// Is the innermost scope for as long as it lives.
class InnerScope {
public:
    /// With none given, it is a fresh one.
    explicit InnerScope(Unit& unit, Scope* given = nullptr) : unit_(unit) {
        unit.at.scopes.push_back(given != nullptr ? given : &own_);
    }
    ~InnerScope() { unit_.at.scopes.pop_back(); }
    InnerScope(const InnerScope&) = delete;
    InnerScope& operator=(const InnerScope&) = delete;

private:
    Unit& unit_;
    mutable Scope own_;
};

}  // namespace interleave::lang::check
