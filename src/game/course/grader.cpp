#include "game/course/grader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <set>
#include <system_error>
#include <thread>
#include <utility>

#include "game/course/hand_in.hpp"
#include "game/course/verify_level.hpp"
#include "game/play/trace_replay.hpp"
#include "game/words/names.hpp"
#include "io/csv.hpp"
#include "io/text_file.hpp"
#include "sync/gates.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;
using level::ChallengeType;

/// For all the traces of one challenge.
constexpr std::size_t kMostReplayWork = 20'000'000;
constexpr std::size_t kLongestText = 200;
constexpr std::size_t kMostReasons = 40;

std::string shortened(std::string text) {
    if (text.size() <= kLongestText) return text;
    std::size_t end = kLongestText;
    while (end > 0 && lang::is_utf8_continuation(text[end])) --end;
    return text.substr(0, end) + "...";
}

void complain(Grade& grade, const std::string& subject, const std::string& reason) {
    grade.status = Grade::Status::Partial;
    if (grade.reasons.size() < kMostReasons)
        grade.reasons.push_back(shortened(subject) + ": " + shortened(reason));
}

Replay replay_trace(const vm::Machine& machine, const WinEvidence& evidence, std::size_t index,
                    vm::FindingSet goal) {
    return replay(machine, level::read_trace(evidence.traces[index], machine.program()), goal,
                  kMostReplayWork / evidence.traces.size());
}

}  // namespace

Grader::Grader(const level::Pack& pack, std::stop_token stop) : stop_(std::move(stop)) {
    for (const level::PackEntry* entry : pack.entries()) {
        if (entry->error) throw io::InputError(*entry->error);
        for (std::size_t i = 0; i < entry->level->challenges.size(); ++i)
            columns_.push_back({entry->level, i, challenge_key(*entry->level, i)});
    }
    truths_ = std::vector<Truth>(columns_.size());
}

const Grader::Truth& Grader::truth(std::size_t column) const {
    Truth& truth = truths_[column];
    std::call_once(truth.once, [&] {
        const level::Level& level = *columns_[column].level;
        const level::Challenge& challenge = level.challenges[columns_[column].challenge];
        truth.machine = level.compile();
        truth.fingerprint = fingerprint_of(level, columns_[column].challenge);
        prover::Limits limits;
        limits.stop = stop_;
        if (challenge.type == ChallengeType::Repair) {
            truth.judge.emplace(level, challenge, stop_);
        } else if (challenge.type != ChallengeType::Break) {
            truth.report = prover::check(*truth.machine, request_for(challenge, limits));
        }
    });
    return truth;
}

std::string Grader::fault_in(std::size_t column, const WinEvidence& evidence) const {
    const level::Challenge& challenge =
        columns_[column].level->challenges[columns_[column].challenge];
    const Truth& known = truth(column);
    if (challenge.type == ChallengeType::Repair) {
        if (evidence.repair.empty()) return "there is no repair";
        const RepairVerdict verdict = known.judge->judge(evidence.repair, stop_);
        return verdict.passed() ? "" : unmarked(verdict.message);
    }
    const char* undecided = "the prover cannot decide this level; run verify on it";
    if (challenge.type == ChallengeType::Judge && evidence.declared_unbreakable) {
        if (!(known.report.kinds() & challenge.goal).empty())
            return "declared unbreakable, but it can be broken";
        return known.report.complete() ? "" : undecided;
    }
    if (challenge.type == ChallengeType::Collect) {
        std::set<vm::Outcome> shown;
        for (std::size_t i = 0; i < evidence.traces.size(); ++i) {
            const Replay played = replay_trace(*known.machine, evidence, i, {});
            if (played.run.has_outcome()) shown.insert(known.machine->outcome(played.run.state()));
        }
        if (!known.report.complete()) return undecided;
        return shown.size() == known.report.outcomes.size()
                   ? ""
                   : fmt::format("the traces show {} of {} outcomes", shown.size(),
                                 known.report.outcomes.size());
    }
    if (evidence.traces.empty()) return "there is no trace";
    const std::optional<vm::FindingKind> finding =
        replay_trace(*known.machine, evidence, 0, challenge.goal).finding;
    return finding && challenge.goal.contains(*finding) ? "" : "the trace does not reach the goal";
}

void Grader::grade_level(const io::Json& level, Grade& grade) const {
    for (const io::Json& claim : level.as_object()) {
        const auto found =
            std::find_if(columns_.begin(), columns_.end(), [&](const GradeColumn& each) {
                return each.level->id == level.key && each.key == claim.key;
            });
        if (found == columns_.end()) {
            complain(grade, level.key + "/" + claim.key, "not in this pack");
            continue;
        }
        const auto column = static_cast<std::size_t>(found - columns_.begin());
        std::string fault;
        bool is_stale = false;
        try {
            const WinEvidence evidence = WinEvidence::read(claim);
            is_stale = evidence.fingerprint != truth(column).fingerprint;
            fault = fault_in(column, evidence);
        } catch (const lang::SourceError& error) {
            fault = error.what();
        }
        grade.passed[column] = fault.empty();
        if (!fault.empty())
            complain(grade, found->name(),
                     (is_stale ? "made for another version of the level: " : "") + fault);
        if (fault.empty() && is_stale)
            grade.reasons.push_back(
                found->name() + ": made for another version of the level, but holds for this one");
    }
}

Grade Grader::grade(const fs::path& file) const {
    Grade grade{io::to_utf8(file), {}, Grade::Status::Ok, std::vector<bool>(columns_.size()), {}};
    const auto reject = [&](std::string reason) {
        return Grade{grade.file,
                     grade.name,
                     Grade::Status::Rejected,
                     std::vector<bool>(columns_.size()),
                     {shortened(std::move(reason))}};
    };
    std::error_code ignored;
    if (fs::is_other(file, ignored))
        return reject("this is not an ordinary file, and reading it might never end");
    try {
        io::read_json(io::read_text_file(file), [&](const io::Json& root) {
            io::check_format(root, kHandInFormat);
            grade.name = shortened(root.require("name").as_string());
            root.allow_keys({"format", "name", "pack", "levels"});
            for (const io::Json& level : root.require("levels").as_object()) {
                if (level.kind == io::Json::Kind::Object) {
                    grade_level(level, grade);
                } else {
                    complain(grade, level.key, "this is not an object");
                }
            }
        });
    } catch (const io::InputError& error) {
        const io::Diagnostic& diagnostic = error.diagnostic();
        return reject(diagnostic.line > 0 ? fmt::format("line {}, column {}: {}", diagnostic.line,
                                                        diagnostic.column, diagnostic.message)
                                          : diagnostic.message);
    } catch (const std::exception& error) {
        // Out of memory, say. One hand-in must not take the class with it.
        return reject(error.what());
    }
    return grade;
}

std::vector<Grade> grade_all(const Grader& grader, const std::vector<fs::path>& files,
                             const std::stop_token& stop,
                             const std::function<void(std::size_t)>& on_progress) {
    std::vector<std::optional<Grade>> rows(files.size());
    std::atomic<std::size_t> next{0};
    std::atomic<std::size_t> done{0};
    const auto cores = static_cast<std::int32_t>(sync::os::usable_cores());
    sync::Latch working(cores);
    {
        std::vector<std::jthread> workers;
        workers.reserve(static_cast<std::size_t>(cores));
        for (std::int32_t i = 0; i < cores; ++i) {
            workers.emplace_back([&] {
                for (std::size_t index = next++; index < files.size() && !stop.stop_requested();
                     index = next++) {
                    Grade grade = grader.grade(files[index]);
                    // A proof that was cut short says nothing about the student.
                    if (!stop.stop_requested()) rows[index] = std::move(grade);
                    ++done;
                }
                working.count_down();
            });
        }
        while (!working.wait(std::chrono::milliseconds(100))) on_progress(done);
    }
    std::vector<Grade> grades;
    for (std::optional<Grade>& row : rows) {
        if (row) grades.push_back(std::move(*row));
    }
    return grades;
}

std::string grades_to_csv(const std::vector<GradeColumn>& columns,
                          const std::vector<Grade>& grades) {
    std::string csv = "\uFEFFfile,name,status,passed,total";
    for (const GradeColumn& column : columns) csv += "," + io::csv_cell(column.name());
    csv += ",reason\r\n";
    for (const Grade& grade : grades) {
        csv +=
            fmt::format("{},{},{},{},{}", io::csv_cell(grade.file), io::csv_cell(grade.name),
                        kGradeStatusNames[index_of(grade.status)],
                        std::count(grade.passed.begin(), grade.passed.end(), true), columns.size());
        for (const bool passed : grade.passed) csv += passed ? ",1" : ",0";
        csv += "," + io::csv_cell(fmt::format("{}", fmt::join(grade.reasons, " | "))) + "\r\n";
    }
    return csv;
}

}  // namespace interleave::game
