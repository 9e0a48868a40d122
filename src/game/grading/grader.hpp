#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "game/course/win_evidence.hpp"
#include "game/grading/grade.hpp"
#include "game/grading/submissions.hpp"
#include "game/repair/repair_judge.hpp"
#include "level/pack.hpp"

namespace interleave::game {

/// Checks hand-ins against the instructor's own levels, believing nothing that they say.
/// Any number of threads may call `grade` at once.
class Grader {
public:
    /// Throws io::InputError if a level is broken: everyone would lose its marks in silence.
    explicit Grader(const level::Pack& pack, std::stop_token stop = {});

    [[nodiscard]] const std::vector<GradeColumn>& columns() const { return columns_; }
    [[nodiscard]] Grade grade(const Submission& submission) const;

private:
    /// The verdict on one text, which many students may have handed in.
    struct Judged {
        std::once_flag once;
        bool passed = false;
        std::string message;
    };

    /// What is worked out once per challenge, by whichever thread first needs it.
    struct Truth {
        std::once_flag once;
        std::optional<vm::Machine> machine;
        std::string fingerprint;
        prover::Report report;
        std::optional<RepairJudge> judge;
        std::mutex repairs_mutex;
        std::map<std::string, Judged> repairs;
    };

    [[nodiscard]] const Truth& truth(std::size_t column) const;
    [[nodiscard]] const Judged& judged(std::size_t column, const std::string& repair) const;
    /// Empty if the evidence holds up.
    [[nodiscard]] std::string fault_in(std::size_t column, const WinEvidence& evidence) const;
    void grade_level(const io::Json& level, Grade& grade) const;

    std::vector<GradeColumn> columns_;
    std::stop_token stop_;
    mutable std::vector<Truth> truths_;
};

/// Grades on every core. Gives a row for each, in order; fewer if stopped.
[[nodiscard]] std::vector<Grade> grade_all(
    const Grader& grader, const std::vector<Submission>& submissions, const std::stop_token& stop,
    const std::function<void(std::size_t done)>& on_progress);

}  // namespace interleave::game
