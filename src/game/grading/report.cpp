#include "game/grading/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "game/grading/repair_view.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave {
std::vector<std::pair<std::string_view, std::string_view>> embedded_report_files();
}  // namespace interleave

namespace interleave::game {
namespace {

using io::Html;
using Students = std::vector<const Grade*>;

std::int64_t score_of(const Gradebook& book, const Grade& grade) {
    return book.points ? book.points->earned_by(grade).hundredths
                       : 100 * static_cast<std::int64_t>(grade.passed());
}

std::string score_text(const Gradebook& book, const Grade& grade) {
    return fmt::format(
        "{} / {}", Points{score_of(book, grade)}.text(),
        book.points ? book.points->most().text() : std::to_string(book.columns.size()));
}

/// Each student's best row, lowest score first.
Students students_of(const Gradebook& book) {
    std::map<std::size_t, const Grade*> best;
    for (const Grade& grade : book.grades) {
        const Grade*& kept = best[grade.owner];
        if (kept == nullptr || !kept->is_graded() || score_of(book, grade) > score_of(book, *kept))
            kept = &grade;
    }
    Students students;
    for (const auto& each : best) students.push_back(each.second);
    std::sort(students.begin(), students.end(), [&](const Grade* one, const Grade* other) {
        return score_of(book, *one) < score_of(book, *other);
    });
    return students;
}

Html tiles(const Gradebook& book, const Students& students) {
    Students graded = students;
    std::erase_if(graded, [](const Grade* grade) { return !grade->is_graded(); });
    Html html;
    const auto tile = [&](const auto& figure, std::string_view caption) {
        html.add("<li><b>{}</b>{}</li>", figure, caption);
    };
    tile(students.size(), students.size() == 1 ? "student" : "students");
    tile(graded.size(), "with work to grade");
    if (!graded.empty())
        tile(score_text(book, *graded[(graded.size() - 1) / 2]),
             book.points ? "median points" : "median challenges");
    tile(std::count_if(book.grades.begin(), book.grades.end(),
                       [](const Grade& grade) { return grade.needs_a_look(); }),
         "to look at");
    return html;
}

enum class Detail : std::uint8_t { Brief, Full };

Html remarks(const Grade& grade, Detail detail) {
    constexpr std::size_t kBriefReasons = 3;
    Html html;
    const auto add = [&](std::string_view look, std::string_view tag, std::string_view text) {
        html.add(R"(<li><span class="tag {}">{}</span><bdi>{}</bdi></li>)", look, tag, text);
    };
    for (const Flag& flag : grade.flags) add("flag", kFlagNames[index_of(flag.kind)], flag.message);
    const std::string_view status = kGradeStatusNames[index_of(grade.status)];
    for (std::size_t i = 0; i < grade.reasons.size(); ++i) {
        if (detail == Detail::Brief && i == kBriefReasons) {
            add(status, status, fmt::format("and {} more", grade.reasons.size() - i));
            break;
        }
        add(status, status, grade.reasons[i]);
    }
    if (detail == Detail::Full) {
        for (const std::string& note : grade.notes) add("", "note", note);
    }
    return Html().add(R"(<ul class="remarks">{}</ul>)", html);
}

void add_attention(const Gradebook& book, Html& page) {
    Html rows;
    bool has_rows = !book.ignored_files.empty();
    for (std::size_t row = 0; row < book.grades.size(); ++row) {
        const Grade& grade = book.grades[row];
        if (!grade.needs_a_look()) continue;
        has_rows = true;
        rows.add(R"(<tr><th><a href="#row-{}"><bdi>{}</bdi></a></th><td>{}</td></tr>)"
                 "\n",
                 row + 1, grade.label(), remarks(grade, Detail::Brief));
    }
    if (!book.ignored_files.empty()) {
        Html files;
        for (const std::string& file : book.ignored_files)
            files.add(R"(<li><span class="tag">ignored</span><bdi>{}</bdi></li>)", file);
        rows.add(R"(<tr><th>No student's</th><td><ul class="remarks">{}</ul></td></tr>)", files);
    }
    page.add(R"(<h2 id="attention">To look at</h2>)");
    if (!has_rows) {
        page.add("<p>Nothing: every hand-in holds, and none is flagged.</p>\n");
        return;
    }
    page.add(
        "<p>A flag changes no mark. Identical work is a reason to ask, not proof.</p>"
        R"(<table class="attention">{}</table>)"
        "\n",
        rows);
}

/// The cells of one challenge's row.
Html progress(const Gradebook& book, const Students& students, std::size_t column) {
    std::size_t passed = 0;
    std::size_t failed = 0;
    for (const Grade* grade : students) {
        const GradedAnswer& answer = grade->answers[column];
        if (answer.is_claimed) ++(answer.passed ? passed : failed);
    }
    Html html;
    html.add("<td>{}", book.columns[column].key);
    if (book.points) html.add(" <small>{} pt</small>", book.points->worth(column).text());
    html.add(
        R"(</td><td class="wide"><div class="bar"><i class="won" style="flex:{0}"></i><i class="lost" style="flex:{1}"></i>)"
        R"(<i style="flex:{2}"></i></div></td><td class="n">{0}</td><td class="n">{1}</td><td class="n">{2}</td>)",
        passed, failed, students.size() - passed - failed);
    return html;
}

bool starts_level(const Gradebook& book, std::size_t column) {
    return book.columns[column].challenge == 0;
}

void add_levels(const Gradebook& book, const Students& students, Html& page) {
    page.add(
        R"(<h2 id="levels">How far the class got</h2><p>Each student counts once, by their best hand-in.</p>)"
        R"(<table class="levels"><thead><tr><th>Level</th><th>Challenge</th><th></th>)"
        R"(<th class="n"><i class="won"></i> Passed</th><th class="n"><i class="lost"></i> Failed</th>)"
        R"(<th class="n"><i></i> Not done</th></tr></thead>)");
    for (std::size_t column = 0; column < book.columns.size(); ++column) {
        const level::Level& level = *book.columns[column].level;
        if (starts_level(book, column)) {
            page.add(R"(<tr class="first"><th rowspan="{}">{}</th>)", level.challenges.size(),
                     level.title.empty() ? level.id : level.title);
        } else {
            page.add("<tr>");
        }
        page.add("{}</tr>\n", progress(book, students, column));
    }
    page.add("</table>\n");
}

/// A square for each challenge, in a group for each level.
Html squares(const Gradebook& book, const Grade& grade) {
    Html html;
    for (std::size_t column = 0; column < book.columns.size(); ++column) {
        const GradedAnswer& answer = grade.answers[column];
        const std::string_view look = answer.passed ? "won" : answer.is_claimed ? "lost" : "";
        html.add(R"(<i class="{}{}" title="{}"></i>)", look,
                 starts_level(book, column) ? " first" : "", book.columns[column].name());
    }
    return html;
}

void add_student(const Gradebook& book, std::size_t row, Html& page) {
    const Grade& grade = book.grades[row];
    Html tags;
    if (grade.status != Grade::Status::Ok)
        tags.add(R"(<span class="tag {0}">{0}</span>)", kGradeStatusNames[index_of(grade.status)]);
    if (!grade.flags.empty()) tags.add(R"(<span class="tag flag">flagged</span>)");
    page.add(
        R"(<details><summary><span class="who"><bdi>{}</bdi> <small>{}</small></span><span class="squares">{}</span>)"
        R"(<span class="tags">{}</span><b class="n">{}</b></summary><div class="work" id="row-{}">)",
        grade.label(), grade.roster_id.value_or(""), squares(book, grade), tags,
        score_text(book, grade), row + 1);
    if (!grade.file.empty()) {
        page.add("<p><code>{}</code>", grade.file);
        if (!grade.name.empty()) page.add(", signed <bdi>{}</bdi>", grade.name);
        page.add("</p>");
    }
    page.add("{}", remarks(grade, Detail::Full));
    for (std::size_t column = 0; column < book.columns.size(); ++column) {
        if (!grade.answers[column].repair.empty())
            page.add("{}", repair_view(book.columns[column], grade.answers[column]));
    }
    page.add("</div></details>\n");
}

}  // namespace

std::string class_report(const level::Pack& pack, const Gradebook& book) {
    const Students students = students_of(book);
    Html page;
    page.add(R"(<header><p>Interleave class report</p><h1>{}</h1><nav><a href="#levels">Levels</a>)"
             R"(<a href="#attention">To look at</a><a href="#students">Students</a></nav></header>)"
             R"(<ul class="tiles">{}</ul>)"
             "\n",
             pack.title, tiles(book, students));
    if (!book.is_complete)
        page.add(
            R"(<p class="tag rejected">Grading was stopped, so some students are not here.</p>)");
    add_levels(book, students, page);
    add_attention(book, page);
    page.add(
        R"(<h2 id="students">Students</h2><p>Open a row for its repairs, shown as changes to the level's code.</p>)"
        R"(<div class="students">)");
    for (std::size_t row = 0; row < book.grades.size(); ++row) add_student(book, row, page);
    page.add("</div>\n");
    return page.page(pack.title + ": class report", embedded_report_files().front().second);
}

}  // namespace interleave::game
