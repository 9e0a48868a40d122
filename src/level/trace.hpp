#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/json/json.hpp"
#include "io/json/json_writer.hpp"
#include "prover/check.hpp"
#include "vm/machine.hpp"

namespace interleave::level {

constexpr int kTraceFormat = 1;

/// A schedule as read from a file. It is not yet known to be legal.
struct Trace {
    /// What the file says it reaches. Never trusted.
    std::optional<vm::FindingKind> claimed;
    /// The schedule, then one turn of the cycle if there is one.
    vm::Schedule moves;
    std::vector<lang::Span> places;
    std::optional<std::size_t> cycle_start;
    /// The positions in `moves` that run an extra op. Before any other move, its thread runs the
    /// extra ops that it stands at; see lang::Op::is_extra. Absent if `moves` leaves nothing out.
    std::optional<std::set<std::size_t>> extras{};
};

/// A finding object from `check`, a trace saved by the game, or a bare array of moves.
/// Throws lang::SourceError.
[[nodiscard]] Trace read_trace(const io::Json& json, const lang::Program& program);

/// Sets "schedule" and "cycle".
io::JsonOut& set_trace(io::JsonOut& object, const vm::Machine& machine, const prover::Finding& run);
[[nodiscard]] io::JsonOut finding_to_json(const vm::Machine& machine,
                                          const prover::Finding& finding);
/// The text of a trace file, with a move on each line.
[[nodiscard]] std::string trace_file_text(const vm::Machine& machine, std::string_view level_id,
                                          std::optional<vm::FindingKind> kind,
                                          const prover::Finding& run);

[[nodiscard]] io::JsonOut outcome_to_json(const lang::Program& program, const vm::Outcome& outcome);

}  // namespace interleave::level
