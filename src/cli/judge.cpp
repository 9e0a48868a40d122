#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/repair/repair_judge.hpp"
#include "game/words/names.hpp"
#include "io/text_file.hpp"
#include "level/code_file.hpp"

namespace interleave::cli {
namespace {

using io::JsonOut;
using Kind = game::RepairVerdict::Kind;

constexpr auto kVerdictNames = std::to_array<std::string_view>(
    {"passed", "does_not_compile", "breaks_rule", "still_fails", "undecided"});

const level::Challenge& repair_in(const level::Level& level, const JudgeArguments& arguments) {
    for (std::size_t i = 0; i < level.challenges.size(); ++i) {
        if (level.challenges[i].type == level::ChallengeType::Repair &&
            arguments.challenge.value_or(i + 1) == i + 1)
            return level.challenges[i];
    }
    throw io::InputError(arguments.level,
                         arguments.challenge
                             ? fmt::format("challenge {} is no repair", *arguments.challenge)
                             : "this level has no repair",
                         "'interleave verify' lists its challenges");
}

void print_verdict_json(const game::RepairVerdict& verdict, const lang::Source& code) {
    JsonOut checklist = JsonOut::array();
    for (const game::ChecklistItem& item : verdict.checklist)
        checklist.add(std::move(JsonOut::object()
                                    .set("text", game::unmarked(item.text))
                                    .set("holds", item.holds ? JsonOut(*item.holds) : JsonOut())));
    JsonOut out = JsonOut::object();
    out.set("passed", verdict.passed())
        .set("verdict", kVerdictNames[index_of(verdict.kind)])
        .set("message", game::unmarked(verdict.message));
    out.set("line", verdict.place && verdict.place->begin <= code.text().size()
                        ? JsonOut(code.line_of(verdict.place->begin))
                        : JsonOut());
    out.set("checklist", std::move(checklist));
    if (verdict.evidence) {
        const vm::Machine& machine = verdict.evidence->machine;
        level::set_trace(out.set("code", machine.program().source.main_text()), machine,
                         verdict.evidence->run);
    }
    fmt::print("{}\n", out.compact());
}

void print_verdict(const game::RepairVerdict& verdict) {
    for (const game::ChecklistItem& item : verdict.checklist)
        print_sentence(std::string(item.holds ? (*item.holds ? "[ok] " : "[NO] ") : "[  ] ") +
                       item.text);
    fmt::print("\n");
    if (verdict.evidence)
        print_replay(game::replay(verdict.evidence->machine, verdict.evidence->run));
    print_sentence((verdict.passed() ? "Passed. " : "Not passed. ") + verdict.message);
}

}  // namespace

Exit run_judge(const JudgeArguments& arguments) {
    level::Level level = level::load_level_or_builtin(arguments.level);
    level.environment = level.for_students();
    const level::Challenge& challenge = repair_in(level, arguments);
    const io::TextFile file = io::read_text_file(io::path_from(arguments.repair));
    const vm::Machine repair = level::compile_file(file, level);
    const Interrupt interrupt;
    const game::RepairVerdict verdict =
        game::RepairJudge(level, challenge, interrupt.token())
            .judge_compiled(repair, game::repair_limits(interrupt.token()));
    arguments.json ? print_verdict_json(verdict, file.source) : print_verdict(verdict);
    if (verdict.kind == Kind::Undecided) return Exit::LimitReached;
    return verdict.passed() ? Exit::Fine : Exit::Findings;
}

}  // namespace interleave::cli
