#pragma once

#include <string>
#include <string_view>

#include "vm/view.hpp"

/// Names and values for sentences. Sentences are Markdown, with all that the level's author wrote
/// inside code spans, so that it stays text.
namespace interleave::game {

[[nodiscard]] std::string code_span(std::string_view text);
[[nodiscard]] std::string thread_name(const vm::Machine& machine, ThreadId thread);
[[nodiscard]] std::string thread_names(const vm::Machine& machine, vm::ThreadSet threads);
[[nodiscard]] std::string cell_name(const vm::Machine& machine, vm::Address address);
[[nodiscard]] std::string source_quote(const vm::Machine& machine, lang::Span span);
/// The statement that the op is in, without its `;`.
[[nodiscard]] lang::Span statement_span(const lang::Program& program, const lang::Routine& code,
                                        const lang::Op& op);
/// A number as it is, and a pointer in a code span, since that has names in it.
[[nodiscard]] std::string cell_value_span(const vm::Machine& machine, vm::Address address,
                                          Word value);
/// Without its backticks, for where Markdown is not drawn.
[[nodiscard]] std::string unmarked(std::string sentence);

// These are plain text.
[[nodiscard]] std::string cell_value(const vm::Machine& machine, vm::Address address, Word value);
/// "count = 1, flag = {true, false}".
[[nodiscard]] std::string outcome_text(const lang::Program& program, const vm::Outcome& outcome);
/// "Deadlock", "Mutual exclusion violated".
[[nodiscard]] std::string_view finding_title(vm::FindingKind kind);
/// "deadlock", "a failed assertion".
[[nodiscard]] std::string_view finding_noun(vm::FindingKind kind);

}  // namespace interleave::game
