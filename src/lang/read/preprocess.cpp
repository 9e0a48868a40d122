#include "lang/read/preprocess.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <map>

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

struct SystemConstants {
    std::map<std::string_view, std::vector<Token>> by_name;
    std::shared_ptr<const std::deque<std::string>> texts;
};

SystemConstants gather_system_constants() {
    std::string includes;
    for (const auto& [name, text] : system_headers())
        includes += fmt::format("#include <{}>\n", name);
    Source source(std::move(includes));
    Environment environment;
    environment.dialect = Dialect::C;
    Preprocessor preprocessor(source, environment);
    preprocessor.read_all();

    Preprocessing& state = preprocessor.state();
    SystemConstants constants{{}, state.workspace.result().texts};
    for (const Macro& macro : state.macros.ever_defined()) {
        if (macro.origin != Origin::SystemHeader || macro.kind != Macro::Kind::Object) continue;
        const Token name{TokenKind::Name, macro.name, {}};
        constants.by_name[macro.name] = Expander(state, std::vector{name}).rest();
    }
    return constants;
}

}  // namespace

Preprocessed preprocess(Source& source, const Environment& environment) {
    Preprocessor preprocessor(source, environment);
    preprocessor.read_all();
    return std::move(preprocessor.state().workspace.result());
}

std::span<const Token> system_constant(std::string_view name) {
    static const SystemConstants constants = gather_system_constants();
    const auto found = constants.by_name.find(name);
    if (found == constants.by_name.end()) return {};
    return found->second;
}

}  // namespace interleave::lang
