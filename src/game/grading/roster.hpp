#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "game/grading/grade.hpp"
#include "io/csv_reader.hpp"

namespace interleave::game {

/// Who is in the class.
class Roster {
public:
    struct Student {
        std::string id;
        std::string name;
    };
    /// Places in `students()`.
    using Matches = std::set<std::size_t>;

    /// Finds its columns by their headings, as course sites export them. Throws io::InputError.
    explicit Roster(const io::CsvTable& table);

    [[nodiscard]] const std::vector<Student>& students() const { return students_; }
    /// Whose row it could be. The course site is believed before the name that the student typed.
    [[nodiscard]] Matches match(const Grade& grade) const;

private:
    [[nodiscard]] Matches with_id(std::string_view id) const;
    /// Text that is a name, or an id, or has an id in it.
    [[nodiscard]] Matches named_by(std::string_view text) const;

    std::vector<Student> students_;
    std::map<std::string, Matches> by_name_;
    /// By every kind of id that the table has, user names and addresses included.
    std::map<std::string, Matches> by_id_;
};

}  // namespace interleave::game
