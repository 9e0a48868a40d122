// The only file that includes CLI11: it declares the command line and starts a subcommand.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <functional>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "cli/commands.hpp"
#include "io/diagnostic.hpp"
#include "io/platform/platform.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "vm/models/table.hpp"

namespace interleave::cli {
namespace {

constexpr std::int64_t kLargestCount = 1'000'000'000'000;

/// CLI11 reads numbers as C does: 010 as 8, and "nan" as within every range.
template <typename Number>
CLI::Validator number_range(Number least, Number most) {
    const auto read = [range = CLI::Range(least, most)](std::string& text) -> std::string {
        const std::size_t first = std::min(text.find_first_not_of(" +"), text.size());
        const auto is_digit = [&](std::size_t at) { return text[at] >= '0' && text[at] <= '9'; };
        while (text[first] == '0' && is_digit(first + 1)) text.erase(first, 1);
        const bool is_no_number =
            first == text.size() || std::isnan(std::strtod(text.c_str(), nullptr));
        return is_no_number ? "'" + text + "' is not a number" : range(text);
    };
    return {read, ""};
}

CLI::Validator count_range(std::int64_t most) {
    return number_range<std::int64_t>(1, most);
}

/// CLI11 has meanings of its own for some words: "[a,b]" is a list, "{}" an empty one, "%%" a
/// separator and "++" the end of a subcommand. They are all good file names, so each is hidden
/// behind a character that no argument can hold.
std::string shielded(const std::string& word) {
    const bool is_special = word.starts_with('[') || word == "{}" || word == "%%" || word == "++";
    return is_special ? word + '\0' : word;
}

void unshield_values(CLI::App& command) {
    for (CLI::Option* option : command.get_options()) {
        option->transform([](std::string word) {
            if (word.ends_with('\0')) word.pop_back();
            return word;
        });
    }
    for (CLI::App* subcommand : command.get_subcommands({})) unshield_values(*subcommand);
}

void add_program_options(CLI::App& command, ProgramArguments& program) {
    const auto repeatable = [](CLI::Option* option) {
        option->allow_extra_args(false)->group("Program (its arguments follow --)");
    };
    repeatable(
        command.add_option("-D", program.defines, "Define a macro")->type_name("NAME=VALUE"));
    repeatable(command.add_option("-I", program.include_folders, "Look for headers here too")
                   ->type_name("FOLDER"));
    repeatable(command.add_option("--input", program.input, "What scanf and the like read")
                   ->type_name("TEXT"));
}

void add_races_flag(CLI::App* command, std::optional<bool>& races, const char* help) {
    command->add_flag_function(
        "--races,!--no-races", [&races](std::int64_t count) { races = count > 0; }, help);
}

/// Takes off what follows `--`. Before any file is named, `--` only ends the options, as it always
/// has.
std::optional<std::vector<std::string>> take_program_arguments(const CLI::App& app,
                                                               std::vector<std::string>& words) {
    const auto mark = std::find(words.begin(), words.end(), "--");
    bool has_file = false;
    for (auto word = words.begin(); word != mark; ++word) {
        const auto commands = app.get_subcommands([&](const CLI::App* command) {
            return word == words.begin() && command->get_name() == *word;
        });
        if (!commands.empty() && commands.front()->get_option_no_throw("-D") == nullptr)
            return std::nullopt;
        const bool is_value =
            word != words.begin() && lang::lists(
                                         "-D -I --input --memory --cores --scheduling --max-states "
                                         "--max-memory --trials --seconds "
                                         "--hold --schedule --svg --markdown --monitor --trace",
                                         *(word - 1));
        has_file = has_file || (commands.empty() && !word->starts_with('-') && !is_value);
    }
    if (mark == words.end() || !has_file) return std::nullopt;
    std::vector<std::string> taken(mark + 1, words.end());
    words.erase(mark, words.end());
    return taken;
}

CLI::App* add_level_command(CLI::App& app, const char* name, const char* help,
                            LevelArguments& level) {
    CLI::App* command = app.add_subcommand(name, help);
    command
        ->add_option("FILE", level.file,
                     "A level (.json), a bare program (.c or .ilv), or a built-in level's id")
        ->required();
    const auto machine = [](CLI::Option* option) { return option->group("Machine"); };
    const std::span<const std::string_view> models = vm::memory_model_names();
    machine(command->add_option("--memory", level.memory, "Memory model"))
        ->transform(CLI::IsMember(std::vector<std::string>(models.begin(), models.end()),
                                  CLI::ignore_case));
    machine(command->add_option("--cores", level.cores, "Cores"))
        ->transform(CLI::IsMember({"many", "1"}, CLI::ignore_case));
    machine(command->add_option("--scheduling", level.scheduling, "When threads may be switched"))
        ->transform(CLI::IsMember({"preemptive", "cooperative"}, CLI::ignore_case));
    machine(command->add_flag_function(
        "--spurious-wakeups,!--no-spurious-wakeups",
        [&level](std::int64_t count) { level.spurious_wakeups = count > 0; },
        "A condition's waiter may wake unasked"));
    machine(command->add_flag_function(
        "--optimise,--optimize,!--no-optimise",
        [&level](std::int64_t count) { level.optimise = count > 0; },
        "Hoist non-volatile loads out of spin loops"));
    machine(command->add_flag("--reuse-blocks", level.reuses_blocks,
                              "malloc hands freed blocks out again at once"));
    machine(command->add_flag("--outputs", level.outputs,
                              "Tell runs apart by what they print, and by their exit code"));
    add_program_options(*command, level.program);
    return command;
}

void add_json_flag(CLI::App* command, bool& json) {
    command->add_flag("--json", json, "Print JSON on standard output");
}

CLI::App* add_check(CLI::App& app, CheckArguments& arguments) {
    CLI::App* command = add_level_command(app, "check", "Try every schedule", arguments.level);
    add_json_flag(command, arguments.json);
    command->add_flag("--safety", arguments.safety, "Skip livelock and starvation");
    command->add_flag("--first", arguments.first, "Stop at the first finding");
    command->add_flag("--quick", arguments.quick,
                      "Stop after a fixed amount of work, some seconds' worth");
    add_races_flag(command, arguments.races, "Report data races too; in C, this is the default");
    command->add_flag("--plain", arguments.plain, "Visit every state, with no reduction");
    command->add_option("--max-states", arguments.max_states, "Give up after this many states")
        ->transform(count_range(kLargestCount));
    command
        ->add_option("--max-memory", arguments.max_mebibytes,
                     "Give up before the process takes this many MiB (default 1024)")
        ->transform(count_range(1'000'000'000));
    return command;
}

CLI::App* add_replay(CLI::App& app, ReplayArguments& arguments) {
    CLI::App* command = add_level_command(app, "replay", "Play a trace", arguments.level);
    command
        ->add_option("TRACE", arguments.trace,
                     "A finding from 'check --json', or a trace saved from the game")
        ->required();
    add_json_flag(command, arguments.json);
    add_races_flag(command, arguments.races, "Report a data race at its end too");
    return command;
}

CLI::App* add_native(CLI::App& app, NativeArguments& arguments) {
    CLI::App* command =
        add_level_command(app, "native", "Run on real threads, beside the model", arguments.level);
    add_json_flag(command, arguments.json);
    CLI::Option* trials =
        command->add_option("--trials", arguments.trials, "Stop after this many trials")
            ->transform(count_range(kLargestCount));
    CLI::Option* seconds =
        command->add_option("--seconds", arguments.seconds, "Stop after this long (default 2)")
            ->transform(number_range(0.001, 1e6));
    CLI::Option* locks = command
                             ->add_flag("--compare-locks", arguments.compare_locks,
                                        "Time the level over each kind of lock")
                             ->excludes(trials);
    command
        ->add_option("--hold", arguments.hold_microseconds,
                     "Hold each lock this many microseconds longer")
        ->transform(number_range(0.0, 10'000.0))
        ->needs(locks);
    command->add_option("--schedule", arguments.schedule, "Make the threads follow this trace")
        ->excludes(trials, seconds, locks);
    command->add_flag("--no-races")
        ->description("Taken as by check; real threads never report a race itself");
    return command;
}

CLI::App* add_verify(CLI::App& app, VerifyArguments& arguments) {
    CLI::App* command = app.add_subcommand("verify", "Prove that levels are sound and winnable");
    command->add_option("PATH", arguments.path,
                        "A level or a pack folder; the built-in levels by default");
    add_json_flag(command, arguments.json);
    return command;
}

CLI::App* add_judge(CLI::App& app, JudgeArguments& arguments) {
    CLI::App* command = app.add_subcommand("judge", "Judge one repair, as the game and grade do");
    command->add_option("LEVEL", arguments.level, "A level, or a built-in level's id")->required();
    command->add_option("FILE", arguments.repair, "The repaired program")->required();
    command
        ->add_option("--challenge", arguments.challenge,
                     "Which challenge, from 1; by default the first repair")
        ->transform(count_range(kLargestCount));
    add_json_flag(command, arguments.json);
    return command;
}

CLI::App* add_new(CLI::App& app, NewArguments& arguments) {
    CLI::App* command = app.add_subcommand("new", "Write a starter level or pack");
    command->add_option("PATH", arguments.path, "The level file, or the pack folder, to create")
        ->required();
    command->add_flag("--pack", arguments.pack, "Write a pack");
    return command;
}

CLI::App* add_student_copy(CLI::App& app, StudentCopyArguments& arguments) {
    CLI::App* command = app.add_subcommand("student-copy", "Copy a pack without its solutions");
    command->add_option("PACK", arguments.pack, "The pack folder")->required();
    command->add_option("FOLDER", arguments.folder, "Where the copy goes")->required();
    return command;
}

CLI::App* add_export(CLI::App& app, ExportArguments& arguments) {
    CLI::App* command = add_level_command(
        app, "export", "Write a trace as a timeline, a table or an exam question", arguments.level);
    command->add_option("TRACE", arguments.trace, "The trace; by default the prover finds one");
    add_races_flag(command, arguments.races, "Let the prover choose a data race too");
    command->add_option("--svg", arguments.svg, "Write the timeline to this file");
    command->add_option("--markdown", arguments.markdown,
                        "Write the table to this file; by default it is printed");
    command->add_option(
        "--questions", arguments.questions,
        "Write an exam's question sheet to this file: HTML, or Markdown if it ends in .md");
    command->add_option("--answers", arguments.answers, "Write its answer sheet, likewise");
    return command;
}

CLI::App* add_hand_in(CLI::App& app, HandInArguments& arguments) {
    CLI::App* command =
        app.add_subcommand("hand-in", "Write your wins as one file for your instructor");
    command->add_option("PACK", arguments.pack, "The pack folder; the built-in levels by default");
    command->add_option("--name", arguments.name, "Your name")->required();
    command->add_option("-o,--output", arguments.output, "Write to this file");
    return command;
}

CLI::App* add_grade(CLI::App& app, GradeArguments& arguments) {
    CLI::App* command = app.add_subcommand("grade", "Check hand-ins again, and write CSV");
    command
        ->add_option("PACK", arguments.pack,
                     "Your own copy of the pack, or builtin: for the campaign")
        ->required();
    command->add_option("FILE", arguments.files, "Hand-ins, or folders or zips of them")
        ->required();
    command->add_option("-o,--output", arguments.output, "Write to this file");
    command->add_option("--report", arguments.report, "Also write an HTML report to this file");
    command->add_option("--roster", arguments.roster, "A CSV of the class, with names and ids");
    command->add_option("--points", arguments.points, "A CSV of challenges and their points");
    add_json_flag(command, arguments.json);
    return command;
}

/// `interleave chekc x.ilv` should not be taken for a file named chekc.
std::string describe_mistake(const CLI::App& app, const CLI::ParseError& error,
                             const std::string& first_word) {
    std::vector<std::string_view> names;
    for (const CLI::App* command : app.get_subcommands({})) names.emplace_back(command->get_name());
    return std::string("interleave: ") + error.what() +
           "\n  help: " + lang::did_you_mean(first_word, names, "run with --help for the options") +
           "\n";
}

Exit run(const std::vector<std::string>& arguments) {
    CLI::App app(
        "Interleave: a game in which you are the scheduler. With no subcommand, it opens the "
        "window.",
        "interleave");
    app.set_version_flag("--version", "Interleave " INTERLEAVE_VERSION);
    app.footer(
        "Exit status: 0 nothing wrong, 1 findings or failed levels, 2 bad input, 3 a limit was "
        "reached with no finding.");
    app.require_subcommand(0, 1);
    // Else /path would be taken for an option on Windows.
    app.allow_windows_style_options(false);
    WindowArguments window;
    CheckArguments check;
    ReplayArguments replay;
    NativeArguments native;
    VerifyArguments verify;
    JudgeArguments judge;
    NewArguments starter;
    StudentCopyArguments student_copy;
    ExportArguments exported;
    HandInArguments hand_in;
    GradeArguments grade;
    app.add_option("PATH", window.path,
                   "A level, a program, a pack folder or a built-in level's id to open");
    app.add_flag("--present", window.present, "Start in projector mode, full screen");
    app.add_option("--monitor", window.monitor, "The monitor to present on, from 1")
        ->transform(count_range(64));
    app.add_option("--trace", window.trace, "A saved run to step through");
    add_program_options(app, window.program);
    std::vector<std::pair<const CLI::App*, std::function<Exit()>>> commands;
    // Setting up the options of all commands takes longer than a small check does.
    const auto offer = [&](auto add, auto& values, auto start) {
        if (commands.empty() || arguments.empty() ||
            commands.back().first->get_name() != arguments.front())
            commands.emplace_back(add(app, values), [start, &values] { return start(values); });
    };
    offer(add_check, check, run_check);
    offer(add_replay, replay, run_replay);
    offer(add_native, native, run_native);
    offer(add_verify, verify, run_verify);
    offer(add_judge, judge, run_judge);
    offer(add_new, starter, run_new);
    offer(add_student_copy, student_copy, run_student_copy);
    offer(add_export, exported, run_export);
    offer(add_hand_in, hand_in, run_hand_in);
    offer(add_grade, grade, run_grade);
    unshield_values(app);
    std::vector<std::string> words = arguments;
    const std::optional<std::vector<std::string>> for_program = take_program_arguments(app, words);
    for (ProgramArguments* program : {&window.program, &check.level.program, &replay.level.program,
                                      &native.level.program, &exported.level.program})
        program->arguments = for_program;
    std::reverse(words.begin(), words.end());
    std::transform(words.begin(), words.end(), words.begin(), shielded);
    try {
        app.parse(std::move(words));
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() == 0) return static_cast<Exit>(app.exit(error));
        std::fputs(describe_mistake(app, error, arguments.empty() ? "" : arguments.front()).c_str(),
                   stderr);
        return Exit::BadInput;
    }
    for (const auto& [command, start] : commands) {
        if (command->parsed()) return start();
    }
    return run_window(window);
}

}  // namespace
}  // namespace interleave::cli

int main(int argc, char** argv) {
    using interleave::cli::Exit;
    Exit status = Exit::BadInput;
    try {
        status = interleave::cli::run(interleave::io::platform::start_program(argc, argv));
        if (std::fflush(stdout) != 0)
            throw std::system_error(errno, std::generic_category(), "cannot write the output");
    } catch (const interleave::io::InputError& error) {
        std::fputs(error.what(), stderr);
    } catch (const std::bad_alloc&) {
        std::fputs("interleave: out of memory; set a lower --max-memory\n", stderr);
        status = Exit::LimitReached;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "interleave: %s\n", error.what());
        status = Exit::BadInput;
    }
    return static_cast<int>(status);
}
