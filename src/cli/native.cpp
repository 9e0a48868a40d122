#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "native/comparison.hpp"
#include "native/follow.hpp"
#include "native/lock_lab.hpp"

namespace interleave::cli {
namespace {

using io::JsonOut;
using native::ComparisonRow;

void print_notes(const std::vector<std::string>& notes) {
    for (const std::string& note : notes) print_sentence("Note: " + note);
}

JsonOut model_name(const ComparisonRow& row) {
    return row.explained_by ? JsonOut(rules_of(*row.explained_by).words().name) : JsonOut();
}

void print_trials_json(const vm::Machine& machine, const native::Plan& plan,
                       const native::Tally& tally, const native::ModelVerdicts& verdicts) {
    JsonOut outcomes = JsonOut::array();
    JsonOut findings = JsonOut::object();
    JsonOut explanations = JsonOut::object();
    JsonOut unseen = JsonOut::array();
    for (const ComparisonRow& row : native::compare(tally, verdicts)) {
        if (row.finding && row.count > 0) {
            findings.set(name_of(*row.finding), row.count);
            explanations.set(name_of(*row.finding), model_name(row));
            continue;
        }
        JsonOut entry = JsonOut::object();
        if (row.finding) entry.set("finding", name_of(*row.finding));
        if (!row.finding)
            entry.set("values", level::outcome_to_json(machine.program(), row.outcome));
        if (const auto output =
                row.finding ? std::nullopt : vm::output_of(machine.program(), row.outcome))
            entry.set("output", output->text).set("exit_code", output->exit_code);
        entry.set("count", row.count).set("explained_by", model_name(row));
        (row.count > 0 ? outcomes : unseen).add(std::move(entry));
    }
    JsonOut threads = JsonOut::array();
    for (std::size_t i = 0; i < tally.threads.size(); ++i) {
        if (!tally.existing.contains(id_at<ThreadId>(i))) continue;
        JsonOut entry = JsonOut::object();
        entry.set("name", machine.program().threads[i].name)
            .set("entries", tally.threads[i].entries);
        threads.add(
            std::move(entry.set("longest_wait_seconds", tally.threads[i].longest_wait.count())));
    }
    bool model_complete = verdicts.reports.front().has_value();
    for (const auto& report : verdicts.reports)
        model_complete = model_complete && (!report || report->complete());
    JsonOut out = JsonOut::object();
    out.set("trials", tally.trials)
        .set("seconds", tally.elapsed.count())
        .set("outcomes", std::move(outcomes));
    out.set("findings", std::move(findings))
        .set("findings_explained_by", std::move(explanations))
        .set("not_seen", std::move(unseen));
    out.set("model_complete", model_complete)
        .set("other_outcomes", tally.other_outcomes)
        .set("unfinished", tally.unfinished)
        .set("past_limit", tally.past_limit);
    if (verdicts.reports.front() && verdicts.reports.front()->samples_chance)
        out.set("samples_rand", true);
    if (const auto limit = verdicts.buffer_limit()) out.set("buffer_limit", std::uint64_t{*limit});
    out.set("threads", std::move(threads)).set("notes", JsonOut::array_of(plan.notes));
    fmt::print("{}\n", out.compact());
}

void print_trials(const vm::Machine& machine, const native::Plan& plan, const native::Tally& tally,
                  const native::ModelVerdicts& verdicts) {
    constexpr std::uint64_t kBarWidth = 20;
    fmt::print("{} in {} on real threads\n", lang::counted(tally.trials, "trial"),
               lang::duration_text(tally.elapsed.count()));
    std::vector<std::vector<std::string>> rows{{"result", "trials", "share", "", "the model says"}};
    const auto add = [&](std::string label, std::uint64_t count, std::string verdict) {
        const std::uint64_t bar =
            count == 0 ? 0 : (count * kBarWidth + tally.trials - 1) / tally.trials;
        rows.push_back({std::move(label), lang::grouped(count),
                        lang::percent_text(count, tally.trials), std::string(bar, '#'),
                        std::move(verdict)});
    };
    constexpr std::size_t kMostRows = 40;
    std::uint64_t other_outcomes = tally.other_outcomes;
    for (const ComparisonRow& row : native::compare(tally, verdicts)) {
        if (rows.size() > kMostRows && row.count > 0) {
            other_outcomes += row.count;
            continue;
        }
        add(row.finding ? std::string(game::finding_title(*row.finding))
                        : game::outcome_text(machine.program(), row.outcome),
            row.count, native::verdict_text(row, tally, verdicts));
    }
    if (other_outcomes > 0) add("other outcomes", other_outcomes, "");
    if (tally.past_limit > 0) add("past a limit of the machine", tally.past_limit, "");
    if (tally.unfinished > tally.past_limit)
        add("still running when stopped", tally.unfinished - tally.past_limit, "");
    print_table(rows);
    rows = {{"thread", "entries", "longest wait"}};
    for (std::size_t i = 0; i < tally.threads.size(); ++i) {
        if (plan.has_lifetimes && tally.threads[i].entries == 0) continue;
        rows.push_back({machine.program().threads[i].name, lang::grouped(tally.threads[i].entries),
                        lang::duration_text(tally.threads[i].longest_wait.count())});
    }
    if (rows.size() > 1) print_table(rows);
    print_notes(plan.notes);
}

Exit run_trials(const NativeArguments& arguments, const vm::Machine& machine,
                const native::Plan& plan) {
    ProgressLine progress;
    const Interrupt interrupt;
    native::TrialRequest request;
    request.trials = arguments.trials;
    if (arguments.seconds) request.budget = native::Seconds(*arguments.seconds);
    request.stop = interrupt.token();
    request.on_progress = [&](const native::Tally& so_far) {
        progress.show(lang::counted(so_far.trials, "trial") + " (Ctrl+C stops)");
    };
    const native::Tally tally = native::run_trials(machine, plan, request);

    native::ModelVerdicts verdicts;
    native::prove_models(machine, tally, native::comparison_limits(interrupt.token()), verdicts);
    progress.clear();
    (arguments.json ? print_trials_json : print_trials)(machine, plan, tally, verdicts);
    if (!tally.findings.empty()) return Exit::Findings;
    const std::uint64_t cut_short = plan.endless ? tally.past_limit : tally.unfinished;
    return cut_short == tally.trials ? Exit::LimitReached : Exit::Fine;
}

Exit follow(const NativeArguments& arguments, const level::Level& level) {
    const game::Replay replay = replay_file(level, arguments.schedule, false);
    const vm::Machine& machine = replay.run.machine();
    const native::Followed followed = native::follow_schedule(machine, replay.run.schedule());
    // A cycle or a race is a fact about the states passed, and real threads were seen to pass them.
    const auto finding = followed.matches_model ? replay.finding : followed.finding;
    if (arguments.json) {
        JsonOut out = JsonOut::object();
        out.set("finding", finding ? JsonOut(name_of(*finding)) : JsonOut())
            .set("values", level::outcome_to_json(machine.program(), followed.values));
        out.set("steps", std::uint64_t{followed.steps})
            .set("matches_model", followed.matches_model)
            .set("notes", JsonOut::array_of(followed.notes));
        fmt::print("{}\n", out.compact());
    } else {
        fmt::print("Real threads took {} and {} the model.\n",
                   lang::counted(followed.steps, "step"),
                   followed.matches_model ? "agreed with" : "parted from");
        if (!followed.values.empty())
            fmt::print("Memory: {}\n", game::outcome_text(machine.program(), followed.values));
        fmt::print("{}\n", finding ? game::finding_title(*finding) : "No finding");
        print_notes(followed.notes);
    }
    return finding || !followed.matches_model ? Exit::Findings : Exit::Fine;
}

Exit compare_locks(const NativeArguments& arguments, const vm::Machine& machine,
                   const native::Plan& plan) {
    if (!plan.has_locks)
        throw io::InputError(arguments.level.file,
                             "the level takes no mutex or spinlock, so there is no lock to swap");
    const Interrupt interrupt;
    const native::Seconds each(arguments.seconds.value_or(native::kDefaultBudget.count()) /
                               native::kLocks.size());
    const std::chrono::nanoseconds hold(
        static_cast<std::int64_t>(arguments.hold_microseconds * 1000));
    std::vector<std::vector<std::string>> rows{
        {"lock", "", "locks a second", "cores busy", "fairness", "longest wait", "restarts"}};
    JsonOut locks = JsonOut::array();
    for (const native::LockInfo& lock : native::kLocks) {
        const native::LockMeasurement measured =
            native::measure_lock(machine, plan, lock, each, hold, interrupt.token());
        if (interrupt.token().stop_requested()) break;
        rows.push_back(
            {std::string(lock.name), std::string(lock.traits),
             lang::grouped(static_cast<std::uint64_t>(measured.acquisitions_per_second)),
             fmt::format("{:.2f}", measured.cores_busy), fmt::format("{:.2f}", measured.fairness),
             lang::duration_text(measured.longest_wait.count()), lang::grouped(measured.restarts)});
        JsonOut entry = JsonOut::object();
        entry.set("lock", lock.id)
            .set("acquisitions_per_second", measured.acquisitions_per_second)
            .set("cores_busy", measured.cores_busy);
        entry.set("fairness", measured.fairness)
            .set("longest_wait_seconds", measured.longest_wait.count())
            .set("restarts", measured.restarts);
        locks.add(std::move(entry));
    }
    if (arguments.json) {
        fmt::print("{}\n", JsonOut::object().set("locks", std::move(locks)).compact());
    } else {
        print_table(rows);
    }
    return Exit::Fine;
}

}  // namespace

Exit run_native(const NativeArguments& arguments) {
    const level::Level level = load(arguments.level);
    if (!arguments.schedule.empty()) return follow(arguments, level);
    const vm::Machine machine = machine_of(level);
    const native::Plan plan(machine);
    if (plan.refusal) {
        throw io::InputError(arguments.level.file,
                             "this cannot run freely on real threads. " + *plan.refusal,
                             "real threads can still follow one trace of it: use --schedule");
    }
    return arguments.compare_locks ? compare_locks(arguments, machine, plan)
                                   : run_trials(arguments, machine, plan);
}

}  // namespace interleave::cli
