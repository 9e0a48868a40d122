#pragma once

#include <optional>
#include <string>
#include <vector>

#include "game/grading/grade.hpp"
#include "game/grading/points.hpp"
#include "game/grading/roster.hpp"
#include "level/pack.hpp"

namespace interleave::game {

/// All that is known of a class, which the table and the report then show.
struct Gradebook {
    std::vector<GradeColumn> columns;
    std::vector<Grade> grades;
    std::optional<Roster> roster;
    std::optional<PointScale> points;
    std::vector<std::string> ignored_files;
    /// False if grading was stopped. Then nobody can be called missing.
    bool is_complete = true;
};

/// Settles whose each row is, raises the flags, and adds a row for each student who is missing.
void review_class(const level::Pack& pack, Gradebook& book);

}  // namespace interleave::game
