#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

/// The subcommands, each in its own file. They throw io::InputError for bad input.
namespace interleave::cli {

enum class Exit : std::uint8_t { Fine = 0, Findings = 1, BadInput = 2, LimitReached = 3 };

/// As a C compiler and a shell would take them.
struct ProgramArguments {
    std::vector<std::string> defines;
    std::vector<std::string> include_folders;
    /// What follows `--`.
    std::optional<std::vector<std::string>> arguments;
    std::optional<std::string> input;
};

/// A level, and the machine flags that override its own. Empty strings leave the level's choice.
struct LevelArguments {
    std::string file;
    std::string memory;
    std::string cores;
    std::string scheduling;
    std::optional<bool> spurious_wakeups;
    std::optional<bool> optimise;
    bool reuses_blocks = false;
    bool outputs = false;
    ProgramArguments program;
};

struct CheckArguments {
    LevelArguments level;
    bool json = false;
    bool safety = false;
    bool first = false;
    bool quick = false;
    std::optional<bool> races;
    bool plain = false;
    std::optional<std::uint64_t> max_states;
    std::optional<std::uint64_t> max_mebibytes;
};
[[nodiscard]] Exit run_check(const CheckArguments& arguments);

struct ReplayArguments {
    LevelArguments level;
    std::string trace;
    bool json = false;
    std::optional<bool> races;
};
[[nodiscard]] Exit run_replay(const ReplayArguments& arguments);

struct NativeArguments {
    LevelArguments level;
    bool json = false;
    std::optional<std::uint64_t> trials;
    std::optional<double> seconds;
    /// A trace for the threads to follow.
    std::string schedule;
    bool compare_locks = false;
    double hold_microseconds = 0;
};
[[nodiscard]] Exit run_native(const NativeArguments& arguments);

struct VerifyArguments {
    /// Empty for the campaign.
    std::string path;
    bool json = false;
};
[[nodiscard]] Exit run_verify(const VerifyArguments& arguments);

struct JudgeArguments {
    std::string level;
    std::string repair;
    /// Counted from 1; by default, the first repair.
    std::optional<std::size_t> challenge;
    bool json = false;
};
[[nodiscard]] Exit run_judge(const JudgeArguments& arguments);

struct NewArguments {
    std::string path;
    bool pack = false;
};
[[nodiscard]] Exit run_new(const NewArguments& arguments);

struct StudentCopyArguments {
    std::string pack;
    std::string folder;
};
[[nodiscard]] Exit run_student_copy(const StudentCopyArguments& arguments);

struct ExportArguments {
    LevelArguments level;
    /// Empty for one that the prover computes.
    std::string trace;
    std::optional<bool> races;
    std::string svg;
    std::string markdown;
    std::string questions;
    std::string answers;
};
[[nodiscard]] Exit run_export(const ExportArguments& arguments);

struct HandInArguments {
    std::string pack;
    std::string name;
    std::string output;
};
[[nodiscard]] Exit run_hand_in(const HandInArguments& arguments);

struct GradeArguments {
    std::string pack;
    std::vector<std::string> files;
    std::string output;
    std::string report;
    std::string roster;
    std::string points;
    bool json = false;
};
[[nodiscard]] Exit run_grade(const GradeArguments& arguments);

struct WindowArguments {
    std::string path;
    bool present = false;
    /// Counted from 1.
    std::size_t monitor = 1;
    std::string trace;
    ProgramArguments program;
};
[[nodiscard]] Exit run_window(const WindowArguments& arguments);

}  // namespace interleave::cli
