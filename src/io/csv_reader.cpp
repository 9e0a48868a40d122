#include "io/csv_reader.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <string_view>
#include <system_error>
#include <utility>

#include "io/text_file.hpp"
#include "io/zip_archive.hpp"

namespace interleave::io {
namespace {

/// The one that is on most lines, outside quotes. A comma loses a tie, since it is also found in
/// names and numbers.
char separator_of(std::string_view text) {
    char best = ',';
    std::size_t most_lines = 1;
    for (const char candidate : {',', ';', '\t'}) {
        std::size_t lines = 0;
        bool is_quoted = false;
        bool is_counted = false;
        for (const char byte : text) {
            if (byte == '"') is_quoted = !is_quoted;
            if (is_quoted) continue;
            if (byte == '\n') is_counted = false;
            if (byte == candidate && !std::exchange(is_counted, true)) ++lines;
        }
        if (lines < most_lines) continue;
        best = candidate;
        most_lines = lines;
    }
    return best;
}

std::string trimmed(std::string text) {
    for (std::size_t at = text.find("\u00A0"); at != std::string::npos;
         at = text.find("\u00A0", at))
        text.replace(at, 2, " ");
    text.erase(text.find_last_not_of(" \t\n") + 1);
    return text.erase(0, text.find_first_not_of(" \t\n"));
}

/// Leaves `at` on what ends the cell.
CsvCell read_cell(const CsvTable& table, char separator, std::uint32_t& at) {
    const std::string& text = table.file.source.text();
    while (text[at] == ' ') ++at;
    CsvCell cell{{}, {at, at + 1}};
    if (text[at] == '"') {
        for (++at; text[at] != '"' || text[at + 1] == '"'; ++at) {
            if (at == text.size())
                table.fail(cell, "this quote is never closed", "add a \" where the cell ends");
            if (text[at] == '"') ++at;
            cell.text += text[at];
        }
        ++at;
    }
    while (at < text.size() && text[at] != separator && text[at] != '\n') cell.text += text[at++];
    cell.span.end = at;
    cell.text = trimmed(std::move(cell.text));
    return cell;
}

void refuse_workbook(const std::filesystem::path& path) {
    std::error_code ignored;
    // Looking into a pipe would take its first bytes away.
    if (!std::filesystem::is_regular_file(path, ignored)) return;
    std::string head(4, '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    if (starts_like_zip(head) || head == "\xD0\xCF\x11\xE0")
        throw InputError(to_utf8(path), "this is a workbook, not CSV", "save it as CSV UTF-8");
}

}  // namespace

CsvCell CsvRow::at(std::size_t column) const {
    const std::uint32_t end = cells.back().span.end;
    return column < cells.size() ? cells[column] : CsvCell{{}, {end, end}};
}

void CsvTable::fail(const CsvCell& cell, const std::string& message, std::string suggestion) const {
    throw InputError(file, {cell.span, message, std::move(suggestion)});
}

CsvTable read_csv(const std::filesystem::path& path) {
    refuse_workbook(path);
    CsvTable table{read_text_file(path), {}};
    const std::string& text = table.file.source.text();
    // Excel's own way to name the separator.
    const bool is_declared = text.starts_with("sep=") && text.find('\n') == 5;
    const char separator = is_declared ? text[4] : separator_of(text);
    for (std::uint32_t at = is_declared ? 6 : 0; at < text.size();) {
        CsvRow row;
        do {
            row.cells.push_back(read_cell(table, separator, at));
        } while (text[at++] == separator);
        while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
        if (!row.cells.empty()) table.rows.push_back(std::move(row));
    }
    return table;
}

}  // namespace interleave::io
