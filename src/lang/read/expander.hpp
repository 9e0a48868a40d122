#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lang/read/file_stack.hpp"
#include "lang/read/macros.hpp"
#include "lang/read/substitution.hpp"

namespace interleave::lang {

/// The state of one run of the preprocessor.
struct Preprocessing {
    Preprocessing(Source& source, const Environment& environment)
        : workspace(environment), macros(workspace), files(workspace, source) {}

    Workspace workspace;
    MacroTable macros;
    FileStack files;
    int counter = 0;  ///< For `__COUNTER__`.
    int depth = 0;    ///< Of expansions and arguments inside one another.
};

/// The code between directives. It is read on demand, as a directive changes what follows it.
class CodeSource {
public:
    virtual ~CodeSource() = default;
    /// If `stays_in_file`, the end of an included file is an End token too.
    virtual Token take(bool stays_in_file) = 0;
    /// Looks no further than the next directive or the end of the file.
    [[nodiscard]] virtual bool at_open_parenthesis() const = 0;
};

/// Expands macros as tokens are asked for. Read it up to its End token, which closes its macros.
class Expander {
public:
    enum class Uses : std::uint8_t { Ignored, Recorded };

    Expander(Preprocessing& state, CodeSource& code);
    Expander(Preprocessing& state, std::vector<Token> tokens, Uses uses = Uses::Ignored);

    Token next();
    Token next_unexpanded() { return take(true); }
    /// All that is left, without the End token.
    std::vector<Token> rest();

private:
    struct Frame {
        std::vector<Token> tokens;
        Macro* macro = nullptr;
        std::size_t next = 0;
    };

    void close_finished_frames();
    Token take(bool stays_in_file);
    bool at_open_parenthesis();
    void enter(Macro& macro, const Token& name);
    void collect_arguments(Invocation& invocation);
    void record_use(const Invocation& invocation, const Token& name);
    Token computed(const Macro& macro, Token name);

    Preprocessing& state_;
    CodeSource* code_ = nullptr;
    Uses uses_;
    std::vector<Frame> frames_;
    /// What came before a macro's name comes before whichever token takes its place.
    bool owes_space_ = false;
    bool owes_line_start_ = false;
};

}  // namespace interleave::lang
