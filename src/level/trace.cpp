#include "level/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "level/guide_json.hpp"
#include "vm/models/buffer_size.hpp"
#include "vm/view.hpp"

namespace interleave::level {
namespace {

using vm::MoveKind;

constexpr auto kActionNames = std::to_array<std::string_view>(
    {"run", "stay", "time_out", "spurious_wakeup", "flush", "fire", "pick"});

vm::Move read_move(const io::Json& json, const lang::Program& program) {
    if (json.kind != io::Json::Kind::Object) return {read_thread(json, program)};
    json.allow_keys({"thread", "action", "wake", "entry", "on", "option", "extra"});
    vm::Move move{read_thread(json.require("thread"), program)};
    if (const io::Json* action = json.find("action"))
        move.kind = id_at<MoveKind>(action->as_choice(kActionNames));
    if (move.kind == MoveKind::Flush) {
        const io::Json* entry = json.find("entry");
        move.choice = static_cast<std::uint8_t>(
            entry != nullptr ? entry->as_integer(0, vm::kLargestStoreBuffer - 1) : 0);
    } else if (move.kind == MoveKind::Pick) {
        move.choice = static_cast<std::uint8_t>(
            json.require("option").as_integer(0, lang::limits::kPicks - 1));
    } else if (const io::Json* other =
                   move.kind == MoveKind::Fire ? &json.require("on") : json.find("wake")) {
        move.choice = static_cast<std::uint8_t>(read_thread(*other, program));
    }
    return move;
}

void read_moves(const io::Json& json, const lang::Program& program, Trace& trace) {
    for (const io::Json& move : json.as_array()) {
        const io::Json* extra = move.kind == io::Json::Kind::Object ? move.find("extra") : nullptr;
        if (extra != nullptr && extra->as_bool()) trace.extras->insert(trace.moves.size());
        trace.moves.push_back(read_move(move, program));
        trace.places.push_back(move.span);
    }
}

/// A plain step is just the thread's name.
io::JsonOut move_to_json(const lang::Program& program, vm::Move move, bool is_extra) {
    const std::string& thread = program.thread(move.thread).name;
    if (move == vm::Move{move.thread} && !is_extra) return thread;
    io::JsonOut out = io::JsonOut::object();
    out.set("thread", thread);
    if (move.kind != MoveKind::Run) out.set("action", kActionNames[index_of(move.kind)]);
    if (move.kind == MoveKind::Flush) {
        out.set("entry", int{move.choice});
    } else if (move.kind == MoveKind::Pick) {
        out.set("option", int{move.choice});
    } else if (move.choice != vm::kNoChoice) {
        out.set(move.kind == MoveKind::Fire ? "on" : "wake", program.threads[move.choice].name);
    }
    if (is_extra) out.set("extra", true);
    return out;
}

/// Plays the moves on from `state`, and leaves out the extra ones that a reader would put back.
std::vector<io::JsonOut> list_moves(const vm::Machine& machine, vm::State& state,
                                    std::span<const vm::Move> moves) {
    std::vector<bool> is_extra;
    for (const vm::Move move : moves) {
        is_extra.push_back(move.runs_op() && vm::View(machine, state).op(move.thread).is_extra);
        machine.step(state, move);
    }
    std::vector<io::JsonOut> listed;
    // The thread whose extra ops would be run for the next move.
    vm::ThreadSet implied;
    for (std::size_t i = moves.size(); i-- > 0;) {
        const vm::Move move = moves[i];
        const bool is_first_choice =
            move.choice == (move.kind == MoveKind::Pick ? 0 : vm::kNoChoice);
        if (is_extra[i] && is_first_choice && implied.contains(move.thread)) continue;
        listed.push_back(move_to_json(machine.program(), move, is_extra[i]));
        implied = move.runs_op() && !is_extra[i] ? vm::ThreadSet::of(move.thread) : vm::ThreadSet();
    }
    std::reverse(listed.begin(), listed.end());
    return listed;
}

std::string move_lines(const std::vector<io::JsonOut>& moves) {
    std::string text = "[";
    for (const io::JsonOut& move : moves)
        text += (&move == moves.data() ? "\n    " : ",\n    ") + move.compact();
    return text + (moves.empty() ? "]" : "\n  ]");
}

}  // namespace

Trace read_trace(const io::Json& json, const lang::Program& program) {
    Trace trace;
    trace.extras.emplace();
    if (json.kind == io::Json::Kind::Array) {
        read_moves(json, program, trace);
        return trace;
    }
    io::check_format(json, kTraceFormat);
    if (const io::Json* findings = json.find("findings")) {
        findings->fail("this is a whole report, not one trace",
                       "save one element of \"findings\" as the trace");
    }
    json.allow_keys({"format", "level", "kind", "schedule", "cycle", "needs_spurious_wakeup"});
    if (const io::Json* kind = json.find("kind"))
        trace.claimed = id_at<vm::FindingKind>(kind->as_choice(vm::kFindingNames));
    read_moves(json.require("schedule"), program, trace);
    if (const io::Json* cycle = json.find("cycle");
        cycle != nullptr && !cycle->as_array().empty()) {
        trace.cycle_start = trace.moves.size();
        read_moves(*cycle, program, trace);
    }
    return trace;
}

io::JsonOut& set_trace(io::JsonOut& object, const vm::Machine& machine,
                       const prover::Finding& run) {
    vm::State state = machine.initial_state();
    for (const auto& [key, moves] : {std::pair{"schedule", &run.schedule}, {"cycle", &run.cycle}}) {
        io::JsonOut list = io::JsonOut::array();
        for (io::JsonOut& move : list_moves(machine, state, *moves)) list.add(std::move(move));
        object.set(key, std::move(list));
    }
    return object;
}

io::JsonOut finding_to_json(const vm::Machine& machine, const prover::Finding& finding) {
    io::JsonOut out = io::JsonOut::object();
    set_trace(out.set("kind", name_of(finding.kind)), machine, finding);
    if (finding.needs_spurious_wakeup) out.set("needs_spurious_wakeup", true);
    return out;
}

std::string trace_file_text(const vm::Machine& machine, std::string_view level_id,
                            std::optional<vm::FindingKind> kind, const prover::Finding& run) {
    vm::State state = machine.initial_state();
    const std::string schedule = move_lines(list_moves(machine, state, run.schedule));
    return fmt::format(
        "{{\n  \"format\": {},\n  \"level\": {},\n  \"kind\": {},\n  \"schedule\": {},\n  "
        "\"cycle\": {}\n}}\n",
        kTraceFormat, io::JsonOut(level_id).compact(),
        (kind ? io::JsonOut(name_of(*kind)) : io::JsonOut()).compact(), schedule,
        move_lines(list_moves(machine, state, run.cycle)));
}

io::JsonOut outcome_to_json(const lang::Program& program, const vm::Outcome& outcome) {
    io::JsonOut out = io::JsonOut::object();
    auto next = outcome.begin();
    for (const lang::Variable& variable : program.variables) {
        if (!variable.in_outcome()) continue;
        const auto take = [&] {
            if (lang::is_unwritten(*next)) {
                ++next;
                return io::JsonOut();
            }
            if (variable.scalar == lang::Scalar::UnsignedLong)
                return io::JsonOut(static_cast<std::uint64_t>(*next++));
            return variable.type == lang::Type::Bool ? io::JsonOut(*next++ != 0)
                                                     : io::JsonOut(*next++);
        };
        io::JsonOut value = variable.is_array ? io::JsonOut::array() : take();
        for (std::size_t i = 0; variable.is_array && i < variable.length(); ++i) value.add(take());
        out.set(variable.name, std::move(value));
    }
    return out;
}

}  // namespace interleave::level
