#include "lang/read/expander.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "lang/limits.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

/// Leaves one argument for each parameter.
void match_parameters(Invocation& invocation) {
    const Macro& macro = invocation.macro;
    auto& arguments = invocation.arguments;
    // `F()` gives an empty argument only where one is needed.
    const std::size_t needed = macro.parameter_count - (macro.is_variadic ? 1 : 0);
    if (needed == 0 && arguments.size() == 1 && arguments[0].empty()) arguments.clear();
    if (macro.is_variadic && arguments.size() == needed) {
        invocation.omits_variadic = true;
        arguments.emplace_back();
    }
    if (arguments.size() == macro.parameter_count) return;
    throw SourceError(invocation.use,
                      fmt::format("the macro '{}' takes {}{}, not {}", macro.name,
                                  macro.is_variadic ? "at least " : "", counted(needed, "argument"),
                                  arguments.size()),
                      arguments.size() < needed
                          ? "give one for each parameter"
                          : "put parentheses round an argument that holds a comma");
}

}  // namespace

Expander::Expander(Preprocessing& state, CodeSource& code)
    : state_(state), code_(&code), uses_(Uses::Recorded) {}

Expander::Expander(Preprocessing& state, std::vector<Token> tokens, Uses uses)
    : state_(state), uses_(uses) {
    frames_.push_back({std::move(tokens)});
}

Token Expander::next() {
    for (;;) {
        const Token token = take(false);
        Macro* macro = token.kind == TokenKind::Name && !token.never_expands
                           ? state_.macros.find(token.text)
                           : nullptr;
        if (macro == nullptr || macro->kind == Macro::Kind::Operator) return token;
        if (macro->kind == Macro::Kind::Function) {
            if (!at_open_parenthesis()) return token;
        } else if (macro->kind != Macro::Kind::Object) {
            return computed(*macro, token);
        }
        enter(*macro, token);
    }
}

std::vector<Token> Expander::rest() {
    std::vector<Token> tokens;
    for (Token token = next(); token.kind != TokenKind::End; token = next())
        tokens.push_back(token);
    return tokens;
}

/// A macro stays open until something after its last token is wanted.
void Expander::close_finished_frames() {
    while (!frames_.empty() && frames_.back().next == frames_.back().tokens.size()) {
        if (Macro* macro = frames_.back().macro) {
            macro->is_open = false;
            --state_.depth;
        }
        frames_.pop_back();
    }
}

Token Expander::take(bool stays_in_file) {
    close_finished_frames();
    Token token;
    if (!frames_.empty()) {
        token = frames_.back().tokens[frames_.back().next++];
        const Macro* macro =
            token.kind == TokenKind::Name ? state_.macros.find(token.text) : nullptr;
        if (macro != nullptr && macro->is_open) token.never_expands = true;
    } else if (code_ != nullptr) {
        token = code_->take(stays_in_file);
    }
    if (std::exchange(owes_space_, false)) token.follows_space = true;
    if (std::exchange(owes_line_start_, false)) token.starts_line = true;
    return token;
}

bool Expander::at_open_parenthesis() {
    close_finished_frames();
    if (!frames_.empty()) return frames_.back().tokens[frames_.back().next].is("(");
    return code_ != nullptr && code_->at_open_parenthesis();
}

void Expander::enter(Macro& macro, const Token& name) {
    Invocation invocation{macro, name.span};
    if (macro.kind == Macro::Kind::Function) collect_arguments(invocation);
    if (uses_ == Uses::Recorded) record_use(invocation, name);
    {
        const NestingGuard guard(state_.depth, limits::kNesting, invocation.use);
        const auto expand = [this](std::vector<Token> argument) {
            return Expander(state_, std::move(argument)).rest();
        };
        frames_.push_back({substitute(state_.workspace, invocation, expand), &macro});
    }
    macro.is_open = true;
    ++state_.depth;
    owes_space_ = name.follows_space;
    owes_line_start_ = name.starts_line;
}

void Expander::collect_arguments(Invocation& invocation) {
    const Macro& macro = invocation.macro;
    auto& arguments = invocation.arguments;
    const Span opening = invocation.use.through(take(true).span);
    arguments.emplace_back();
    for (std::size_t depth = 1;;) {
        const Token token = take(true);
        if (token.kind == TokenKind::End) {
            throw SourceError(
                opening,
                fmt::format("the arguments of the macro '{}' are never closed", macro.name),
                "add the matching ')'");
        }
        state_.workspace.spend(token, opening);
        if (token.is("(")) ++depth;
        if (token.is(")") && --depth == 0) {
            invocation.use = opening.through(token.span);
            return match_parameters(invocation);
        }
        const bool takes_the_rest = macro.is_variadic && arguments.size() == macro.parameter_count;
        if (token.is(",") && depth == 1 && !takes_the_rest) {
            arguments.emplace_back();
        } else {
            arguments.back().push_back(token);
        }
    }
}

void Expander::record_use(const Invocation& invocation, const Token& name) {
    const Macro& macro = invocation.macro;
    std::vector<MacroUse>& uses = state_.workspace.result().uses;
    if (!name.from_macro) {
        uses.push_back({invocation.use, std::string(macro.name), macro.definition,
                        macro.kind == Macro::Kind::Function});
    } else if (!uses.empty() && uses.back().use.contains(name.span.begin)) {
        // An expansion that ends in a macro's name takes its arguments from the code after it.
        uses.back().use = uses.back().use.through(invocation.use);
    }
}

Token Expander::computed(const Macro& macro, Token name) {
    if (uses_ == Uses::Recorded) record_use({macro, name.span}, name);
    Workspace& workspace = state_.workspace;
    if (macro.kind == Macro::Kind::File) {
        name.kind = TokenKind::String;
        name.text = workspace.keep(fmt::format("\"{}\"", escaped(state_.files.presumed_name())));
    } else {
        name.kind = TokenKind::Number;
        name.text = workspace.keep(std::to_string(macro.kind == Macro::Kind::Line
                                                      ? state_.files.presumed_line(name.span)
                                                      : state_.counter++));
    }
    name.from_macro = true;
    workspace.spend(name, name.span);
    return name;
}

}  // namespace interleave::lang
