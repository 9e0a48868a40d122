#include "lang/read/preprocess.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <map>
#include <mutex>

#include "lang/read/directives.hpp"
#include "lang/read/expander.hpp"
#include "lang/read/literals.hpp"
#include "lang/read/system_headers.hpp"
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

std::string includes_of_all_headers() {
    std::string includes;
    for (const auto& [name, text] : system_headers())
        includes += fmt::format("#include <{}>\n", name);
    return includes;
}

}  // namespace

class Preprocessor {
public:
    Preprocessor(Source& source, const Environment& environment)
        : state_(source, environment), reader_(state_), expander_(state_, reader_) {
        if (environment.dialect == Dialect::C) {
            // In a level these two may be variables.
            for (const char* name : {"linux", "unix"})
                state_.macros.define_option(name, Origin::Predefined);
        }
        for (const std::string& option : environment.defines)
            state_.macros.define_option(option, Origin::CommandLine);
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

Preprocessed preprocess(Source& source, const Environment& environment) {
    Preprocessor preprocessor(source, environment);
    preprocessor.read_all();
    return std::move(preprocessor.state().workspace.result());
}

struct HeaderMacros::State {
    explicit State(std::string includes) : source(std::move(includes)) { preprocessor.read_all(); }

    Source source;
    Environment environment = [] {
        Environment c;
        c.dialect = Dialect::C;
        return c;
    }();
    Preprocessor preprocessor{source, environment};
    std::mutex mutex;
    std::map<std::string_view, std::vector<Token>> expansions;
};

HeaderMacros::HeaderMacros(std::string includes)
    : state_(std::make_unique<State>(std::move(includes))) {}

HeaderMacros::~HeaderMacros() = default;

std::span<const Token> HeaderMacros::expanded(std::string_view lasting) {
    const std::scoped_lock lock(state_->mutex);
    const auto [expansion, is_new] = state_->expansions.try_emplace(lasting);
    if (is_new) {
        Preprocessing& state = state_->preprocessor.state();
        expansion->second = Expander(state, state.workspace.tokens_of(lasting)).rest();
    }
    return expansion->second;
}

std::span<const Token> HeaderMacros::constant(std::string_view name) {
    const Macro* macro = state_->preprocessor.state().macros.find(name);
    if (macro == nullptr || macro->origin != Origin::SystemHeader ||
        macro->kind != Macro::Kind::Object)
        return {};
    return expanded(macro->name);
}

std::span<const Token> system_constant(std::string_view name) {
    static HeaderMacros macros(includes_of_all_headers());
    return macros.constant(name);
}

}  // namespace interleave::lang
