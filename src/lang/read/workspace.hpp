#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "lang/read/preprocess.hpp"

namespace interleave::lang {

/// Where a file or a macro comes from.
enum class Provenance : std::uint8_t { Predefined, SystemHeader, CommandLine, Program };

[[nodiscard]] constexpr bool is_users(Provenance provenance) {
    return provenance == Provenance::CommandLine || provenance == Provenance::Program;
}

/// What the parts of one run of the preprocessor share: its result, its texts and its budget.
class Workspace {
public:
    explicit Workspace(const Environment& environment);

    [[nodiscard]] const Environment& environment() const { return environment_; }
    [[nodiscard]] bool is_level() const { return environment_.dialect == Dialect::Level; }
    [[nodiscard]] Preprocessed& result() { return result_; }

    /// A view that lasts as long as the result.
    std::string_view keep(std::string text);
    /// The tokens of a lasting text, without comments or splices, ending with an End token.
    [[nodiscard]] std::vector<Token> tokens_of(std::string_view kept);
    /// The same with no End token, for a text that is not in the source and is blamed on `span`.
    [[nodiscard]] std::vector<Token> tokens_at(Span span, std::string text);

    /// Counts the handling of one token, and refuses a program that needs too much of it.
    void spend(const Token& token, Span blamed);
    void warn(Span span, std::string message);
    void note_tested(std::string_view name);

private:
    const Environment& environment_;
    std::shared_ptr<std::deque<std::string>> texts_;
    Preprocessed result_;
    std::set<std::string_view> tested_;
    std::size_t spent_ = 0;
};

/// Throws if the token is no part of C: a stray character, or something that is never closed.
void reject_if_foreign(const Token& token);

}  // namespace interleave::lang
