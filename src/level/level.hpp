#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/diagnostic.hpp"
#include "level/program_setup.hpp"
#include "level/repair_terms.hpp"
#include "level/scene/scene.hpp"
#include "vm/machine.hpp"

namespace interleave::level {

constexpr int kLevelFormat = 1;
constexpr std::size_t kMaxChallenges = 16;
constexpr std::size_t kMaxLocks = 500;
constexpr std::size_t kMaxWrongReasons = 5;

enum class ChallengeType : std::uint8_t { Break, Collect, Judge, Repair };
constexpr std::array<std::string_view, 4> kChallengeNames{"break", "collect", "judge", "repair"};

/// An account of why a program is unbreakable. The members after `text` refute a wrong one.
struct Reason {
    std::string text;
    /// Why it is wrong. Markdown.
    std::string but{};
    /// A condition that would never hold if it were true.
    std::string never{};
    /// The level's code with a change that would do no harm if it were true; or empty.
    std::string edited_code{};

    [[nodiscard]] bool has_counter_run() const { return !never.empty() || !edited_code.empty(); }
    /// The edited code, in which `never` is an invariant.
    [[nodiscard]] std::string code_to_search(const std::string& code) const {
        return (edited_code.empty() ? code : edited_code) +
               (never.empty() ? "" : "\ninvariant(!(" + never + "));\n");
    }
};

struct Challenge {
    ChallengeType type = ChallengeType::Break;
    /// The findings that win; for a repair, those that must be gone.
    vm::FindingSet goal;
    /// The goal in the author's words; empty for a standard sentence.
    std::string text;
    std::vector<std::string> hints;
    /// Markdown, shown when this challenge is won.
    std::string why;
    /// What the Manager says of the win. Markdown.
    std::string manager;
    /// Of a judge: why it is unbreakable, for the player to choose among. The first is right.
    std::vector<Reason> reasons;
    /// Of a collect: what was printed, and the exit code, are part of an outcome.
    bool collects_outputs = false;
    /// Of a judge that used to be a break: the goal of that. Wins are still filed, and known, as
    /// that.
    std::optional<vm::FindingSet> goal_as_break;

    [[nodiscard]] ChallengeType filed_as() const {
        return goal_as_break ? ChallengeType::Break : type;
    }

    // Of a repair.
    std::string solution;
    /// Lines of the code, from 1, that must stay.
    std::vector<int> locked;
    /// The constructs that a repair may bring in; any, if not given.
    std::optional<std::vector<std::string>> allow;
    /// The variables that are the program's purpose; guessed, if not given.
    std::optional<std::vector<std::string>> work;
    std::vector<Requirement> requirements;
    std::vector<LargerSize> larger_sizes;
    /// Only the marked places may be changed; see blanks.hpp.
    bool is_fill_in = false;
    std::vector<SampleRepair> samples;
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
        Timeline,
        Par
    };

    /// What it points at. From Goal on, they are only looked at.
    Action action = Action::Goal;
    ThreadId thread{};
    std::string say;

    [[nodiscard]] bool is_look() const { return action >= Action::Goal; }
    [[nodiscard]] bool names_thread() const {
        return action <= Action::MicroStep || action == Action::Code;
    }
};
constexpr std::array<std::string_view, 10> kGuideActionNames{
    "step", "expand", "micro_step", "undo", "redo", "goal", "code", "memory", "timeline", "par"};

struct Level {
    std::string id;
    std::string title;
    std::string intro;
    std::string code;
    vm::Options machine;
    /// They happen because it is C, and the file does not say. Wins are filed as they were before
    /// that.
    bool implies_spurious_wakeups = false;
    /// With the user's own -D values and arguments.
    lang::Environment environment;
    /// What the code includes; never null in a level that was loaded.
    std::shared_ptr<const SourceFiles> included;
    /// The file beside the level that holds its code, as the level names it; else empty.
    std::string code_file;
    /// Those beside it that hold solutions and sample repairs.
    std::vector<std::filesystem::path> answer_files;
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
    /// Of a bare program: what it compiled to as it was read. Later changes are not in it.
    std::shared_ptr<const vm::Machine> as_read;

    [[nodiscard]] vm::Machine compile() const { return compile(code); }
    /// Other code, such as a repair, in the same surroundings. Throws lang::SourceError.
    [[nodiscard]] vm::Machine compile(std::string other) const {
        return {std::move(other), machine, environment};
    }
    /// Its environment for a repair, which may include just what a student's copy has.
    [[nodiscard]] lang::Environment for_students() const;
    [[nodiscard]] bool is_c() const { return environment.dialect == lang::Dialect::C; }
    /// The files besides its own that it was read from.
    [[nodiscard]] std::vector<std::filesystem::path> other_files() const;
    /// A challenge's own hints, or else the level's if it is the first challenge.
    [[nodiscard]] const std::vector<std::string>& hints_for(std::size_t challenge) const {
        return challenge == 0 && challenges[0].hints.empty() ? hints : challenges[challenge].hints;
    }
};

/// A level file, or a bare program. Its code is known to compile. It reads nothing outside `pack`;
/// nor, if it is a level file, outside its own folder. Throws InputError.
[[nodiscard]] Level parse_level(const io::TextFile& file, const ProgramSetup& setup = {},
                                std::optional<std::filesystem::path> pack = {});
[[nodiscard]] Level load_level(const std::filesystem::path& path, const ProgramSetup& setup = {});

/// Of a mistake or a warning whose span is in the whole source of the level's program, or that
/// names a header.
[[nodiscard]] io::Diagnostic locate_in_code(const Level& level, const lang::SourceError& error);

}  // namespace interleave::level
