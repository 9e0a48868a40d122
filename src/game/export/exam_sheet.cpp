#include "game/export/exam_sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>
#include <string_view>
#include <vector>

#include "game/export/escapes.hpp"
#include "game/export/exam_table.hpp"
#include "game/words/finding_text.hpp"
#include "game/words/names.hpp"
#include "game/words/waits.hpp"
#include "io/text_file.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

constexpr std::string_view kSheetStyle =
    "@page{size:landscape;margin:12mm}body{font:11pt "
    "sans-serif;margin:1em;color:#000;background:#fff}"
    "pre{font-size:10pt;columns:24em;break-inside:avoid}table{border-collapse:collapse;width:100%}"
    "td,th{border:1px solid #555;padding:.3em .4em;font:9pt "
    "monospace;text-align:left;min-width:2.5em}"
    "th{background:#eee;font-weight:bold}tr{break-inside:avoid}td:first-child{white-space:nowrap}";

/// What goes before and after something.
struct Tags {
    std::string_view open;
    std::string_view close;

    [[nodiscard]] std::string around(std::string_view inner) const {
        return fmt::format("{}{}{}", open, inner, close);
    }
};

struct Markup {
    std::string (*escape)(std::string_view);
    std::string (*escape_code)(std::string_view);
    std::string (*page)(const std::string& title, const std::string& body);
    /// What lies between a table's heading and its rows.
    std::string (*rule)(std::size_t columns);
    Tags paragraph, listing, line_of_code, table, row, heading_cell, cell;
};

constexpr Markup kHtml{
    .escape = xml_text,
    .escape_code = xml_text,
    .page =
        [](const std::string& title, const std::string& body) {
            return fmt::format(
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                "<title>{0}</title>\n<style>{1}</style>\n<h1>{0}</h1>\n{2}</html>\n",
                title, kSheetStyle, body);
        },
    .rule = [](std::size_t) { return std::string("</thead>\n"); },
    .paragraph = {"<p>", "</p>\n"},
    .listing = {"<pre>", "</pre>\n"},
    .line_of_code = {"", "\n"},
    .table = {"<table>\n<thead>", "</table>\n"},
    .row = {"<tr>", "</tr>\n"},
    .heading_cell = {"<th>", "</th>"},
    .cell = {"<td>", "</td>"}};

constexpr Markup kMarkdown{
    .escape = markdown_text,
    .escape_code = io::printable,
    .page = [](const std::string& title,
               const std::string& body) { return fmt::format("# {}\n{}", title, body); },
    .rule =
        [](std::size_t columns) {
            return fmt::format("|{}|\n",
                               fmt::join(std::vector<std::string_view>(columns, "---"), "|"));
        },
    .paragraph = {"\n", "\n"},
    .listing = {"\n", ""},
    .line_of_code = {"    ", "\n"},
    .table = {"\n", ""},
    .row = {"|", "\n"},
    .heading_cell = {" ", " |"},
    .cell = {" ", " |"}};

/// Everything that it is given is plain text.
class Sheet {
public:
    explicit Sheet(SheetFormat format) : markup_(format == SheetFormat::Html ? kHtml : kMarkdown) {}

    void add_paragraph(std::string_view words) {
        body_ += markup_.paragraph.around(markup_.escape(words));
    }

    void add_program(std::string_view code) {
        const lang::Source source{std::string(code)};
        std::string lines;
        for (int line = 1; line <= source.line_count(); ++line)
            lines += markup_.line_of_code.around(markup_.escape_code(
                fmt::format("{:3}  {}", line, source.text(source.line_span(line)))));
        body_ += markup_.listing.around(lines);
    }

    void add_table(const ExamTable& table, bool has_answers) {
        std::vector<std::string> cells{"Step", "Thread", "Runs"};
        cells.insert(cells.end(), table.columns.begin(), table.columns.end());
        std::string rows = row_of(cells, markup_.heading_cell) + markup_.rule(cells.size());
        for (const ExamTable::Row& row : table.rows) {
            cells = {row.steps, row.thread, row.action};
            for (const std::string& answer : row.answers)
                cells.push_back(has_answers || &row == table.rows.data() ? answer : "");
            rows += row_of(cells, markup_.cell);
        }
        body_ += markup_.table.around(rows);
    }

    [[nodiscard]] std::string titled(std::string_view title) const {
        return markup_.page(markup_.escape(title), body_);
    }

private:
    [[nodiscard]] std::string row_of(const std::vector<std::string>& cells, Tags tags) const {
        std::string inner;
        for (const std::string& cell : cells) inner += tags.around(markup_.escape(cell));
        return markup_.row.around(inner);
    }

    const Markup& markup_;
    std::string body_;
};

std::string conventions_of(const vm::Machine& machine) {
    const vm::Options& options = machine.options();
    std::string text =
        "A statement is made of micro-steps, each with at most one access to anything shared; r1, "
        "r2 and so on are a thread's registers. Write - for nobody or nothing.";
    if (machine.program().uses(lang::Trait::WakesOne))
        text +=
            " A semaphore's count goes below zero by one for each thread in its queue. List a "
            "queue from its head.";
    if (machine.memory().delays_stores())
        text += " A store waits in its thread's buffer, listed oldest first, until it is flushed.";
    if (options.one_core) text += " There is one core.";
    if (options.optimise)
        text += " The compiler hoists loads of variables that are not volatile out of spin loops.";
    return text;
}

std::vector<std::string> standing_at_the_end(const Run& run, const std::optional<Loop>& loop,
                                             std::optional<vm::FindingKind> finding) {
    if (finding) {
        std::vector<std::string> sentences{std::string(finding_title(*finding)) + "."};
        for (const std::string& sentence : explain_finding(run, *finding, loop))
            sentences.push_back(unmarked(sentence));
        return sentences;
    }
    if (run.fault()) return {unmarked(explain_machine_limit(run.machine(), run.fault()))};
    if (run.has_outcome()) return {"The program has ended, and nothing has gone wrong."};
    std::vector<std::string> sentences{"Nothing has gone wrong so far, and the program can go on."};
    for (const Wait& wait : all_waits(run))
        sentences.push_back(run.machine().name_of(wait.thread) + " " + unmarked(wait.phrase) + ".");
    return sentences;
}

}  // namespace

SheetFormat sheet_format_of(const std::filesystem::path& path) {
    return lang::lower_case(io::to_utf8(path.extension())) == ".md" ? SheetFormat::Markdown
                                                                    : SheetFormat::Html;
}

ExamSheets exam_sheets(SheetFormat format, const level::Level& level, const Run& run,
                       const std::optional<Loop>& loop, std::optional<vm::FindingKind> finding) {
    const ExamTable table = exam_table(run);
    const auto write = [&](bool has_answers) {
        Sheet sheet(format);
        if (!has_answers) sheet.add_paragraph("Name: ........................................");
        sheet.add_program(run.machine().program().source.main_text());
        sheet.add_paragraph(
            "(a) The threads run in the order below. Fill in each row as things stand just after "
            "it. " +
            conventions_of(run.machine()));
        sheet.add_table(table, has_answers);
        if (table.left_out > 0)
            sheet.add_paragraph(
                fmt::format("There is no room for {} more that change.", table.left_out));
        sheet.add_paragraph(
            "(b) Has anything gone wrong after the last row, or would it if the last few rows were "
            "repeated for ever? If so, say what and why. If not, say which threads are waiting.");
        for (const std::string& sentence :
             has_answers ? standing_at_the_end(run, loop, finding) : std::vector<std::string>())
            sheet.add_paragraph(sentence);
        return sheet.titled(level.title + (has_answers ? ": answers" : ""));
    };
    return {write(false), write(true)};
}

}  // namespace interleave::game
