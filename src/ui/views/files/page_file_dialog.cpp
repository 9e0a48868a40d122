// A page sees no folders: it is handed files, and gives downloads.

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "io/text_file.hpp"
#include "ui/kit/editor.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/files/dialog_parts.hpp"

namespace interleave::ui {
namespace {

class PageFileDialog final : public View {
public:
    explicit PageFileDialog(FileRequest request)
        : request_(std::move(request)), name_(request_.name) {
        name_.select_all();
    }

    [[nodiscard]] std::string_view name() const override { return "file"; }

    void draw(Ui& ui, Shell& shell) override {
        const bool saves = !request_.name.empty();
        Rect area = draw_dialog(ui, shell, request_.title, {600, problem_.empty() ? 210.F : 340.F});
        saves ? draw_name(ui, shell, area) : draw_choices(ui, shell, area);
        Scroll scroll(ui, "file", area);
        add_markdown(
            ui, scroll,
            request_.advice +
                (saves
                     ? "\n\nIt goes wherever your browser puts downloads."
                     : "\n\nA browser may call this uploading, but nothing leaves your computer."));
        if (!problem_.empty()) add_note(ui, scroll, problem_, ui.theme->bad);
    }

private:
    void draw_name(Ui& ui, Shell& shell, Rect& area) {
        Rect bar = area.cut_bottom(ui.px(34), ui.px(8));
        const std::filesystem::path file =
            io::path_from(with_ending(request_, name_.text())).filename();
        button_at_right(
            ui, bar,
            {.id = "file.accept",
             .label = "Download",
             .action = [this, &shell, file] { use_file(shell, request_, file, problem_); },
             .key = Key::Enter,
             .style = Button::Style::Primary,
             .enabled = !file.empty()});
        draw_text_field(ui, "file.name", bar, name_, "A name");
        draw_endings(ui, area, request_, name_);
    }

    void draw_choices(Ui& ui, Shell& shell, Rect& area) {
        Rect bar = area.cut_bottom(ui.px(34), ui.px(8));
        button_at_right(
            ui, bar,
            {.id = "file.accept",
             .label = request_.takes_folder ? "Choose files\u2026" : "Choose a file\u2026",
             .action = [&shell] { shell.page->ask_for(Page::Wanted::Files); },
             .key = Key::Enter,
             .style = Button::Style::Primary});
        if (request_.takes_folder) {
            button_at_right(ui, bar,
                            {.id = "file.folder",
                             .label = "Choose a folder\u2026",
                             .action = [&shell] { shell.page->ask_for(Page::Wanted::Folder); },
                             .key = 'f'});
        }
        ui.label(bar, Face::Small, ui.theme->muted, "Or drop it here.");
        if (!ui.event || ui.event->kind != Event::Kind::Drop) return;
        ui.later([this, &shell, path = io::path_from(ui.event->text)] {
            use_file(shell, request_, path, problem_);
        });
        ui.event.reset();
    }

    FileRequest request_;
    game::TextBuffer name_;
    std::string problem_;
};

}  // namespace

std::unique_ptr<View> make_page_file_dialog(FileRequest request) {
    return std::make_unique<PageFileDialog>(std::move(request));
}

}  // namespace interleave::ui
