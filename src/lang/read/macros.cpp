#include "lang/read/macros.hpp"

#include <fmt/format.h>

#include <utility>

#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

/// Reads the parameters and the body of one definition into a macro.
class DefinitionParser {
public:
    DefinitionParser(Macro& macro, Span whole) : macro_(macro), whole_(whole) {}

    /// From the opening parenthesis. Gives what is left, which is the body.
    std::span<const Token> parse_parameters(std::span<const Token> tokens) {
        rest_ = tokens.subspan(1);
        if (accept(")")) return rest_;
        do {
            parse_parameter();
        } while (!macro_.is_variadic && accept(","));
        if (!accept(")")) fail_parameters("')'");
        macro_.parameter_count = parameters_.size();
        return rest_;
    }

    void parse_body(std::span<const Token> tokens) { macro_.body = parse_pieces(tokens); }

private:
    bool accept(std::string_view spelling) {
        if (rest_.empty() || !rest_.front().is(spelling)) return false;
        take();
        return true;
    }

    const Token& take() {
        const Token& token = rest_.front();
        rest_ = rest_.subspan(1);
        return token;
    }

    [[noreturn]] void fail_parameters(std::string_view expected) const {
        throw SourceError(
            rest_.empty() ? whole_ : rest_.front().span,
            fmt::format("expected {} in the parameters of '{}'", expected, macro_.name),
            "if this '(' starts the value, put a space before it");
    }

    void parse_parameter() {
        if (rest_.empty() || (rest_.front().kind != TokenKind::Name && !rest_.front().is("...")))
            fail_parameters("a name");
        const Token& token = take();
        macro_.is_variadic = token.is("...") || accept("...");
        const std::string_view name = token.is("...") ? "__VA_ARGS__" : token.text;
        if (!parameters_.emplace(name, parameters_.size()).second) {
            throw SourceError(token.span,
                              fmt::format("'{}' has two parameters called '{}'", macro_.name, name),
                              "rename one of them");
        }
        macro_.spelling += fmt::format("{}{},", name, macro_.is_variadic ? "..." : "");
    }

    std::vector<Piece> parse_pieces(std::span<const Token> tokens) {
        rest_ = tokens;
        std::vector<Piece> pieces;
        while (!rest_.empty()) {
            const Span first = rest_.front().span;
            bool is_pasted = false;
            while (accept("##")) is_pasted = true;
            if (is_pasted && (pieces.empty() || rest_.empty()))
                throw SourceError(first, "'##' needs something on each side to join", "remove it");
            pieces.push_back(parse_piece());
            pieces.back().is_pasted = is_pasted;
        }
        return pieces;
    }

    Piece parse_piece() {
        const Token& first = take();
        Piece piece;
        piece.is_stringized = macro_.kind == Macro::Kind::Function && first.is("#");
        piece.token = piece.is_stringized && !rest_.empty() ? take() : first;
        piece.token.follows_space = first.follows_space;
        if (const auto found = parameters_.find(piece.token.text); found != parameters_.end()) {
            piece.parameter = found->second;
        } else if (macro_.is_variadic && piece.token.is("__VA_OPT__")) {
            piece.is_optional = true;
            piece.group = parse_group(piece.token.span);
        } else if (piece.is_stringized) {
            throw SourceError(
                first.span, fmt::format("'#' must be followed by a parameter of '{}'", macro_.name),
                "it makes a string of an argument; for a pragma, write _Pragma(\"...\")");
        }
        return piece;
    }

    std::vector<Piece> parse_group(Span keyword) {
        const bool is_opened = accept("(");
        const std::span<const Token> inside = rest_;
        for (std::size_t i = 0, depth = 1; is_opened && i < inside.size(); ++i) {
            if (inside[i].is("__VA_OPT__"))
                throw SourceError(inside[i].span, "one __VA_OPT__ cannot be inside another",
                                  "remove the inner one");
            if (inside[i].is("(")) ++depth;
            if (!inside[i].is(")") || --depth > 0) continue;
            std::vector<Piece> group = parse_pieces(inside.first(i));
            rest_ = inside.subspan(i + 1);
            return group;
        }
        throw SourceError(keyword, "__VA_OPT__ needs its text in parentheses",
                          "write __VA_OPT__(,)");
    }

    Macro& macro_;
    Span whole_;
    std::span<const Token> rest_;
    std::map<std::string_view, std::size_t> parameters_;
};

/// `line` starts with the macro's name.
Macro parse_definition(Workspace& workspace, std::span<const Token> line, Span whole,
                       Provenance provenance) {
    Macro macro;
    macro.name = line[0].text;
    macro.provenance = provenance;
    if (provenance == Provenance::Program) macro.definition = whole;

    DefinitionParser parser(macro, whole);
    std::span<const Token> body = line.subspan(1);
    if (!body.empty() && body[0].is("(") && !body[0].follows_space) {
        macro.kind = Macro::Kind::Function;
        body = parser.parse_parameters(body);
    } else if (workspace.is_level() && !body.empty() && body.back().is(";")) {
        body = body.first(body.size() - 1);
    }

    const auto& overrides = workspace.environment().overrides;
    std::vector<Token> replacement;
    if (const auto found = overrides.find(std::string(macro.name));
        found != overrides.end() && is_users(provenance)) {
        replacement = workspace.tokens_at(whole, found->second);
        body = replacement;
    }
    for (const Token& token : body) {
        // In C a stray character may yet end up in a string, or never be used.
        if (workspace.is_level() || token.kind != TokenKind::Stray) reject_if_foreign(token);
    }
    parser.parse_body(body);
    macro.spelling += '\n' + spelling_of(body);
    return macro;
}

}  // namespace

MacroTable::MacroTable(Workspace& workspace) : workspace_(workspace) {
    using enum Macro::Kind;
    for (const auto& [name, kind] : {std::pair{"__LINE__", Line},
                                     {"__FILE__", File},
                                     {"__COUNTER__", Counter},
                                     {"_Pragma", Operator},
                                     {"__has_include", Operator}}) {
        Macro& macro = macros_.emplace_back();
        macro.name = name;
        macro.kind = kind;
        current_[macro.name] = &macro;
    }
}

Macro* MacroTable::find(std::string_view name) const {
    const auto found = current_.find(name);
    return found == current_.end() ? nullptr : found->second;
}

void MacroTable::define(std::span<const Token> line, Span whole, Provenance provenance) {
    if (line.empty() || line[0].kind != TokenKind::Name)
        throw SourceError(whole, "#define needs a name", "write #define N 3");
    if (line[0].is("defined") && !workspace_.is_level())
        throw SourceError(line[0].span, "a macro cannot be called 'defined'",
                          "choose another name");
    Macro macro = parse_definition(workspace_, line, whole, provenance);
    if (const Macro* old = find(macro.name); old != nullptr && is_users(old->provenance)) {
        if (!is_users(provenance)) return;
        if (provenance == Provenance::Program) report_redefinition(*old, macro, line[0].span);
    }
    if (is_users(provenance) && users_names_.insert(macro.name).second)
        workspace_.result().macro_names.push_back(macro.name);
    Macro& stored = macros_.emplace_back(std::move(macro));
    current_[stored.name] = &stored;
}

void MacroTable::report_redefinition(const Macro& old, const Macro& macro, Span name) {
    const bool is_option = old.provenance == Provenance::CommandLine;
    const std::string guard = fmt::format("put it between #ifndef {} and #endif", macro.name);
    if (workspace_.is_level()) {
        throw SourceError(
            name, fmt::format("'{}' is already defined{}", macro.name, is_option ? " by -D" : ""),
            is_option ? guard : "remove one of the two");
    }
    if (old.kind == macro.kind && old.spelling == macro.spelling) return;
    workspace_.warn(
        name,
        is_option
            ? fmt::format("this replaces the '{}' from -D; to let -D win, {}", macro.name, guard)
            : fmt::format("'{}' was defined differently before; this definition replaces that one",
                          macro.name));
}

void MacroTable::define_option(std::string_view option, Provenance provenance) {
    const std::size_t equals = option.find('=');
    const std::string_view value =
        equals == std::string_view::npos ? "1" : option.substr(equals + 1);
    const std::string_view head = option.substr(0, equals);
    try {
        if (head.empty()) throw SourceError({}, "the name is missing");
        define(workspace_.tokens_at({}, fmt::format("{} {}", head, value)), {}, provenance);
    } catch (const SourceError& error) {
        throw SourceError({}, fmt::format("in -D {}: {}", option, error.what()),
                          "write -D NAME or -D NAME=VALUE");
    }
}

void MacroTable::undefine(std::string_view name, Provenance asker) {
    const Macro* macro = find(name);
    if (macro != nullptr && (is_users(asker) || !is_users(macro->provenance))) current_.erase(name);
}

void MacroTable::push(const std::string& name) {
    pushed_[name].push_back(find(name));
}

void MacroTable::pop(const std::string& name) {
    std::vector<Macro*>& saved = pushed_[name];
    if (saved.empty()) return;
    current_.erase(name);
    if (saved.back() != nullptr) current_[saved.back()->name] = saved.back();
    saved.pop_back();
}

}  // namespace interleave::lang
