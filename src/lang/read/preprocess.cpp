#include "lang/read/preprocess.hpp"

#include <cstddef>

#include "lang/read/directives.hpp"
#include "lang/read/expander.hpp"
#include "lang/read/literals.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

/// The text of a `_Pragma`, where only `\"` and `\\` are escapes.
std::string destringized(const Token& string) {
    require_closing_quote(string);
    const std::string_view text = string.text;
    std::string result;
    for (std::size_t at = text.find('"') + 1; at + 1 < text.size(); ++at) {
        if (text[at] == '\\' && (text[at + 1] == '"' || text[at + 1] == '\\')) ++at;
        result += text[at];
    }
    return result;
}

class Preprocessor {
public:
    Preprocessor(Source& source, const Environment& environment)
        : state_(source, environment), reader_(state_), expander_(state_, reader_) {
        if (environment.dialect == Dialect::C) {
            // In a level these two may be variables.
            for (const char* name : {"linux", "unix"})
                state_.macros.define_option(name, Provenance::Predefined);
        }
        for (const std::string& option : environment.defines)
            state_.macros.define_option(option, Provenance::CommandLine);
    }

    void read_all() {
        for (;;) {
            const Token token = expander_.next();
            if (token.is("_Pragma")) {
                obey_pragma_operator(token);
                continue;
            }
            emit(token);
            if (token.kind == TokenKind::End) return;
        }
    }

    [[nodiscard]] Preprocessing& state() { return state_; }

private:
    void emit(const Token& token) {
        reject_if_foreign(token);
        state_.workspace.result().tokens.push_back(token);
    }

    /// It waits until all expansion is over, so one in an argument acts wherever that ends up.
    void obey_pragma_operator(const Token& keyword) {
        const Token string = expander_.next().is("(") ? expander_.next() : Token{};
        const Token close = string.kind == TokenKind::String ? expander_.next() : Token{};
        if (!close.is(")")) {
            throw SourceError(keyword.span, "_Pragma needs one string in parentheses",
                              "write _Pragma(\"omp barrier\")");
        }
        const Span whole = keyword.span.through(close.span);
        std::vector<Token> words = state_.workspace.tokens_at(whole, destringized(string));
        for (Token& word : words) word.from_macro = true;
        for (const Token& token : reader_.obey_pragma(words, whole)) emit(token);
    }

    Preprocessing state_;
    DirectiveReader reader_;
    Expander expander_;
};

}  // namespace

Preprocessed preprocess(Source& source, const Environment& environment) {
    Preprocessor preprocessor(source, environment);
    preprocessor.read_all();
    return std::move(preprocessor.state().workspace.result());
}

}  // namespace interleave::lang
