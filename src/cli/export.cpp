#include <optional>
#include <string>
#include <utility>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/export/exam_sheet.hpp"
#include "game/export/exam_table.hpp"
#include "game/export/trace_export.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "io/text_file.hpp"

namespace interleave::cli {
namespace {

/// The prover's way to the level's goal; or, if it has none, to any finding.
game::Replay computed_run(const level::Level& level, std::optional<bool> races,
                          bool is_for_an_exam) {
    const vm::Machine machine = machine_of(level);
    const Interrupt interrupt;
    prover::Request request;
    request.races = races.value_or(asks_for_races(level, machine));
    request.limits.stop = interrupt.token();
    const prover::Report report = prover::check(machine, request);
    for (const prover::Finding& finding : report.findings) {
        if (!level.challenges.empty() && level.challenges.front().goal.contains(finding.kind))
            return game::replay(machine, finding);
    }
    if (!report.findings.empty()) return game::replay(machine, report.findings.front());
    if (is_for_an_exam && !interrupt.token().stop_requested())
        return game::replay(machine, {{}, game::run_for_an_exam(machine).schedule(), {}});
    throw io::InputError(
        level.origin,
        report.complete()
            ? "no schedule fails" + game::proviso_of(report) + ", so there is no trace to compute"
            : game::unmarked(game::explain_incomplete(machine, report)),
        "name a trace saved from the game");
}

}  // namespace

Exit run_export(const ExportArguments& arguments) {
    const level::Level level = load(arguments.level);
    const bool is_for_an_exam = !arguments.questions.empty() || !arguments.answers.empty();
    const game::Replay replay = arguments.trace.empty()
                                    ? computed_run(level, arguments.races, is_for_an_exam)
                                    : replay_file(level, arguments.trace);
    const auto write = [&](game::ExportFormat format, const std::string& file) {
        write_output(file,
                     game::export_trace(format, level, replay.run, replay.loop, replay.finding));
    };
    if (!arguments.svg.empty()) write(game::ExportFormat::Svg, arguments.svg);
    for (const auto& [file, sheet] : {std::pair{arguments.questions, &game::ExamSheets::questions},
                                      {arguments.answers, &game::ExamSheets::answers}}) {
        if (!file.empty())
            write_output(file, game::exam_sheets(game::sheet_format_of(io::path_from(file)), level,
                                                 replay.run, replay.loop, replay.finding).*
                                   sheet);
    }
    if (!arguments.markdown.empty() || (arguments.svg.empty() && !is_for_an_exam))
        write(game::ExportFormat::Markdown, arguments.markdown);
    return Exit::Fine;
}

}  // namespace interleave::cli
