#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/diagnostic.hpp"
#include "vm/machine.hpp"

namespace interleave::level {

constexpr int kLevelFormat = 1;
constexpr std::size_t kMaxChallenges = 16;
constexpr std::size_t kMaxLocks = 500;

enum class ChallengeType : std::uint8_t { Break, Collect, Judge, Repair };
constexpr std::array<std::string_view, 4> kChallengeNames{"break", "collect", "judge", "repair"};

struct Challenge {
    ChallengeType type = ChallengeType::Break;
    /// The findings that win; for a repair, those that must be gone.
    vm::FindingSet goal;
    /// The goal in the author's words; empty for a standard sentence.
    std::string text;
    std::vector<std::string> hints;
    /// Markdown, shown when this challenge is won.
    std::string why;

    // Of a repair.
    std::string solution;
    /// Lines of the code, from 1, that must stay.
    std::vector<int> locked;
    /// The constructs that a repair may bring in; any, if not given.
    std::optional<std::vector<std::string>> allow;
};

/// One stop of a guided tour of the controls.
struct GuideStep {
    enum class Action : std::uint8_t {
        Step,
        Expand,
        MicroStep,
        Undo,
        Redo,
        Goal,
        Code,
        Memory,
        Timeline
    };

    /// What it points at. The last four are only looked at.
    Action action = Action::Goal;
    ThreadId thread{};
    std::string say;

    [[nodiscard]] bool is_look() const { return action >= Action::Goal; }
    [[nodiscard]] bool names_thread() const {
        return action <= Action::MicroStep || action == Action::Code;
    }
};
constexpr std::array<std::string_view, 9> kGuideActionNames{
    "step", "expand", "micro_step", "undo", "redo", "goal", "code", "memory", "timeline"};

/// A picture of the state. It names variables, so that it still fits after a repair.
struct Scene {
    enum class Type : std::uint8_t { Table, Ring, Room };

    Type type = Type::Table;
    /// The forks on a table, the slots of a ring, or the section that is the room.
    std::string subject;
    /// Of a ring: where the next item goes in, and where the next comes out.
    std::string in;
    std::string out;
    /// Of a table without forks: the array that says who eats, and its value while they do.
    std::string states;
    Word eating = 1;
};
constexpr std::array<std::string_view, 3> kSceneNames{"table", "ring", "room"};

struct Level {
    std::string id;
    std::string title;
    std::string intro;
    std::string code;
    vm::Options machine;
    /// Empty for a sandbox.
    std::vector<Challenge> challenges;
    std::vector<std::string> hints;
    std::string lesson;
    std::vector<GuideStep> guide;
    std::optional<Scene> scene;
    /// The file it was read from, as the user named it.
    std::string origin;
    std::string file_text;
    /// What its reader should be told of the file, though it loaded.
    std::vector<io::Diagnostic> notes;

    [[nodiscard]] vm::Machine compile() const { return {code, machine}; }
    /// A challenge's own hints, or else the level's if it is the first challenge.
    [[nodiscard]] const std::vector<std::string>& hints_for(std::size_t challenge) const {
        return challenge == 0 && challenges[0].hints.empty() ? hints : challenges[challenge].hints;
    }
};

/// A level file, or a bare program. Its code is known to compile. Throws InputError.
[[nodiscard]] Level parse_level(const io::TextFile& file);
[[nodiscard]] Level load_level(const std::filesystem::path& path);

}  // namespace interleave::level
