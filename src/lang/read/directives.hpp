#pragma once

#include <cstddef>
#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "lang/read/expander.hpp"

namespace interleave::lang {

/// Obeys the directives in the files, and hands on the code between them.
class DirectiveReader final : public CodeSource {
public:
    explicit DirectiveReader(Preprocessing& state) : state_(state) {}

    Token take(bool stays_in_file) override;
    [[nodiscard]] bool at_open_parenthesis() const override;

    /// `words` follow `#pragma`, or were in a `_Pragma`. Gives the tokens for the parser, if any.
    std::vector<Token> obey_pragma(std::span<const Token> words, Span whole);

private:
    struct Directive {
        Token name;
        std::span<const Token> operands;
        Span whole;
    };
    /// From an `#if` to its `#endif`.
    struct Conditional {
        Span opening;
        std::size_t file_depth = 0;
        bool is_inside_skipped = false;
        bool is_active = false;
        bool has_chosen = false;
        bool has_else = false;
    };

    [[nodiscard]] bool is_skipping() const;
    [[nodiscard]] bool is_in_conditional() const;
    void obey(std::span<const Token> line);
    void obey_active(const Directive& directive);
    void open_conditional(const Directive& directive);
    void continue_conditional(const Directive& directive);
    bool holds(const Directive& directive);
    std::string_view sole_name(const Directive& directive);
    void warn_of_extra(std::span<const Token> extra, const Directive& directive);
    void include(const Directive& directive);
    void set_line(std::span<const Token> operands, Span whole);
    std::vector<Token> expanded(std::span<const Token> tokens,
                                Expander::Uses uses = Expander::Uses::Ignored);

    Preprocessing& state_;
    std::vector<Conditional> conditionals_;
    std::deque<Token> pragma_tokens_;
};

}  // namespace interleave::lang
