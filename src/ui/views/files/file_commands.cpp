// The menu's commands that read or write a file.

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "game/course/hand_in.hpp"
#include "game/export/exam_sheet.hpp"
#include "game/export/exam_table.hpp"
#include "game/export/trace_export.hpp"
#include "game/saving/progress_file.hpp"
#include "game/words/names.hpp"
#include "io/text_file.hpp"
#include "lang/text/plain_text.hpp"
#include "level/file_kind.hpp"
#include "level/level_writer.hpp"
#include "sync/os.hpp"
#include "ui/kit/editor.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

namespace fs = std::filesystem;

void ask(Shell& shell, FileRequest request) {
    shell.show_overlay(
        (sync::os::kIsInBrowser ? make_page_file_dialog : make_file_dialog)(std::move(request)));
}

/// Gives the start of a sentence that says so.
std::string put_out(Shell& shell, const fs::path& path, std::string_view text) {
    sync::os::kIsInBrowser ? shell.page->download(io::to_utf8(path), text)
                           : io::write_file(path, text);
    return (sync::os::kIsInBrowser ? "Downloaded " : "Saved ") + game::code_span(io::to_utf8(path));
}

void save(Shell& shell, const fs::path& path, std::string_view text) {
    shell.notify(put_out(shell, path, text) + ".");
}

/// An id or a person's name, as the start of a file's.
std::string file_stem(std::string text) {
    for (char& c : text)
        c = std::string_view(" /\\:*?\"<>|.").find(c) == std::string_view::npos ? c : '-';
    return text.empty() ? "untitled" : text;
}

class HandInView final : public View {
public:
    explicit HandInView(Shell& shell)
        : name_(shell.settings.student_name),
          preview_(game::make_hand_in(shell.pack(), shell.progress, "")) {
        name_.select_all();
    }

    [[nodiscard]] std::string_view name() const override { return "hand_in"; }

    void draw(Ui& ui, Shell& shell) override {
        Rect area = draw_dialog(ui, shell, "Export my hand-in", {560, 260});
        Rect bar = area.cut_bottom(ui.px(34), ui.px(8));
        button_at_right(
            ui, bar,
            {.id = "hand_in.next",
             .label = "Save\u2026",
             .action = [&shell, student = name_.text()] { choose_file(shell, student); },
             .key = Key::Enter,
             .style = Button::Style::Primary,
             .enabled = name_.text().find_first_not_of(' ') != std::string::npos});
        draw_text_field(ui, "hand_in.name", bar, name_, "Your name");
        std::string text = fmt::format(
            "One file, with your name and the runs and repairs that won **{}** in {}. Your "
            "instructor's copy of the game checks each again.",
            lang::counted(preview_.challenges_won, "challenge"), literal(shell.pack().title));
        if (preview_.out_of_date > 0)
            text += fmt::format(
                "\n\n**{} of them won before the level changed.** Play those again to be sure.",
                preview_.out_of_date);
        draw_markdown(ui, text, area);
    }

private:
    static void choose_file(Shell& shell, const std::string& student) {
        shell.settings.student_name = student;
        shell.settings.save(shell.data_folder);
        const std::string ending(game::kHandInExtension);
        ask(shell, {"Save the hand-in",
                    file_stem(student) + ending,
                    [&shell, student](const fs::path& path) {
                        save(shell, path,
                             game::make_hand_in(shell.pack(), shell.progress, student).text);
                    },
                    {{ending, ""}, {".json", ""}}});
    }

    game::TextBuffer name_;
    game::HandIn preview_;
};

}  // namespace

void ask_to_open(Shell& shell) {
    ask(shell, {"Open a level, a program or a pack",
                "",
                [&shell](const fs::path& path) { shell.open_path(path); },
                {},
                "Choose a `.c` file with its headers, or the folder of a program or a pack.",
                true});
}

void ask_to_export_trace(Shell& shell) {
    const auto write = [&shell](const fs::path& path) {
        const game::PlayerRun& play = *shell.screen().play();
        game::ExportFormat format = game::ExportFormat::Trace;
        for (std::size_t i = 0; i < game::kExportExtensions.size(); ++i) {
            if (io::to_utf8(path).ends_with(game::kExportExtensions[i]))
                format = id_at<game::ExportFormat>(i);
        }
        save(shell, path,
             game::export_trace(format, *shell.attempt()->level(), play.run(), play.standing().loop,
                                play.standing().finding));
    };
    ask(shell, {"Export this run",
                file_stem(shell.attempt()->level()->id) + ".svg",
                write,
                {{".svg", "SVG timeline"},
                 {".md", "Markdown table"},
                 {".trace.json", "Trace, to replay"},
                 {".json", ""}}});
}

void ask_to_export_exam(Shell& shell) {
    const auto write = [&shell](const fs::path& path) {
        game::PlayerRun play = *shell.screen().play();
        if (play.run().cursor() == 0) {
            play.queue_up(game::run_for_an_exam(play.machine()).schedule());
            play.go_to(SIZE_MAX);
        }
        const game::ExamSheets sheets =
            game::exam_sheets(game::sheet_format_of(path), *shell.attempt()->level(), play.run(),
                              play.standing().loop, play.standing().finding);
        // Only the name that was typed has been agreed to, so no other file is written over.
        fs::path answers;
        std::error_code ignored;
        for (int copy = 1; answers.empty() || fs::exists(answers, ignored); ++copy)
            answers = path.parent_path() /
                      io::path_from(fmt::format("{}-answers{}{}", io::to_utf8(path.stem()),
                                                copy > 1 ? std::to_string(copy) : "",
                                                io::to_utf8(path.extension())));
        const std::string done = put_out(shell, path, sheets.questions);
        put_out(shell, answers, sheets.answers);
        shell.notify(fmt::format("{}, and {} beside it.", done,
                                 game::code_span(io::to_utf8(answers.filename()))));
    };
    ask(shell, {"Export a question sheet and its answers",
                file_stem(shell.attempt()->level()->id) + ".html",
                write,
                {{".html", "Page to print"}, {".md", "Markdown"}}});
}

void ask_to_load_trace(Shell& shell) {
    ask(shell, {"Load a saved run",
                "",
                [&shell](const fs::path& path) { shell.load_trace(path); },
                {},
                "Choose a `.trace.json` of this level."});
}

void ask_to_save_level(Shell& shell) {
    const auto write = [&shell](const fs::path& path) {
        const game::CodeDraft& draft = *shell.attempt()->code_draft();
        // Code that does not compile yet is still worth keeping, so nothing here compiles it.
        if (path.extension() != ".json") return save(shell, path, draft.buffer().text());
        level::Level level;
        if (shell.entry() != nullptr) level = *shell.attempt()->level();
        level.id = level.title = io::to_utf8(path.stem());
        if (shell.entry() != nullptr && shell.entry()->file.stem() == path.stem())
            level.title = shell.attempt()->level()->title;
        level.code_file.clear();
        level.code = draft.buffer().text();
        level.machine = draft.options();
        if (!draft.machine() || level.code != shell.attempt()->level()->code) level.guide.clear();
        if (draft.report() && !draft.report()->findings.empty())
            level.challenges.emplace_back().goal = draft.report()->kinds();
        save(shell, path, level::level_file_text(level));
    };
    const char* ending = level::ending_of(shell.attempt()->level()->environment.dialect);
    ask(shell, {"Save as a level",
                "my-level.json",
                write,
                {{".json", "Level"}, {ending, "Bare program"}}});
}

void ask_to_hand_in(Shell& shell) {
    shell.progress.refresh();
    shell.show_overlay(std::make_unique<HandInView>(shell));
}

void ask_to_export_progress(Shell& shell) {
    const auto write = [&shell](const fs::path& path) {
        if (shell.attempt() != nullptr) shell.attempt()->save_draft();
        save(shell, path, game::export_progress(shell.progress));
    };
    const std::string ending(game::kProgressExtension);
    ask(shell, {"Export my progress",
                "interleave" + ending,
                write,
                {{ending, ""}, {".json", ""}},
                "On the desktop, or in another browser, choose **Import progress** in the menu and "
                "give it this file. It is not your hand-in."});
}

void ask_to_import_progress(Shell& shell) {
    ask(shell,
        {"Import progress",
         "",
         [&shell](const fs::path& path) { shell.import_progress(path); },
         {},
         "Choose a `.progress.json` from the desktop game or another browser. It is added to "
         "what you have here; no star is lost."});
}

}  // namespace interleave::ui
