#include "game/grading/roster.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "game/grading/person_name.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

// Headings, as `squeezed` leaves them. Of the ids, the first that a student has goes in the grades.
constexpr std::string_view kIdHeadings =
    "studentid idnumber studentnumber studentno sisuserid orgdefinedid matrikelnummer id userid "
    "sisloginid username login netid identifier emailaddress email";
constexpr std::string_view kNameHeadings = "name fullname studentname student nom nombre";
constexpr std::string_view kFirstNameHeadings = "firstname givenname forename first vorname prenom";
constexpr std::string_view kLastNameHeadings = "lastname surname familyname last nachname";
constexpr const char* kHeadingsHelp = "start the file with the line: id,name";

std::string squeezed(std::string_view text) {
    return fmt::format("{}", fmt::join(name_words(text), ""));
}

bool has_digit(std::string_view text) {
    return text.find_first_of("0123456789") != std::string_view::npos;
}

/// Spreadsheets drop the zeros that start a number.
std::string id_key(std::string_view id) {
    std::string key = squeezed(id);
    return key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
}

struct RosterLayout {
    std::size_t first_row = 0;
    std::vector<std::size_t> ids;
    /// The parts of a name, in order.
    std::vector<std::size_t> names;
};

std::vector<std::size_t> columns_headed(const io::CsvRow& row, std::string_view headings) {
    std::vector<std::size_t> columns;
    while (!headings.empty()) {
        const std::string_view heading = lang::take_word(headings);
        for (std::size_t i = 0; i < row.cells.size(); ++i) {
            if (squeezed(row.cells[i].text) == heading) columns.push_back(i);
        }
    }
    return columns;
}

std::optional<RosterLayout> layout_by_headings(const io::CsvTable& table) {
    // There may be a title above the headings.
    for (std::size_t i = 0; i < std::min<std::size_t>(table.rows.size(), 10); ++i) {
        const io::CsvRow& row = table.rows[i];
        RosterLayout layout{i + 1, columns_headed(row, kIdHeadings), {}};
        const std::vector<std::size_t> whole = columns_headed(row, kNameHeadings);
        const std::vector<std::size_t> first = columns_headed(row, kFirstNameHeadings);
        const std::vector<std::size_t> last = columns_headed(row, kLastNameHeadings);
        if (!first.empty() && !last.empty()) {
            layout.names = {first.front(), last.front()};
        } else if (!whole.empty()) {
            layout.names = {whole.front()};
            // Beside one part of a name, "Name" is the other.
            if (squeezed(row.cells[whole.front()].text).size() <= 4) {
                if (!first.empty()) layout.names.insert(layout.names.begin(), first.front());
                if (!last.empty()) layout.names.push_back(last.front());
            }
        }
        if (!layout.ids.empty() || !layout.names.empty()) return layout;
    }
    return std::nullopt;
}

/// With no headings, only a list of names or of ids is clear, or one of each.
RosterLayout layout_by_content(const io::CsvTable& table) {
    const io::CsvRow& row = table.rows.front();
    RosterLayout layout;
    for (std::size_t i = 0; i < row.cells.size(); ++i)
        (has_digit(row.cells[i].text) ? layout.ids : layout.names).push_back(i);
    const bool has_wider_row =
        std::any_of(table.rows.begin(), table.rows.end(),
                    [&](const io::CsvRow& each) { return each.cells.size() > row.cells.size(); });
    if (layout.ids.size() > 1 || layout.names.size() > 1 || has_wider_row)
        table.fail(row.cells.front(), "no column is headed 'name' or 'id'", kHeadingsHelp);
    return layout;
}

Roster::Matches common_to(const Roster::Matches& left, const Roster::Matches& right) {
    Roster::Matches both;
    std::set_intersection(left.begin(), left.end(), right.begin(), right.end(),
                          std::inserter(both, both.end()));
    return both;
}

}  // namespace

Roster::Roster(const io::CsvTable& table) {
    if (table.rows.empty())
        throw io::InputError(table.file.name, "the roster is empty", kHeadingsHelp);
    const std::optional<RosterLayout> headed = layout_by_headings(table);
    const RosterLayout layout = headed ? *headed : layout_by_content(table);
    std::map<std::string, int> line_of_id;
    for (std::size_t i = layout.first_row; i < table.rows.size(); ++i) {
        const io::CsvRow& row = table.rows[i];
        Student student;
        for (const std::size_t column : layout.names) student.name += row.at(column).text + " ";
        student.name = shortened(lang::single_line(student.name));
        student.name.erase(student.name.find_last_not_of(' ') + 1);
        for (const std::size_t column : layout.ids) {
            const io::CsvCell cell = row.at(column);
            if (id_key(cell.text).empty()) continue;
            by_id_[id_key(cell.text)].insert(students_.size());
            if (!student.id.empty()) continue;
            student.id = cell.text;
            const auto [first, is_new] =
                line_of_id.emplace(cell.text, table.file.source.line_of(cell.span.begin));
            if (!is_new) {
                table.fail(cell,
                           fmt::format("the id '{}' is also on line {}", cell.text, first->second),
                           "list each student once");
            }
        }
        // Canvas puts this under its headings.
        if (student.id.empty() && student.name == "Points Possible") continue;
        if (student.id.empty() && student.name.empty())
            table.fail(row.cells.front(), "this row has neither a name nor an id");
        for (const std::string& spelling : name_spellings(student.name))
            by_name_[spelling].insert(students_.size());
        students_.push_back(std::move(student));
    }
    if (students_.empty())
        table.fail(table.rows.back().cells.front(), "the roster lists no students");
}

Roster::Matches Roster::with_id(std::string_view id) const {
    const auto found = by_id_.find(id_key(id));
    return found != by_id_.end() ? found->second : Matches{};
}

Roster::Matches Roster::named_by(std::string_view text) const {
    for (const std::string& spelling : {name_key(text), squeezed(text)}) {
        if (const auto found = by_name_.find(spelling); found != by_name_.end())
            return found->second;
    }
    Matches matches = with_id(text);
    std::string rest;
    for (const std::string& word : name_words(text)) {
        // A short number is more likely the week's than a student's.
        if (has_digit(word) && word.size() > 2) matches.merge(with_id(word));
        if (!has_digit(word)) rest += word + " ";
    }
    const auto found = by_name_.find(name_key(rest));
    return matches.empty() && found != by_name_.end() ? found->second : matches;
}

Roster::Matches Roster::match(const Grade& grade) const {
    const Sender& sender = grade.sender;
    const std::string file = grade.file.substr(grade.file.find_last_of("/\\") + 1);
    const Matches by_sender = named_by(sender.name);
    const Matches by_number = with_id(sender.id);
    const Matches by_typed_name = named_by(grade.name);
    // Moodle's number is for one assignment, and Canvas's is not the college's. Either may equal
    // another student's id by chance, so it comes after the name that the site gives.
    const bool is_moodle = sender.source == Sender::Source::Moodle;
    Matches matches;
    for (const Matches& clue :
         {is_moodle ? with_id("Participant " + sender.id) : Matches{}, by_sender,
          is_moodle && by_sender.empty() && !by_name_.empty() ? Matches{} : by_number,
          by_typed_name,
          sender.is_from_site() ? Matches{} : named_by(file.substr(0, file.find('.')))}) {
        // A later clue only settles a tie.
        const Matches narrowed = matches.empty() ? clue : common_to(matches, clue);
        if (!narrowed.empty()) matches = narrowed;
    }
    return matches;
}

}  // namespace interleave::game
