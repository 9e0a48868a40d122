#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ui/shell.hpp"

/// Each view is a class in a file of its own; this is all that the others see of it.
namespace interleave::ui {

/// With the level that `reference` names selected, or else the next to play.
[[nodiscard]] std::unique_ptr<View> make_map_view(std::string reference);
[[nodiscard]] std::unique_ptr<View> make_ending_view();
[[nodiscard]] std::unique_ptr<View> make_level_view(game::Attempt& attempt);
[[nodiscard]] std::unique_ptr<View> make_presenter_view(game::Attempt& attempt,
                                                        const game::Waker& wake);

[[nodiscard]] std::unique_ptr<View> make_menu();
[[nodiscard]] std::unique_ptr<View> make_keys_view();
[[nodiscard]] std::unique_ptr<View> make_glossary_view();
[[nodiscard]] std::unique_ptr<View> make_lab_view();
[[nodiscard]] std::unique_ptr<View> make_state_graph_view();

struct FileRequest {
    std::string title;
    /// For saving: the name to suggest. Empty for opening.
    std::string name;
    /// May throw io::InputError, which is shown with the dialog still open.
    std::function<void(const std::filesystem::path&)> use;
    /// For saving: each ending that may be chosen, with its label.
    std::vector<std::pair<std::string, std::string>> endings{};
    // For a page.
    std::string advice{};
    bool takes_folder = false;
};
[[nodiscard]] std::unique_ptr<View> make_file_dialog(FileRequest request);
[[nodiscard]] std::unique_ptr<View> make_page_file_dialog(FileRequest request);

// Commands that begin with a dialog.
void ask_to_open(Shell& shell);
void ask_to_export_trace(Shell& shell);
void ask_to_export_exam(Shell& shell);
void ask_to_load_trace(Shell& shell);
void ask_to_save_level(Shell& shell);
void ask_to_hand_in(Shell& shell);
void ask_to_export_progress(Shell& shell);
void ask_to_import_progress(Shell& shell);

// In a page.
[[nodiscard]] bool can_copy_link(Shell& shell);
void copy_link(Shell& shell);

/// Dims the screen, and draws a card of at most `size` with a title and a Close button. Gives the
/// room inside.
Rect draw_dialog(Ui& ui, Shell& shell, std::string_view title, Point size);
/// The Glossary and Menu buttons, at the right of a top bar.
void draw_common_buttons(Ui& ui, Shell& shell, Rect& bar);
/// His portrait, and his words in Markdown.
void draw_manager_saying(Ui& ui, Rect box, const std::string& words, bool is_pleased);
[[nodiscard]] float manager_height(Ui& ui, const std::string& words, float width);

}  // namespace interleave::ui
