#include "game/words/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "lang/program/op_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {

std::string code_span(std::string_view text) {
    std::string inner = lang::single_line(text);
    std::replace(inner.begin(), inner.end(), '`', '\'');
    return "`" + inner + "`";
}

std::string thread_name(const vm::Machine& machine, ThreadId thread) {
    return code_span(index_of(thread) < machine.thread_count() ? machine.name_of(thread) : "final");
}

std::string thread_names(const vm::Machine& machine, vm::ThreadSet threads) {
    std::vector<std::string> names;
    for (const ThreadId thread : threads) names.push_back(thread_name(machine, thread));
    return lang::listed(names);
}

std::string cell_name(const vm::Machine& machine, vm::Address address) {
    return code_span(machine.name_at(address));
}

std::string source_quote(const vm::Machine& machine, lang::Span span) {
    return code_span(machine.program().source.text(span));
}

lang::Span statement_span(const lang::Program& program, const lang::Routine& code,
                          const lang::Op& op) {
    lang::Span span = code.statement_of(op).span;
    if (program.source.text(span).ends_with(';')) --span.end;
    return span;
}

std::string unmarked(std::string sentence) {
    std::erase(sentence, '`');
    return sentence;
}

std::string cell_value(const vm::Machine& machine, vm::Address address, Word value) {
    const lang::Program& program = machine.program();
    return lang::value_text(
        program, value, machine.scalar_at(address),
        vm::is_located(address)
            ? leaf_at(program, vm::block_under(address), vm::offset_in_block(address)).type
            : program.variable(machine.layout().cell_at(address).variable).declared);
}

std::string cell_value_span(const vm::Machine& machine, vm::Address address, Word value) {
    const std::string text = cell_value(machine, address, value);
    return machine.scalar_at(address) == lang::Scalar::Pointer ? code_span(text) : text;
}

std::string outcome_text(const lang::Program& program, const vm::Outcome& outcome) {
    std::vector<std::string> parts;
    auto next = outcome.begin();
    for (const lang::Variable& variable : program.variables) {
        if (!variable.in_outcome()) continue;
        std::vector<std::string> values;
        values.reserve(variable.length());
        for (std::size_t i = 0; i < variable.length(); ++i)
            values.push_back(
                lang::value_text(program, *next++, variable.scalar, variable.declared));
        parts.push_back(variable.is_array
                            ? fmt::format("{} = {{{}}}", variable.name, fmt::join(values, ", "))
                            : fmt::format("{} = {}", variable.name, values.front()));
    }
    if (const std::optional<vm::Output> output = vm::output_of(program, outcome)) {
        parts.push_back("prints " + lang::quoted(output->text));
        if (output->exit_code != 0)
            parts.push_back(fmt::format("exits with {}", output->exit_code));
    }
    const char* ending =
        program.uses(lang::OpCode::Exit) ? "the program ends" : "all threads finish";
    return parts.empty() ? ending : fmt::format("{}", fmt::join(parts, ", "));
}

std::string_view finding_title(vm::FindingKind kind) {
    constexpr auto kTitles = std::to_array<std::string_view>(
        {"Mutual exclusion violated", "Assertion failed", "Run-time error", "Deadlock", "Livelock",
         "Starvation", "Data race"});
    return kTitles[index_of(kind)];
}

std::string_view finding_noun(vm::FindingKind kind) {
    constexpr auto kNouns = std::to_array<std::string_view>(
        {"a breach of mutual exclusion", "a failed assertion", "a run-time error", "deadlock",
         "livelock", "starvation", "a data race"});
    return kNouns[index_of(kind)];
}

}  // namespace interleave::game
