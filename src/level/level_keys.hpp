#pragma once

#include <array>
#include <span>
#include <string_view>

/// The keys that the loader takes. A test holds the JSON Schema to these.
namespace interleave::level::keys {

constexpr auto kLevel = std::to_array<std::string_view>(
    {"$schema", "format", "id", "title", "intro", "code", "machine", "challenges", "hints",
     "lesson", "guide", "scene", "language", "code_file", "defines", "arguments", "input"});
constexpr auto kMachine = std::to_array<std::string_view>(
    {"memory", "cores", "spurious_wakeups", "scheduling", "optimise", "reuse_blocks"});
constexpr auto kChallenge = std::to_array<std::string_view>(
    {"type", "goal", "text", "hints", "why", "solution", "locked", "allow", "outputs",
     "solution_file", "work", "requires", "trials", "fill_in", "must_pass", "must_fail", "manager",
     "reasons", "was_break"});
/// Those of kChallenge that only a repair takes.
constexpr auto kRepair =
    std::to_array<std::string_view>({"solution", "locked", "allow", "solution_file", "work",
                                     "requires", "trials", "fill_in", "must_pass", "must_fail"});
constexpr auto kRequirement = std::to_array<std::string_view>(
    {"together", "in", "writes", "holding", "any_order", "order", "at", "finishing", "after",
     "no_busy_waiting", "no_lock", "uses", "starts", "invariant", "possible", "before", "text"});
constexpr auto kLargerSize =
    std::to_array<std::string_view>({"threads", "rounds", "values", "final", "text"});
constexpr auto kSample =
    std::to_array<std::string_view>({"name", "code", "file", "edits", "solution_edits"});
constexpr auto kWrongReason = std::to_array<std::string_view>({"text", "but", "never", "edits"});
constexpr auto kGuideStep = std::to_array<std::string_view>({"point_at", "thread", "say"});
constexpr auto kScene = std::to_array<std::string_view>(
    {"type", "forks", "states", "eating", "slots", "in", "out", "section", "props", "faces",
     "emblem", "floor", "set", "cast"});
/// Those of kScene that need no "type".
constexpr auto kAnyScene = std::span(kScene).subspan<8>();
constexpr auto kStockScenes = std::to_array<std::string_view>({"table", "ring", "room"});
constexpr auto kProp = std::to_array<std::string_view>(
    {"thread", "copies", "when", "shows",  "if",      "at",   "thing", "icon",
     "box",    "disc",   "text", "size",   "colour",  "tint", "lit",   "label",
     "open",   "turn",   "pose", "facing", "carries", "tag"});
/// Those of kProp that an entry of "when" takes.
constexpr auto kLook = std::span(kProp).subspan<4>();
/// In the order of Prop::Kind.
constexpr auto kPropKinds =
    std::to_array<std::string_view>({"thread", "thing", "icon", "box", "disc", "text"});

/// In the order of lang::Dialect.
constexpr auto kLanguages = std::to_array<std::string_view>({"interleave", "c"});
constexpr auto kCores = std::to_array<std::string_view>({"many", "1"});
constexpr auto kScheduling = std::to_array<std::string_view>({"preemptive", "cooperative"});

}  // namespace interleave::level::keys
