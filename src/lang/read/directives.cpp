#include "lang/read/directives.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <system_error>

#include "lang/limits.hpp"
#include "lang/read/conditions.hpp"
#include "lang/read/literals.hpp"
#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::lang {
namespace {

[[noreturn]] void fail_unknown(const Token& name, Span whole) {
    static constexpr std::array<std::string_view, 13> kKnown{
        "define", "include", "undef", "if",      "ifdef", "ifndef", "elif",
        "else",   "endif",   "error", "warning", "line",  "pragma"};
    throw SourceError(whole, fmt::format("unknown directive '#{}'", name.text),
                      did_you_mean(name.text, kKnown, "a comment starts with //"));
}

}  // namespace

Token DirectiveReader::take(bool stays_in_file) {
    FileStack& files = state_.files;
    while (pragma_tokens_.empty()) {
        if (files.peek().starts_directive()) {
            obey(files.take_line());
        } else if (files.peek().kind != TokenKind::End) {
            const Token token = files.take();
            if (is_skipping()) continue;
            require_closing_quote(token);
            return token;
        } else if (is_in_conditional()) {
            throw SourceError(conditionals_.back().opening, "this #if is never closed",
                              "add the matching #endif");
        } else if (stays_in_file || files.depth() == 1) {
            return files.peek();
        } else {
            files.close();
        }
    }
    const Token token = pragma_tokens_.front();
    pragma_tokens_.pop_front();
    return token;
}

bool DirectiveReader::at_open_parenthesis() const {
    return pragma_tokens_.empty() && state_.files.peek().is("(");
}

bool DirectiveReader::is_skipping() const {
    return !conditionals_.empty() && !conditionals_.back().is_active;
}

/// One that this file opened.
bool DirectiveReader::is_in_conditional() const {
    return !conditionals_.empty() && conditionals_.back().file_depth == state_.files.depth();
}

void DirectiveReader::obey(std::span<const Token> line) {
    if (line.size() == 1) return;
    const Token& name = line[1];
    const Directive directive{name, line.subspan(2), line.front().span.through(line.back().span)};
    if (name.is("if") || name.is("ifdef") || name.is("ifndef")) return open_conditional(directive);
    if (name.is("elif") || name.is("elifdef") || name.is("elifndef") || name.is("else") ||
        name.is("endif"))
        return continue_conditional(directive);
    if (is_skipping()) return;
    // `# 12 "file.c"` is what GCC's own preprocessor writes for #line.
    if (name.kind == TokenKind::Number) return set_line(line.subspan(1), directive.whole);
    obey_active(directive);
}

void DirectiveReader::obey_active(const Directive& directive) {
    const auto& [name, operands, whole] = directive;
    const Provenance provenance = state_.files.provenance();
    if (name.is("define")) return state_.macros.define(operands, whole, provenance);
    if (name.is("undef")) return state_.macros.undefine(sole_name(directive), provenance);
    if (name.is("include")) return include(directive);
    if (name.is("line")) return set_line(expanded(operands), whole);
    if (name.is("error"))
        throw SourceError(whole, operands.empty() ? "#error" : spelling_of(operands));
    if (name.is("warning"))
        return state_.workspace.warn(whole, operands.empty() ? "#warning" : spelling_of(operands));
    if (name.is("ident")) return;
    if (!name.is("pragma")) fail_unknown(name, whole);
    for (const Token& token : obey_pragma(operands, whole)) pragma_tokens_.push_back(token);
}

void DirectiveReader::open_conditional(const Directive& directive) {
    auto depth = static_cast<int>(conditionals_.size());
    const NestingGuard guard(depth, limits::kNesting, directive.whole);
    Conditional conditional{directive.whole, state_.files.depth(), is_skipping()};
    conditional.is_active = !conditional.is_inside_skipped && holds(directive);
    conditional.has_chosen = conditional.is_active;
    conditionals_.push_back(conditional);
}

void DirectiveReader::continue_conditional(const Directive& directive) {
    const Token& name = directive.name;
    if (!is_in_conditional()) {
        throw SourceError(directive.whole, fmt::format("this #{} has no #if", name.text),
                          "remove it, or add the #if above");
    }
    Conditional& conditional = conditionals_.back();
    if (!conditional.is_inside_skipped && (name.is("else") || name.is("endif")))
        warn_of_extra(directive.operands, directive);
    if (name.is("endif")) return conditionals_.pop_back();
    if (conditional.has_else) {
        throw SourceError(directive.whole, fmt::format("this #{} comes after the #else", name.text),
                          "put the #else last, or add a missing #endif");
    }
    conditional.has_else = name.is("else");
    conditional.is_active = !conditional.is_inside_skipped && !conditional.has_chosen &&
                            (conditional.has_else || holds(directive));
    conditional.has_chosen = conditional.has_chosen || conditional.is_active;
}

bool DirectiveReader::holds(const Directive& directive) {
    const std::string_view name = directive.name.text;
    if (!name.ends_with("def")) return condition_holds(state_, directive.operands, directive.whole);
    return ask_if_defined(state_, sole_name(directive)) != name.ends_with("ndef");
}

std::string_view DirectiveReader::sole_name(const Directive& directive) {
    const auto& [name, operands, whole] = directive;
    if (operands.empty() || operands[0].kind != TokenKind::Name) {
        throw SourceError(whole, fmt::format("#{} needs the name of a macro", name.text),
                          fmt::format("write #{} NAME", name.text));
    }
    warn_of_extra(operands.subspan(1), directive);
    return operands[0].text;
}

void DirectiveReader::warn_of_extra(std::span<const Token> extra, const Directive& directive) {
    if (extra.empty()) return;
    state_.workspace.warn(extra.front().span.through(extra.back().span),
                          fmt::format("#{} ignores this part of its line", directive.name.text));
}

void DirectiveReader::include(const Directive& directive) {
    std::vector<Token> operands(directive.operands.begin(), directive.operands.end());
    if (!operands.empty() && operands[0].kind == TokenKind::Name) operands = expanded(operands);
    const std::optional<HeaderName> header = header_name_in(operands);
    if (!state_.workspace.is_level()) {
        if (!header) {
            if (!operands.empty()) reject_if_foreign(operands[0]);
            throw SourceError(directive.whole, "#include needs the name of a header",
                              "write #include <stdio.h> or #include \"mine.h\"");
        }
        warn_of_extra(std::span(operands).subspan(header->token_count), directive);
    }
    if (header) state_.files.include(*header, directive.whole);
}

void DirectiveReader::set_line(std::span<const Token> operands, Span whole) {
    const std::string_view digits = operands.empty() ? "" : operands[0].text;
    const char* last = digits.data() + digits.size();
    std::uint32_t line = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), line);
    const bool has_name = operands.size() > 1;
    if (error != std::errc{} || end != last ||
        (has_name && operands[1].kind != TokenKind::String)) {
        throw SourceError(whole, "#line needs a line number, and may have a file name after it",
                          "write #line 12 \"file.c\"");
    }
    state_.files.presume(whole, line,
                         has_name ? std::optional(read_string(operands[1])) : std::nullopt);
}

std::vector<Token> DirectiveReader::obey_pragma(std::span<const Token> words, Span whole) {
    if (words.empty()) return {};
    const Token& name = words[0];
    if (name.is("omp")) {
        std::vector<Token> tokens = expanded(words.subspan(1), Expander::Uses::Recorded);
        for (Token& token : tokens) token.never_expands = true;
        tokens.insert(tokens.begin(), {TokenKind::Pragma, name.text, whole, true, name.from_macro});
        tokens.push_back(
            {TokenKind::PragmaEnd, {}, {whole.end, whole.end}, false, name.from_macro});
        return tokens;
    }
    if (name.is("pack")) {
        throw SourceError(whole, "#pragma pack is not supported",
                          "remove it; a struct always has its usual padding");
    }
    if (name.is("once")) state_.files.never_include_again();
    if (name.is("push_macro") || name.is("pop_macro")) {
        if (words.size() < 4 || !words[1].is("(") || words[2].kind != TokenKind::String ||
            !words[3].is(")")) {
            throw SourceError(
                whole, fmt::format("#pragma {} needs the name of a macro, in quotes", name.text),
                fmt::format("write #pragma {}(\"NAME\")", name.text));
        }
        const std::string macro = read_string(words[2]);
        name.is("push_macro") ? state_.macros.push(macro) : state_.macros.pop(macro);
    }
    return {};
}

std::vector<Token> DirectiveReader::expanded(std::span<const Token> tokens, Expander::Uses uses) {
    return Expander(state_, {tokens.begin(), tokens.end()}, uses).rest();
}

}  // namespace interleave::lang
