#include <fmt/format.h>

#include <cstdint>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/words/names.hpp"

namespace interleave::cli {

Exit run_replay(const ReplayArguments& arguments) {
    const game::Replay replay =
        replay_file(load(arguments.level), arguments.trace, arguments.races);
    const game::Run& run = replay.run;
    const lang::Program& program = run.machine().program();
    const vm::Outcome values = run.machine().outcome(run.state());
    if (arguments.json) {
        io::JsonOut out = io::JsonOut::object();
        out.set("finding", replay.finding ? io::JsonOut(name_of(*replay.finding)) : io::JsonOut());
        out.set("values", level::outcome_to_json(program, values));
        out.set("steps", std::uint64_t{run.cursor()}).set("finished", run.has_outcome());
        fmt::print("{}\n", out.compact());
    } else {
        print_replay(replay);
        if (!values.empty()) fmt::print("Memory: {}\n", game::outcome_text(program, values));
        if (replay.finding) {
            fmt::print("{} ({})\n", game::finding_title(*replay.finding), name_of(*replay.finding));
        } else {
            const char* ending =
                program.uses(lang::OpCode::Exit) ? "the program ended" : "all threads finished";
            fmt::print("No finding: {}.\n", run.has_outcome() ? ending : "the run is not over");
        }
    }
    if (replay.finding) return Exit::Findings;
    return run.fault() ? Exit::LimitReached : Exit::Fine;
}

}  // namespace interleave::cli
