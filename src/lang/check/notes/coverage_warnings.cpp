#include "lang/check/notes/coverage_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <string>

#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

bool looks_like_section(const Token& comment) {
    std::string words = lower_case(std::string(comment.text));
    std::replace_if(words.begin(), words.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
    words = " " + single_line(words) + " ";
    return words == " cs " || words == " critical " ||
           words.find(" critical section ") != std::string::npos ||
           words.find(" critical region ") != std::string::npos;
}

/// A write to a variable that another thread uses too.
const Op* first_contested_write(const Program& program) {
    std::vector<std::set<const Thread*>> users(program.variables.size());
    for (const Thread& thread : program.threads) {
        for (const Op& op : thread.code.ops) {
            if (has_target(op.code)) users[index_of(op.target.variable)].insert(&thread);
        }
    }
    for (const Thread& thread : program.threads) {
        for (const Op& op : thread.code.ops) {
            // Which place a pointer leads to is not known here.
            if (writes_memory(op.code) && !program.variable(op.target.variable).is_indirect &&
                users[index_of(op.target.variable)].size() > 1)
                return &op;
        }
    }
    return nullptr;
}

void warn_if_unchecked(const Program& program, std::span<const Token> tokens,
                       std::vector<Warning>& warnings) {
    // In C, data races are looked for.
    if (program.dialect == Dialect::C || program.has_sections() || program.has_assertions() ||
        !program.possibles.empty())
        return;
    const auto comment = std::find_if(tokens.begin(), tokens.end(), [&](const Token& token) {
        return token.kind == TokenKind::Comment && looks_like_section(token);
    });
    if (comment != tokens.end()) {
        warnings.push_back({comment->span,
                            "nothing is being checked, and this comment marks no section; write "
                            "critical_section(); or critical { ... }",
                            true});
    } else if (const Op* write = first_contested_write(program)) {
        warnings.push_back({write->span,
                            "nothing is being checked: with no section, assert or invariant, no "
                            "value counts as wrong",
                            true});
    }
}

void warn_if_final_never_runs(const Program& program, std::vector<Warning>& warnings) {
    for (const Thread& thread : program.threads) {
        if (!program.final_block || thread.is_daemon || thread.handler || thread.code.can_finish())
            continue;
        return warnings.push_back(
            {program.final_block->span,
             fmt::format("'final' never runs, because {} never ends", thread.name)});
    }
}

void warn_of_skipped_text(const Program& program, std::span<const Token> tokens,
                          std::vector<Warning>& warnings) {
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const Token& token = tokens[i];
        if (token.kind == TokenKind::Comment && token.text.starts_with("//") &&
            token.text.ends_with('\\'))
            warnings.push_back(
                {token.span,
                 "in C, this '\\' would make the next line a comment too; here that line runs"});
        if (!token.is("#") || !token.starts_line || !tokens[i + 1].is("include")) continue;
        const Token* last = &tokens[i + 1];
        for (const Token* next = last + 1; !next->starts_line; ++next) {
            if (next->kind != TokenKind::Comment) last = next;
        }
        // What a system header declares is built in, or refused by name.
        const bool was_read =
            std::ranges::any_of(program.source.parts(), [&](const Source::Part& part) {
                return last->text.size() > 2 &&
                       part.name.ends_with(last->text.substr(1, last->text.size() - 2));
            });
        if (last->is(">") || was_read) continue;
        warnings.push_back({program.source.line_span(program.line_of(token.span)),
                            "this whole line is skipped: no file is included"});
    }
}

}  // namespace

void add_coverage_warnings(const Program& program, std::vector<Warning>& warnings) {
    const std::vector<Token> tokens = lex(program.source.main_text(), program.dialect);
    warn_if_unchecked(program, tokens, warnings);
    warn_if_final_never_runs(program, warnings);
    if (program.dialect == Dialect::Level) warn_of_skipped_text(program, tokens, warnings);
}

}  // namespace interleave::lang
