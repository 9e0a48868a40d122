#include "game/grading/grader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <set>
#include <thread>
#include <utility>

#include "game/course/hand_in.hpp"
#include "game/course/verify_level.hpp"
#include "game/play/trace_replay.hpp"
#include "game/words/names.hpp"
#include "io/text_file.hpp"
#include "sync/gates.hpp"

namespace interleave::game {
namespace {

using level::ChallengeType;

/// For all the traces of one challenge.
constexpr std::size_t kMostReplayWork = 20'000'000;
constexpr std::size_t kMostReasons = 40;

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

void spell_out(const io::Json& json, std::string& text) {
    text += json.kind == io::Json::Kind::Integer ? std::to_string(json.number) : json.text;
    for (const io::Json& child : json.children) spell_out(child, text);
    text += ',';
}

/// Keeps enough of the traces to tell whether another student's are the same.
void summarise_traces(const WinEvidence& evidence, GradedAnswer& answer) {
    std::string text;
    for (const io::Json& trace : evidence.traces) {
        const bool is_object = trace.kind == io::Json::Kind::Object;
        for (const io::Json* moves : {is_object ? trace.find("schedule") : &trace,
                                      is_object ? trace.find("cycle") : nullptr}) {
            if (moves == nullptr) continue;
            std::string previous;
            for (const io::Json& move : moves->children) {
                std::string spelled;
                spell_out(move, spelled);
                if (!previous.empty() && spelled != previous) ++answer.switches;
                text += spelled;
                previous = std::move(spelled);
            }
        }
    }
    if (!text.empty()) answer.traces_hash = code_fingerprint(text);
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

const Grader::Judged& Grader::judged(std::size_t column, const std::string& repair) const {
    const RepairJudge& judge = *truth(column).judge;
    std::unique_lock lock(truths_[column].repairs_mutex);
    Judged& known = truths_[column].repairs[repair];
    lock.unlock();
    std::call_once(known.once, [&] {
        // Nothing may be thrown through call_once: on some systems, the next caller then hangs.
        try {
            const RepairVerdict verdict = judge.judge(repair, stop_);
            known.passed = verdict.passed();
            known.message = unmarked(verdict.message);
        } catch (const std::exception& error) {
            known.message = fmt::format("the repair could not be judged: {}", error.what());
        }
    });
    return known;
}

std::string Grader::fault_in(std::size_t column, const WinEvidence& evidence) const {
    const level::Challenge& challenge =
        columns_[column].level->challenges[columns_[column].challenge];
    const Truth& known = truth(column);
    if (challenge.type == ChallengeType::Repair) {
        if (evidence.repair.empty()) return "there is no repair";
        const Judged& verdict = judged(column, evidence.repair);
        return verdict.passed ? "" : verdict.message;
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
        GradedAnswer& answer = grade.answers[column] = {};
        answer.is_claimed = true;
        std::string fault;
        bool is_stale = false;
        try {
            const WinEvidence evidence = WinEvidence::read(claim);
            is_stale = evidence.fingerprint != truth(column).fingerprint;
            if (truth(column).judge) {
                answer.repair = evidence.repair;
            } else {
                summarise_traces(evidence, answer);
            }
            fault = fault_in(column, evidence);
        } catch (const lang::SourceError& error) {
            fault = error.what();
        }
        answer.passed = fault.empty();
        answer.verdict =
            answer.passed && !answer.repair.empty() ? judged(column, answer.repair).message : fault;
        if (!fault.empty())
            complain(grade, found->name(),
                     (is_stale ? "made for another version of the level: " : "") + fault);
        if (fault.empty() && is_stale)
            grade.notes.push_back(
                found->name() + ": made for another version of the level, but holds for this one");
    }
}

Grade Grader::grade(const Submission& submission) const {
    Grade grade;
    grade.file = submission.file;
    grade.sender = submission.sender;
    grade.answers.resize(columns_.size());
    for (const std::string& file : submission.unread_files)
        grade.flags.push_back({Flag::Kind::UnreadFile, file});
    const auto reject = [&](std::string reason) {
        grade.status = Grade::Status::Rejected;
        grade.answers.assign(columns_.size(), {});
        grade.reasons = {std::move(reason)};
        grade.notes.clear();
        return grade;
    };
    if (!submission.fault.empty()) return reject(submission.fault);
    try {
        io::read_json(
            io::decode_text(submission.file, submission.bytes), [&](const io::Json& root) {
                io::check_format(root, kHandInFormat);
                if (root.find("progress") != nullptr)
                    root.fail(
                        "this is exported progress, not a hand-in; ask for \"Export my hand-in\"");
                grade.name = shortened(root.require("name").as_string());
                root.allow_keys({"format", "name", "pack", "levels"});
                if (const io::Json* pack = root.find("pack")) grade.pack = shortened(pack->text);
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
        return reject(shortened(diagnostic.line > 0
                                    ? fmt::format("line {}, column {}: {}", diagnostic.line,
                                                  diagnostic.column, diagnostic.message)
                                    : diagnostic.message));
    } catch (const std::exception& error) {
        // Out of memory, say. One hand-in must not take the class with it.
        return reject(shortened(error.what()));
    }
    return grade;
}

std::vector<Grade> grade_all(const Grader& grader, const std::vector<Submission>& submissions,
                             const std::stop_token& stop,
                             const std::function<void(std::size_t)>& on_progress) {
    std::vector<std::optional<Grade>> rows(submissions.size());
    std::atomic<std::size_t> next{0};
    std::atomic<std::size_t> done{0};
    const auto cores = static_cast<std::int32_t>(sync::os::usable_cores());
    sync::Latch working(cores);
    {
        std::vector<std::jthread> workers;
        workers.reserve(static_cast<std::size_t>(cores));
        for (std::int32_t i = 0; i < cores; ++i) {
            workers.emplace_back([&] {
                for (std::size_t index = next++;
                     index < submissions.size() && !stop.stop_requested(); index = next++) {
                    Grade grade = grader.grade(submissions[index]);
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

}  // namespace interleave::game
