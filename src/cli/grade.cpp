#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <stop_token>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "game/grading/grade_table.hpp"
#include "game/grading/grader.hpp"
#include "game/grading/report.hpp"
#include "io/text_file.hpp"

namespace interleave::cli {
namespace {

namespace fs = std::filesystem;
using game::DownloadItem;
using game::Grade;

constexpr std::size_t kMostLinesOfNews = 20;

bool is_standard_output(const std::string& file) {
    return file.empty() || file == "-";
}

bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code ignored;
    const auto resolved = [&](const std::string& name) {
        return fs::weakly_canonical(fs::absolute(io::path_from(name), ignored), ignored);
    };
    return !is_standard_output(one) && !other.empty() &&
           !fs::is_other(io::path_from(one), ignored) && resolved(one) == resolved(other);
}

void refuse_clashing_outputs(const GradeArguments& arguments) {
    if (is_same_file(arguments.report, arguments.output) ||
        (arguments.report == "-" && is_standard_output(arguments.output)))
        throw io::InputError(arguments.report,
                             "the report and the grades would both be written here",
                             "give --report and -o a file each");
    std::vector<std::string> inputs = arguments.files;
    inputs.insert(inputs.end(), {arguments.roster, arguments.points});
    for (const std::string& input : inputs) {
        if (is_same_file(arguments.output, input) || is_same_file(arguments.report, input))
            throw io::InputError(input, "this would be read, and then overwritten",
                                 "write to another file");
    }
}

io::CsvTable read_table(const std::string& name) {
    io::CsvTable table = io::read_csv(io::path_from(name));
    if (!table.file.guessed.empty()) {
        const std::uint32_t at = table.file.guessed.front();
        io::Diagnostic warning =
            io::locate(table.file, {{at, at + 1},
                                    "this is not UTF-8, and was read as Windows-1252",
                                    "if it looks wrong, save the file as CSV UTF-8"});
        warning.severity = io::Severity::Warning;
        std::fputs(warning.format().c_str(), stderr);
    }
    return table;
}

game::Submissions find_submissions(const GradeArguments& arguments, const std::stop_token& stop) {
    std::vector<fs::path> own_files;
    for (const std::string& name :
         {arguments.output, arguments.report, arguments.roster, arguments.points, arguments.pack}) {
        if (!name.empty()) own_files.push_back(io::path_from(name));
    }
    std::vector<DownloadItem> downloads;
    downloads.reserve(arguments.files.size());
    for (const std::string& name : arguments.files)
        downloads.push_back(game::read_download(io::path_from(name), own_files, stop));
    // Among several, a broken zip is one student's. Alone, it is the class's.
    const DownloadItem& first = downloads.front();
    if (downloads.size() == 1 && first.kind == DownloadItem::Kind::Unreadable && first.is_zip)
        throw io::InputError(first.path, first.remark);
    game::Submissions submissions = game::sort_into_submissions(std::move(downloads));
    if (submissions.rows.empty() && !stop.stop_requested()) {
        throw io::InputError(arguments.files.front(), "this holds no hand-ins",
                             "name the zip from the course site, or the folder that it unpacks to");
    }
    return submissions;
}

/// The table may go to a file, so what must not be overlooked is said here too.
void print_news(const game::Gradebook& book) {
    std::vector<std::string> lines;
    for (const Grade& grade : book.grades) {
        if (!grade.is_graded())
            lines.push_back(fmt::format("{}: {}", grade.label(), grade.reasons.front()));
    }
    for (const Grade& grade : book.grades) {
        for (const game::Flag& flag : grade.flags)
            lines.push_back(fmt::format("{}: {}: {}", grade.label(),
                                        game::kFlagNames[index_of(flag.kind)], flag.message));
    }
    for (const std::string& file : book.ignored_files)
        lines.push_back(file + ": ignored, as it is no hand-in and no student's");
    if (lines.size() > kMostLinesOfNews + 1) {
        lines[kMostLinesOfNews] = fmt::format("... and {} more.", lines.size() - kMostLinesOfNews);
        lines.resize(kMostLinesOfNews + 1);
    }
    for (const std::string& line : lines) fmt::print(stderr, "{}\n", io::printable(line));
}

}  // namespace

Exit run_grade(const GradeArguments& arguments) {
    refuse_clashing_outputs(arguments);
    const level::Pack pack = load_pack_or_campaign(arguments.pack);
    const Interrupt interrupt;
    const game::Grader grader(pack, interrupt.token());
    game::Gradebook book;
    book.columns = grader.columns();
    if (!arguments.roster.empty()) book.roster.emplace(read_table(arguments.roster));
    if (!arguments.points.empty()) book.points.emplace(read_table(arguments.points), book.columns);

    const game::Submissions submissions = find_submissions(arguments, interrupt.token());
    const std::size_t found = submissions.rows.size();
    ProgressLine progress;
    book.grades =
        game::grade_all(grader, submissions.rows, interrupt.token(), [&](std::size_t done) {
            progress.show(fmt::format("graded {} of {} (Ctrl+C stops)", done, found));
        });
    progress.clear();
    book.ignored_files = submissions.ignored;
    book.is_complete = found > 0 && book.grades.size() == found;
    game::review_class(pack, book);

    write_output(arguments.output,
                 (arguments.json ? game::grades_to_json : game::grades_to_csv)(book));
    if (!arguments.report.empty()) write_output(arguments.report, game::class_report(pack, book));
    print_news(book);
    const auto count = [&](const auto& holds) {
        return std::count_if(book.grades.begin(), book.grades.end(), holds);
    };
    const auto flagged = count([](const Grade& grade) { return grade.needs_a_look(); });
    const auto missing =
        count([](const Grade& grade) { return grade.status == Grade::Status::Missing; });
    fmt::print(stderr, "Graded {} of {}; {} with something to look at{}.\n",
               count([](const Grade& grade) { return grade.is_graded(); }), found,
               flagged - missing,
               missing > 0 ? fmt::format("; {} on the roster handed in nothing", missing) : "");
    if (!book.is_complete) return Exit::LimitReached;
    return flagged > 0 ? Exit::Findings : Exit::Fine;
}

}  // namespace interleave::cli
