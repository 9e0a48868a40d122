#include "game/grading/grade_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "io/csv.hpp"
#include "io/json/json_writer.hpp"

namespace interleave::game {
namespace {

using io::JsonOut;

std::string list_cell(const std::vector<std::string>& items) {
    return io::csv_cell(fmt::format("{}", fmt::join(items, " | ")));
}

std::vector<std::string> reasons_and_notes(const Grade& grade) {
    std::vector<std::string> all = grade.reasons;
    all.insert(all.end(), grade.notes.begin(), grade.notes.end());
    return all;
}

std::string csv_row(const Gradebook& book, const Grade& grade) {
    std::string row =
        fmt::format("{},{},{},{},{}", io::csv_cell(grade.file), io::csv_cell(grade.name),
                    kGradeStatusNames[index_of(grade.status)], grade.passed(), book.columns.size());
    for (const GradedAnswer& answer : grade.answers) row += answer.passed ? ",1" : ",0";
    std::vector<std::string> flags;
    flags.reserve(grade.flags.size());
    for (const Flag& flag : grade.flags)
        flags.push_back(fmt::format("{}: {}", kFlagNames[index_of(flag.kind)], flag.message));
    row += fmt::format(",{},{},{}", list_cell(reasons_and_notes(grade)),
                       io::csv_cell(grade.student), list_cell(flags));
    if (book.roster) row += "," + io::csv_cell(grade.roster_id.value_or(""));
    if (book.points)
        row +=
            fmt::format(",{},{}", book.points->earned_by(grade).text(), book.points->most().text());
    return row + "\r\n";
}

JsonOut json_row(const Gradebook& book, const Grade& grade) {
    JsonOut challenges = JsonOut::object();
    for (std::size_t i = 0; i < book.columns.size(); ++i)
        challenges.set(book.columns[i].name(), grade.answers[i].passed);
    JsonOut flags = JsonOut::array();
    for (const Flag& flag : grade.flags) {
        flags.add(std::move(JsonOut::object()
                                .set("kind", kFlagNames[index_of(flag.kind)])
                                .set("message", flag.message)));
    }
    JsonOut row = JsonOut::object();
    row.set("file", grade.file)
        .set("name", grade.name)
        .set("status", kGradeStatusNames[index_of(grade.status)])
        .set("passed", std::uint64_t{grade.passed()})
        .set("total", std::uint64_t{book.columns.size()})
        .set("challenges", std::move(challenges))
        .set("reasons", JsonOut::array_of(reasons_and_notes(grade)))
        .set("student", grade.student)
        .set("flags", std::move(flags));
    if (book.roster) row.set("id", grade.roster_id ? JsonOut(*grade.roster_id) : JsonOut());
    if (book.points) {
        row.set("points", book.points->earned_by(grade).value())
            .set("max_points", book.points->most().value());
    }
    return row;
}

}  // namespace

std::string grades_to_csv(const Gradebook& book) {
    std::string csv = "\uFEFFfile,name,status,passed,total";
    for (const GradeColumn& column : book.columns) csv += "," + io::csv_cell(column.name());
    csv += ",reason,student,flags";
    if (book.roster) csv += ",id";
    if (book.points) csv += ",points,max_points";
    csv += "\r\n";
    for (const Grade& grade : book.grades) csv += csv_row(book, grade);
    return csv;
}

std::string grades_to_json(const Gradebook& book) {
    JsonOut rows = JsonOut::array();
    for (const Grade& grade : book.grades) rows.add(json_row(book, grade));
    return JsonOut::object()
               .set("hand_ins", std::move(rows))
               .set("ignored", JsonOut::array_of(book.ignored_files))
               .compact() +
           "\n";
}

}  // namespace interleave::game
