#include "game/course/verify_level.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::cli {
namespace {

using io::JsonOut;

JsonOut sentences_to_json(const std::vector<std::string>& sentences) {
    JsonOut out = JsonOut::array();
    for (const std::string& sentence : sentences) out.add(game::unmarked(sentence));
    return out;
}

JsonOut to_json(const std::string& id, const level::PackEntry& entry,
                const game::Verification& verification) {
    JsonOut challenges = JsonOut::array();
    for (std::size_t i = 0; entry.level && i < entry.level->challenges.size(); ++i) {
        challenges.add(level::kChallengeNames[index_of(entry.level->challenges[i].type)]);
    }
    JsonOut out = JsonOut::object();
    out.set("id", id).set("ok", verification.ok()).set("challenges", std::move(challenges));
    out.set("problems", sentences_to_json(verification.problems))
        .set("warnings", sentences_to_json(verification.warnings));
    JsonOut schedules = JsonOut::array();
    for (const game::RepairVerdict::Evidence& failing : verification.failing_runs) {
        JsonOut run = JsonOut::object();
        schedules.add(std::move(level::set_trace(run, failing.machine, failing.run)));
    }
    if (!verification.failing_runs.empty()) out.set("failing_runs", std::move(schedules));
    return out;
}

void print(const std::string& id, const game::Verification& verification) {
    fmt::print("{:<6} {}\n", verification.ok() ? "ok" : "FAILED", io::printable(id));
    for (const std::string& fact : verification.facts) print_sentence(fact, "         ");
    for (const std::string& warning : verification.warnings)
        print_sentence("warning: " + warning, "         ");
    for (const std::string& problem : verification.problems)
        print_sentence("error: " + problem, "         ");
    for (const game::RepairVerdict::Evidence& failing : verification.failing_runs)
        print_replay(game::replay(failing.machine, failing.run));
}

}  // namespace

Exit run_verify(const VerifyArguments& arguments) {
    const level::Pack pack = load_pack_or_campaign(arguments.path);
    const Interrupt interrupt;
    prover::Limits limits;
    limits.stop = interrupt.token();
    JsonOut levels = JsonOut::array();
    std::size_t checked = 0;
    std::size_t failed = 0;
    for (const level::PackEntry* entry : pack.entries()) {
        game::Verification verification;
        if (entry->level) {
            verification = game::verify_level(*entry->level, limits);
        } else {
            verification.problems.push_back(entry->error->brief());
            fmt::print(stderr, "{}", entry->error->format());
        }
        if (limits.stop.stop_requested()) break;
        ++checked;
        failed += verification.ok() ? 0 : 1;
        const std::string& id = entry->level ? entry->level->id : entry->reference;
        levels.add(to_json(id, *entry, verification));
        if (!arguments.json) print(id, verification);
    }
    const bool complete = checked == pack.entries().size();
    const std::vector<std::string> unlisted = level::unlisted_levels(pack);
    if (arguments.json) {
        JsonOut out = JsonOut::object();
        out.set("levels", std::move(levels))
            .set("complete", complete)
            .set("unlisted", JsonOut::array_of(unlisted));
        fmt::print("{}\n", out.compact());
    } else {
        for (const std::string& name : unlisted)
            fmt::print("warning: {} is in the folder, but the pack does not list it.\n",
                       io::printable(name));
        fmt::print("{} checked, {} failed{}.\n", lang::counted(checked, "level"), failed,
                   complete ? "" : "; stopped before the rest");
    }
    if (failed > 0) return Exit::Findings;
    return complete ? Exit::Fine : Exit::LimitReached;
}

}  // namespace interleave::cli
