#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <iterator>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/course/grader.hpp"
#include "io/text_file.hpp"

namespace interleave::cli {
namespace {

namespace fs = std::filesystem;
using io::JsonOut;

/// A folder stands for the .json files in and under it, as course sites hand them out.
std::vector<fs::path> hand_in_files(const std::vector<std::string>& names) {
    std::vector<fs::path> files;
    for (const std::string& name : names) {
        std::error_code ignored;
        if (!fs::is_directory(io::path_from(name), ignored)) {
            files.push_back(io::path_from(name));
            continue;
        }
        const auto first = std::ssize(files);
        for (const fs::directory_entry& item :
             fs::recursive_directory_iterator(io::path_from(name))) {
            if (item.path().extension() == ".json") files.push_back(item.path());
        }
        if (first == std::ssize(files))
            throw io::InputError(name, "this folder holds no hand-ins", "they end in .json");
        std::sort(files.begin() + first, files.end());
    }
    return files;
}

std::string grades_to_json(const std::vector<game::GradeColumn>& columns,
                           const std::vector<game::Grade>& grades) {
    JsonOut rows = JsonOut::array();
    for (const game::Grade& grade : grades) {
        JsonOut challenges = JsonOut::object();
        for (std::size_t i = 0; i < columns.size(); ++i)
            challenges.set(columns[i].name(), bool{grade.passed[i]});
        JsonOut row = JsonOut::object();
        row.set("file", grade.file)
            .set("name", grade.name)
            .set("status", game::kGradeStatusNames[index_of(grade.status)]);
        row.set("passed", std::int64_t{std::count(grade.passed.begin(), grade.passed.end(), true)})
            .set("total", std::uint64_t{columns.size()});
        rows.add(std::move(row.set("challenges", std::move(challenges))
                               .set("reasons", JsonOut::array_of(grade.reasons))));
    }
    return JsonOut::object().set("hand_ins", std::move(rows)).compact() + "\n";
}

}  // namespace

Exit run_grade(const GradeArguments& arguments) {
    const level::Pack pack = load_pack_or_campaign(arguments.pack);
    const std::vector<fs::path> files = hand_in_files(arguments.files);
    const Interrupt interrupt;
    const game::Grader grader(pack, interrupt.token());
    ProgressLine progress;
    const std::vector<game::Grade> grades =
        game::grade_all(grader, files, interrupt.token(), [&](std::size_t done) {
            progress.show(fmt::format("graded {} of {} (Ctrl+C stops)", done, files.size()));
        });
    progress.clear();
    write_output(arguments.output,
                 (arguments.json ? grades_to_json : game::grades_to_csv)(grader.columns(), grades));
    const auto flagged = std::count_if(grades.begin(), grades.end(), [](const game::Grade& grade) {
        return grade.status != game::Grade::Status::Ok;
    });
    fmt::print(stderr, "Graded {} of {}; {} with something to look at.\n", grades.size(),
               files.size(), flagged);
    if (grades.size() < files.size()) return Exit::LimitReached;
    return flagged > 0 ? Exit::Findings : Exit::Fine;
}

}  // namespace interleave::cli
