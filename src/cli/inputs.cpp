#include "cli/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <system_error>

#include "io/text_file.hpp"
#include "level/level_writer.hpp"

namespace interleave::cli {

level::ProgramSetup setup_from(const ProgramArguments& program) {
    level::ProgramSetup setup{program.defines, {}, program.arguments, program.input};
    // As if it had been typed, and Enter pressed.
    if (setup.input && !setup.input->empty() && !setup.input->ends_with('\n')) *setup.input += '\n';
    for (const std::string& folder : program.include_folders)
        setup.include_folders.push_back(io::path_from(folder));
    return setup;
}

level::Level load(const LevelArguments& arguments) {
    level::Level level =
        level::load_level_or_builtin(arguments.file, setup_from(arguments.program));
    for (const io::Diagnostic& note : level.notes) fmt::print(stderr, "{}", note.format());
    vm::Options& options = level.machine;
    for (std::size_t i = 0; i < vm::kMemoryModelCount; ++i) {
        if (arguments.memory == vm::memory_model_names()[i])
            options.memory = id_at<vm::MemoryModel>(i);
    }
    if (!arguments.cores.empty()) options.one_core = arguments.cores == "1";
    if (!arguments.scheduling.empty()) options.cooperative = arguments.scheduling == "cooperative";
    options.spurious_wakeups = arguments.spurious_wakeups.value_or(options.spurious_wakeups);
    options.optimise = arguments.optimise.value_or(options.optimise);
    options.reuses_blocks = options.reuses_blocks || arguments.reuses_blocks;
    options.keeps_output = options.keeps_output || arguments.outputs;
    return level;
}

vm::Machine machine_of(const level::Level& level) {
    return level.as_read && level.as_read->options() == level.machine ? *level.as_read
                                                                      : level.compile();
}

level::Pack load_pack_or_campaign(const std::string& path) {
    return path.empty() || path == level::kBuiltinPrefix ? level::campaign()
                                                         : level::load_pack(io::path_from(path));
}

void write_output(const std::string& file, std::string_view text) {
    if (!file.empty() && file != "-") return io::write_file(io::path_from(file), text);
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
        throw std::system_error(errno, std::generic_category(), "cannot write the output");
}

void print_written(const std::vector<std::filesystem::path>& files) {
    for (const std::filesystem::path& file : files) fmt::print("Wrote {}\n", io::to_utf8(file));
}

bool asks_for_races(const level::Level& level, const vm::Machine& machine) {
    return machine.program().strictness.forbids_races ||
           std::any_of(level.challenges.begin(), level.challenges.end(),
                       [](const level::Challenge& challenge) {
                           return challenge.goal.contains(vm::FindingKind::DataRace);
                       });
}

game::Replay replay_file(const level::Level& level, const std::string& trace_file,
                         std::optional<bool> races) {
    const vm::Machine machine = machine_of(level);
    return io::read_json(io::read_text_file(io::path_from(trace_file)), [&](const io::Json& json) {
        const level::Trace trace = level::read_trace(json, machine.program());
        // The claim only picks among the findings that really hold at the end.
        if (trace.claimed) return game::replay(machine, trace, {*trace.claimed});
        vm::FindingSet wanted = vm::FindingSet::standard();
        if (races.value_or(asks_for_races(level, machine))) wanted.add(vm::FindingKind::DataRace);
        return game::replay(machine, trace, wanted);
    });
}

}  // namespace interleave::cli
