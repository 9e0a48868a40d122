#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "game/grading/grade.hpp"
#include "io/csv_reader.hpp"

namespace interleave::game {

/// Exact, so that tenths add up.
struct Points {
    std::int64_t hundredths = 0;

    [[nodiscard]] double value() const { return static_cast<double>(hundredths) / 100; }
    /// "2", "2.5".
    [[nodiscard]] std::string text() const;
};

/// What each challenge is worth.
class PointScale {
public:
    /// Rows of a challenge and its points. Throws io::InputError.
    PointScale(const io::CsvTable& table, const std::vector<GradeColumn>& columns);

    [[nodiscard]] Points worth(std::size_t column) const { return worth_[column]; }
    [[nodiscard]] Points most() const;
    [[nodiscard]] Points earned_by(const Grade& grade) const;

private:
    std::vector<Points> worth_;
};

}  // namespace interleave::game
