#include "game/repair/variants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "lang/program/constructs.hpp"
#include "lang/read/lexer.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using lang::Span;
using lang::Token;

class Enlarger {
public:
    explicit Enlarger(const lang::Program& program)
        : program_(program),
          code_(program.source.main_text()),
          tokens_(lang::lex(code_, program.dialect)) {
        std::erase_if(tokens_,
                      [](const Token& token) { return token.kind == lang::TokenKind::Comment; });
    }

    void set_threads(const std::string& name, Word count) {
        const Iterator named = std::find_if(start_of(declaration_of(name)), last(),
                                            [&](const Token& token) { return token.is(name); });
        if (named == last()) cannot_find(name);
        const bool is_array = named[1].is("[");
        edits_.emplace_back(
            Span{named->span.end, (is_array ? closing(named + 1) : named)->span.end},
            fmt::format("[{}]", count));
    }

    void set_rounds(const std::string& name, Word count) {
        const Iterator body = std::find_if(start_of(declaration_of(name)), last(),
                                           [](const Token& token) { return token.is("{"); });
        if (body == last()) cannot_find(name);
        edits_.emplace_back(
            body->span, fmt::format("{{ for (int round_ = 0; round_ < {}; round_++) {{", count));
        edits_.emplace_back(closing(body)->span, "} }");
    }

    void set_value(const std::string& name, Word value) {
        for (auto token = tokens_.cbegin(); token != last(); ++token) {
            const bool is_macro = token != tokens_.begin() && token[-1].is("define");
            if (!token->is(name) || (!is_macro && !token[1].is("="))) continue;
            const Iterator first = token + (is_macro ? 1 : 2);
            Iterator end = first;
            while (end != last() && (is_macro ? !end->starts_line : !end->is(",") && !end->is(";")))
                end = std::min(last(), (end->is("(") || end->is("{") ? closing(end) : end) + 1);
            if (end == first) break;
            edits_.emplace_back(Span{first->span.begin, end[-1].span.end}, std::to_string(value));
            return;
        }
        cannot_find(name);
    }

    void set_final(const std::string& body) {
        const auto size = static_cast<std::uint32_t>(code_.size());
        edits_.emplace_back(
            program_.final_block ? program_.final_block->span : Span{size, size},
            fmt::format("{}final {{ {} }}", program_.final_block ? "" : "\n", body));
    }

    [[nodiscard]] std::string text() {
        std::ranges::sort(edits_, {}, [](const auto& edit) { return edit.first.begin; });
        std::string text;
        std::size_t at = 0;
        for (const auto& [span, replacement] : edits_) {
            if (span.begin < at || span.end > code_.size()) continue;
            text.append(code_, at, span.begin - at).append(replacement);
            text.append(static_cast<std::size_t>(
                            std::count(code_.begin() + span.begin, code_.begin() + span.end, '\n')),
                        '\n');
            at = span.end;
        }
        return text.append(code_, at);
    }

private:
    using Iterator = std::vector<Token>::const_iterator;

    [[noreturn]] static void cannot_find(const std::string& name) {
        throw RuleBroken(
            fmt::format("{} must stay declared as it was, so that a larger trial can change it.",
                        code_span(name)));
    }
    /// The End token.
    [[nodiscard]] Iterator last() const { return tokens_.end() - 1; }
    [[nodiscard]] Span declaration_of(const std::string& name) const {
        const std::vector<ThreadId> threads = level::threads_named(program_, name);
        if (threads.empty()) cannot_find(name);
        return program_.thread(threads.front()).code.span;
    }
    [[nodiscard]] Iterator start_of(Span span) const {
        return std::find_if(tokens_.begin(), last(),
                            [&](const Token& token) { return token.span.begin >= span.begin; });
    }
    [[nodiscard]] Iterator closing(Iterator opening) const {
        int depth = 0;
        return std::find_if(opening, last(), [&](const Token& token) {
            depth += token.is("{") || token.is("[") || token.is("(") ? 1 : 0;
            return (token.is("}") || token.is("]") || token.is(")")) && --depth == 0;
        });
    }

    const lang::Program& program_;
    std::string code_;
    std::vector<Token> tokens_;
    std::vector<std::pair<Span, std::string>> edits_;
};

void blank_out(lang::Op& op) {
    if (op.code != OpCode::CompareAndSwap)
        op.a = lang::Operand::constant(has(op.code, lang::Trait::Tries) ? 1 : 0);
    op.code = op.result.present() ? OpCode::Compute : OpCode::Jump;
    op.operation = lang::Operator::None;
    op.drains = false;
}

}  // namespace

std::string enlarged(const lang::Program& repaired, const level::Trial& trial) {
    Enlarger enlarger(repaired);
    for (const auto& [name, count] : trial.threads) enlarger.set_threads(name, count);
    for (const auto& [name, count] : trial.rounds) enlarger.set_rounds(name, count);
    for (const auto& [name, value] : trial.values) enlarger.set_value(name, value);
    if (trial.final_body) enlarger.set_final(*trial.final_body);
    return enlarger.text();
}

std::optional<lang::Program> without_construct(lang::Program repaired, std::string_view construct) {
    bool has_changed = false;
    for (lang::Thread& thread : repaired.threads) {
        bool is_in_atomic = false;
        for (lang::Op& op : thread.code.ops) {
            if (is_in_atomic && op.glued) {
                op.glued = false;
                continue;
            }
            const bool is_use =
                uses_object(op.code)
                    ? lang::name_of(repaired.variable(op.target.variable).type) == construct
                    : lang::construct_of(op) == construct && op.code != OpCode::TransactionBegin;
            is_in_atomic = is_use && op.code == OpCode::AtomicBegin;
            if (is_use) blank_out(op);
            has_changed = has_changed || is_use;
        }
    }
    return has_changed ? std::optional(std::move(repaired)) : std::nullopt;
}

}  // namespace interleave::game
