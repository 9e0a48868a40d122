#include "lang/read/substitution.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

/// An operand with no tokens leaves an End token for a while, for `##` to paste to.
bool is_placeholder(const Token& token) {
    return token.kind == TokenKind::End;
}

std::vector<Token> without_placeholders(std::vector<Token> tokens) {
    for (std::size_t i = 1; i < tokens.size(); ++i) {
        if (is_placeholder(tokens[i - 1]) && tokens[i - 1].follows_space)
            tokens[i].follows_space = true;
    }
    std::erase_if(tokens, is_placeholder);
    return tokens;
}

class Substitution {
public:
    Substitution(Workspace& workspace, const Invocation& invocation, const ExpandArgument& expand)
        : workspace_(workspace),
          invocation_(invocation),
          expand_(expand),
          expanded_(invocation.arguments.size()) {}

    std::vector<Token> fill(std::span<const Piece> pieces) {
        std::vector<Token> tokens;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            const Piece& piece = pieces[i];
            const bool touches_paste =
                piece.is_pasted || (i + 1 < pieces.size() && pieces[i + 1].is_pasted);
            std::vector<Token> operand = operand_of(piece, touches_paste);
            if (operand.empty()) operand.emplace_back();
            for (const Token& token : operand) workspace_.spend(token, invocation_.use);

            auto rest = operand.begin();
            if (!piece.is_pasted) {
                rest->follows_space = i > 0 && piece.token.follows_space;
            } else if (!is_variadic_parameter(piece) || !tokens.back().is(",")) {
                tokens.back() = pasted(tokens.back(), *rest++);
            } else if (invocation_.omits_variadic) {
                tokens.pop_back();
            }
            tokens.insert(tokens.end(), rest, operand.end());
        }
        return tokens;
    }

private:
    [[nodiscard]] bool is_variadic_parameter(const Piece& piece) const {
        return invocation_.macro.is_variadic && !piece.is_stringized &&
               piece.parameter == invocation_.arguments.size() - 1;
    }

    /// At most once, and only if needed: it may count with `__COUNTER__`, or be an error.
    const std::vector<Token>& expanded(std::size_t parameter) {
        std::optional<std::vector<Token>>& tokens = expanded_[parameter];
        if (!tokens) tokens = expand_(invocation_.arguments[parameter]);
        return *tokens;
    }

    std::vector<Token> operand_of(const Piece& piece, bool touches_paste) {
        std::vector<Token> tokens;
        if (piece.parameter) {
            tokens = touches_paste || piece.is_stringized ? invocation_.arguments[*piece.parameter]
                                                          : expanded(*piece.parameter);
        } else if (!piece.is_optional) {
            tokens.push_back(piece.token);
            tokens.back().span = invocation_.use;
        } else if (!expanded(invocation_.arguments.size() - 1).empty()) {
            tokens = fill(piece.group);
        }
        if (!piece.is_stringized) return tokens;
        return {stringized(without_placeholders(std::move(tokens)))};
    }

    Token stringized(std::span<const Token> tokens) {
        std::string text = "\"";
        for (const Token& token : tokens) {
            workspace_.spend(token, invocation_.use);
            if (token.follows_space && text.size() > 1) text += ' ';
            const bool is_quoted =
                token.kind == TokenKind::String || token.kind == TokenKind::Character;
            text += is_quoted ? escaped(token.text) : token.text;
        }
        return {TokenKind::String, workspace_.keep(text + '"'), invocation_.use};
    }

    Token pasted(const Token& left, const Token& right) {
        Token token = is_placeholder(left) ? right : left;
        if (!is_placeholder(left) && !is_placeholder(right)) {
            const std::vector<Token> joined =
                workspace_.tokens_at(invocation_.use, fmt::format("{}{}", left.text, right.text));
            if (joined.size() != 1 || joined[0].kind == TokenKind::UnclosedComment) {
                throw SourceError(
                    invocation_.use,
                    fmt::format("'{}' and '{}' do not join into one token", left.text, right.text),
                    fmt::format("remove the ## between them in '{}'", invocation_.macro.name));
            }
            token = joined[0];
        }
        token.follows_space = left.follows_space;
        return token;
    }

    Workspace& workspace_;
    const Invocation& invocation_;
    const ExpandArgument& expand_;
    std::vector<std::optional<std::vector<Token>>> expanded_;
};

}  // namespace

std::vector<Token> substitute(Workspace& workspace, const Invocation& invocation,
                              const ExpandArgument& expand) {
    std::vector<Token> tokens = without_placeholders(
        Substitution(workspace, invocation, expand).fill(invocation.macro.body));
    for (Token& token : tokens) {
        token.from_macro = true;
        token.starts_line = false;
    }
    return tokens;
}

std::string escaped(std::string_view text) {
    std::string result;
    for (const char c : text) {
        if (c == '"' || c == '\\') result += '\\';
        result += c;
    }
    return result;
}

}  // namespace interleave::lang
