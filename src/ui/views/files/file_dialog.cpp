#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "io/platform/platform.hpp"
#include "io/text_file.hpp"
#include "ui/kit/editor.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/files/dialog_parts.hpp"

namespace interleave::ui {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostListed = 2000;

class FileDialog final : public View {
public:
    explicit FileDialog(FileRequest request) : request_(std::move(request)), field_(request_.name) {
        std::error_code ignored;
        enter(last_folder().empty() ? fs::current_path(ignored) : last_folder());
        field_.select_all();
    }

    [[nodiscard]] std::string_view name() const override { return "file"; }

    void draw(Ui& ui, Shell& shell) override {
        Rect area = draw_dialog(ui, shell, request_.title, {700, 560});
        Rect bar = area.cut_bottom(ui.px(34), ui.px(8));
        const bool confirms = saves() && warned_of_ == target();
        button_at_right(ui, bar,
                        {.id = "file.accept",
                         .label = saves() ? (confirms ? "Replace" : "Save")
                                          : (field_.text().empty() ? "Open this folder" : "Open"),
                         .action = [this, &shell] { accept(shell); },
                         .key = Key::Enter,
                         .style = Button::Style::Primary});
        draw_text_field(ui, "file.name", bar, field_, "A name or a path");
        draw_endings(ui, area, request_, field_);
        if (!message_.empty())
            draw_markdown(ui, message_,
                          area.cut_bottom(markdown_size(ui, message_, area.w).y, ui.px(8)),
                          {false, ui.theme->warning});
        Rect place = area.cut_top(ui.px(30), ui.px(6));
        if (const fs::path home = io::platform::home_folder(); !home.empty()) {
            button_at_right(ui, place, {.id = "file.home", .label = "Home", .action = [this, home] {
                                            enter(home);
                                        }});
        }
        ui.label(place, Face::Mono, ui.theme->muted, io::to_utf8(folder_));
        draw_entries(ui, area);
    }

private:
    static fs::path& last_folder() {
        static fs::path folder;
        return folder;
    }

    [[nodiscard]] bool saves() const { return !request_.name.empty(); }

    [[nodiscard]] fs::path target() const {
        const std::string& text = field_.text();
        if (text.starts_with("~/"))
            return io::platform::home_folder() / io::path_from(text.substr(2));
        return (folder_ / io::path_from(with_ending(request_, text))).lexically_normal();
    }

    void enter(const fs::path& folder) {
        std::error_code error;
        folder_ = (folder / "x").lexically_normal().parent_path();
        entries_ = {"../"};
        for (fs::directory_iterator item(folder_, error), end;
             !error && item != end && entries_.size() < kMostListed; item.increment(error)) {
            const std::string file = io::to_utf8(item->path().filename());
            std::error_code ignored;
            if (file.starts_with('.')) continue;
            if (item->is_directory(ignored)) {
                entries_.push_back(file + "/");
            } else if (saves() || file.ends_with(".json") || file.ends_with(".ilv") ||
                       file.ends_with(".c")) {
                entries_.push_back(file);
            }
        }
        std::sort(entries_.begin() + 1, entries_.end(),
                  [](const std::string& a, const std::string& b) {
                      return a.ends_with('/') != b.ends_with('/') ? a.ends_with('/') : a < b;
                  });
        selected_.reset();
        message_ = error ? "This folder cannot be read: " + literal(error.message()) : "";
    }

    void choose(std::size_t index) {
        if (entries_[index].ends_with('/')) {
            enter(folder_ / io::path_from(entries_[index]));
            field_.replace_all(request_.name);
        } else {
            field_.replace_all(entries_[index]);
        }
    }

    void accept(Shell& shell) {
        if (selected_ && field_.text() == entries_[*selected_] && field_.text().ends_with('/'))
            return choose(*selected_);
        const fs::path path = target();
        std::error_code ignored;
        if (saves() && fs::is_directory(path, ignored)) {
            enter(path);
            return field_.replace_all(request_.name);
        }
        if (saves() && fs::exists(path, ignored) && warned_of_ != path) {
            warned_of_ = path;
            message_ = game::code_span(io::to_utf8(path.filename())) +
                       " already exists. Press **Replace** to write over it.";
            return;
        }
        last_folder() = folder_;
        use_file(shell, request_, path, message_);
    }

    void draw_entries(Ui& ui, Rect area) {
        if (const bool down = ui.pressed_or_held(Key::Down); down || ui.pressed_or_held(Key::Up)) {
            selected_ =
                selected_ ? (*selected_ + (down ? 1 : entries_.size() - 1)) % entries_.size() : 0;
            field_.replace_all(entries_[*selected_]);
            field_.select_all();
        }
        ui.fill(area, ui.theme->background, 6);
        Scroll scroll(ui, "files", area.inset(ui.px(4)));
        for (std::size_t i = 0; i < entries_.size(); ++i) {
            const Rect row = scroll.take(ui.px(26));
            if (i == selected_.value_or(0)) scroll.reveal(row, i + entries_.size());
            if (!Ui::is_visible(row)) continue;
            const Touch touch =
                touch_area(ui, "file.entry." + std::to_string(i), row, true, io::to_utf8(folder_));
            if (touch.hovered || entries_[i] == field_.text()) ui.fill(row, ui.theme->hover, 4);
            if (touch.clicked) ui.later([this, i] { choose(i); });
            ui.label(row.inset(ui.px(8), 0), Face::Body,
                     entries_[i].ends_with('/') ? ui.theme->call : ui.theme->text, entries_[i]);
        }
    }

    FileRequest request_;
    game::TextBuffer field_;
    fs::path folder_;
    /// Folders end in '/'.
    std::vector<std::string> entries_;
    std::optional<std::size_t> selected_;
    fs::path warned_of_;
    std::string message_;
};

}  // namespace

std::unique_ptr<View> make_file_dialog(FileRequest request) {
    return std::make_unique<FileDialog>(std::move(request));
}

}  // namespace interleave::ui
