#include "game/repair/larger_code.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <ranges>
#include <string_view>
#include <utility>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "lang/read/lexer.hpp"
#include "level/scene/formula.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using lang::Span;
using lang::Token;

class Enlarger {
public:
    Enlarger(const lang::Program& program, vm::ThreadSet existing)
        : program_(program),
          existing_(existing),
          code_(program.source.main_text()),
          tokens_(lang::lex(code_, program.dialect)) {
        std::erase_if(tokens_,
                      [](const Token& token) { return token.kind == lang::TokenKind::Comment; });
    }

    void set_threads(const std::string& name, Word count) {
        if (thread_named(name).start != 0) return set_created_threads(name, count);
        const Iterator named = std::find_if(start_of(declaration_of(name)), last(),
                                            [&](const Token& token) { return token.is(name); });
        if (named == last()) cannot_find(name);
        const bool is_array = named[1].is("[");
        edits_.emplace_back(
            Span{named->span.end, (is_array ? closing(named + 1) : named)->span.end},
            fmt::format("[{}]", count));
    }

    void set_rounds(const std::string& name, Word count) {
        if (thread_named(name).start != 0) {
            wrappers_[name].rounds = count;
            return;
        }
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
            while (end != last() &&
                   (is_macro ? !end->starts_line : !end->is(",") && !end->is(";") && !end->is("}")))
                end = std::min(last(), (end->is("(") || end->is("{") ? closing(end) : end) + 1);
            if (end == first) break;
            edits_.emplace_back(Span{first->span.begin, end[-1].span.end}, std::to_string(value));
            return;
        }
        cannot_find(name);
    }

    void set_final(const std::string& body) {
        if (program_.dialect == lang::Dialect::C) return set_checks_of_main(body);
        const auto size = static_cast<std::uint32_t>(code_.size());
        edits_.emplace_back(
            program_.final_block ? program_.final_block->span : Span{size, size},
            fmt::format("{}final {{ {} }}", program_.final_block ? "" : "\n", body));
    }

    [[nodiscard]] std::string text() {
        for (const auto& [name, wrapper] : wrappers_) wrap(name, wrapper);
        std::ranges::stable_sort(edits_, {}, [](const auto& edit) { return edit.first.begin; });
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
        return text.append(code_, at) + appendix_;
    }

private:
    using Iterator = std::vector<Token>::const_iterator;
    /// What is done around the function of a created thread. The first to begin creates the added
    /// ones, with its own argument, and joins them.
    struct Wrapper {
        Word more_threads = 0;
        Word rounds = 1;
    };

    [[noreturn]] static void cannot_find(const std::string& name) {
        throw RuleBroken(fmt::format(
            "{} must stay declared as it was, so that it can be proved at a larger size.",
            code_span(name)));
    }
    /// The End token.
    [[nodiscard]] Iterator last() const { return tokens_.end() - 1; }
    [[nodiscard]] const lang::Thread& thread_named(const std::string& name) const {
        const std::vector<ThreadId> threads = level::threads_named(program_, name);
        if (threads.empty()) cannot_find(name);
        return program_.thread(threads.front());
    }
    [[nodiscard]] Span declaration_of(const std::string& name) const {
        return thread_named(name).code.span;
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

    /// The macro in the test of the innermost loop that creates them, if there is one.
    [[nodiscard]] std::optional<std::string> macro_that_counts(const std::string& name) const {
        const auto is_macro = [&](const Token& token) {
            return std::ranges::adjacent_find(
                       tokens_, [&](const Token& first, const Token& second) {
                           return first.is("define") && second.is(token.text);
                       }) != tokens_.end();
        };
        for (Iterator header = last(); header != tokens_.begin(); --header) {
            if (!header->is("(") || (!header[-1].is("for") && !header[-1].is("while"))) continue;
            const Iterator body = std::min(closing(header) + 1, last());
            const Iterator end =
                body->is("{") ? closing(body) : std::ranges::find(body, last(), ";", &Token::text);
            const Iterator macro = std::find_if(header, body, is_macro);
            if (macro != body && std::ranges::contains(body, end, name, &Token::text))
                return std::string(macro->text);
        }
        return std::nullopt;
    }

    void set_created_threads(const std::string& name, Word count) {
        if (const std::optional<std::string> macro = macro_that_counts(name))
            return set_value(*macro, count);
        const Word more = count - std::ranges::count_if(
                                      level::threads_named(program_, name),
                                      [&](ThreadId thread) { return existing_.contains(thread); });
        if (more < 0) cannot_find(name);
        wrappers_[name].more_threads = more;
    }

    /// The function's body moves to another, and at the end of the file it is defined again to call
    /// that.
    void wrap(const std::string& name, const Wrapper& wrapper) {
        const Span whole = declaration_of(name);
        const Iterator named = std::ranges::find(start_of(whole), last(), name, &Token::text);
        if (named == last() || !named[1].is("(")) cannot_find(name);
        const bool gives_pointer = named[-1].is("*");
        const std::string_view result = gives_pointer ? "void *" : "int ";
        edits_.emplace_back(named->span, fmt::format("{0}(void *); {1}{0}_once_", name, result));
        for (Iterator token = named; token != last() && token->span.end <= whole.end; ++token) {
            if (token->is("pthread_exit") || token->is("thrd_exit"))
                edits_.emplace_back(token->span, "return ");
        }
        std::string create;
        std::string join;
        if (wrapper.more_threads > 0) {
            const std::string each = fmt::format("  for (int i = 0; is_first && i < {}; i++)\n    ",
                                                 wrapper.more_threads);
            create = fmt::format(
                "  static _Atomic int begun_;\n  int is_first = begun_++ == 0;\n"
                "  {}_t more[{}];\n{}{}, {}, arg);\n",
                gives_pointer ? "pthread" : "thrd", wrapper.more_threads, each,
                gives_pointer ? "pthread_create(&more[i], 0" : "thrd_create(&more[i]", name);
            join =
                fmt::format("{}{}_join(more[i], 0);\n", each, gives_pointer ? "pthread" : "thrd");
        }
        appendix_ += fmt::format(
            "\n{1}{0}(void *arg) {{\n  {1}result = 0;\n{2}"
            "  for (int round_ = 0; round_ < {3}; round_++)\n    result = {0}_once_(arg);\n"
            "{4}  return result;\n}}\n",
            name, result, create, wrapper.rounds, join);
    }

    /// The body goes where the last assertion was; with none, at the end.
    void set_checks_of_main(const std::string& body) {
        const lang::Routine& main = program_.threads.front().code;
        std::vector<Span> checks;
        for (const lang::Op& op : main.ops) {
            if (op.code == OpCode::Check && !op.in_library &&
                !std::ranges::contains(checks, op.span))
                checks.push_back(op.span);
        }
        for (const Span& check : checks)
            edits_.emplace_back(
                check, &check == &checks.back() ? fmt::format("do {{ {} }} while (0)", body) : "");
        if (!checks.empty()) return;
        const Iterator close =
            closing(std::ranges::find(start_of(main.span), last(), "{", &Token::text));
        Iterator statement = close - 1;
        while (statement > start_of(main.span) && !statement[-1].is(";") && !statement[-1].is("}"))
            --statement;
        const std::uint32_t at = (statement->is("return") ? statement : close)->span.begin;
        edits_.emplace_back(Span{at, at}, fmt::format("{{ {} }} ", body));
    }

    const lang::Program& program_;
    vm::ThreadSet existing_;
    std::string code_;
    std::vector<Token> tokens_;
    std::vector<std::pair<Span, std::string>> edits_;
    std::map<std::string, Wrapper> wrappers_;
    std::string appendix_;
};

}  // namespace

std::string larger_code(const lang::Program& as_written, const lang::Program& with_old_names,
                        vm::ThreadSet existing, const level::LargerSize& size) {
    const auto own_name = [&](std::string_view name) {
        if (const std::optional<VariableId> variable = with_old_names.find_variable(name))
            return as_written.variable(*variable).name;
        const std::vector<ThreadId> threads = level::threads_named(with_old_names, name);
        return std::string(
            threads.empty() ? name : level::family_name(as_written.thread(threads.front()).name));
    };
    Enlarger enlarger(as_written, existing);
    for (const auto& [name, count] : size.threads) enlarger.set_threads(own_name(name), count);
    for (const auto& [name, count] : size.rounds) enlarger.set_rounds(own_name(name), count);
    for (const auto& [name, value] : size.values) enlarger.set_value(own_name(name), value);
    if (size.final_body) {
        std::string body = *size.final_body;
        for (const Token& token : lang::lex(*size.final_body) | std::views::reverse)
            body.replace(token.span.begin, token.text.size(), own_name(token.text));
        enlarger.set_final(body);
    }
    return enlarger.text();
}

}  // namespace interleave::game
