#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "game/course/win_evidence.hpp"
#include "game/repair/repair_judge.hpp"
#include "level/pack.hpp"

namespace interleave::game {

/// One challenge of one level of the pack.
struct GradeColumn {
    std::shared_ptr<const level::Level> level;
    std::size_t challenge = 0;
    std::string key;

    [[nodiscard]] std::string name() const { return level->id + "/" + key; }
};

struct Grade {
    enum class Status : std::uint8_t {
        Ok,
        /// Something that it claims did not hold up; the rest counts.
        Partial,
        /// The file could not be graded at all.
        Rejected,
    };

    std::string file;
    std::string name;
    Status status = Status::Ok;
    /// One for each column.
    std::vector<bool> passed;
    std::vector<std::string> reasons;
};
constexpr std::array<std::string_view, 3> kGradeStatusNames{"ok", "partial", "rejected"};

/// Checks hand-ins against the instructor's own levels, believing nothing that they say.
/// Any number of threads may call `grade` at once.
class Grader {
public:
    /// Throws io::InputError if a level is broken: everyone would lose its marks in silence.
    explicit Grader(const level::Pack& pack, std::stop_token stop = {});

    [[nodiscard]] const std::vector<GradeColumn>& columns() const { return columns_; }
    [[nodiscard]] Grade grade(const std::filesystem::path& file) const;

private:
    /// What is worked out once per challenge, by whichever thread first needs it.
    struct Truth {
        std::once_flag once;
        std::optional<vm::Machine> machine;
        std::string fingerprint;
        prover::Report report;
        std::optional<RepairJudge> judge;
    };

    [[nodiscard]] const Truth& truth(std::size_t column) const;
    /// Empty if the evidence holds up.
    [[nodiscard]] std::string fault_in(std::size_t column, const WinEvidence& evidence) const;
    void grade_level(const io::Json& level, Grade& grade) const;

    std::vector<GradeColumn> columns_;
    std::stop_token stop_;
    mutable std::vector<Truth> truths_;
};

/// Grades on every core. Gives a row per file, in order; fewer if stopped.
[[nodiscard]] std::vector<Grade> grade_all(
    const Grader& grader, const std::vector<std::filesystem::path>& files,
    const std::stop_token& stop, const std::function<void(std::size_t done)>& on_progress);

/// With a byte-order mark and CRLF, as spreadsheets expect. No cell can be taken for a formula.
[[nodiscard]] std::string grades_to_csv(const std::vector<GradeColumn>& columns,
                                        const std::vector<Grade>& grades);

}  // namespace interleave::game
