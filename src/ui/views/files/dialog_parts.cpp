#include "ui/views/files/dialog_parts.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "ui/kit/widgets.hpp"

namespace interleave::ui {

std::string with_ending(const FileRequest& request, std::string name) {
    const bool has_ending = std::ranges::any_of(
        request.endings, [&](const auto& ending) { return name.ends_with(ending.first); });
    if (!request.endings.empty() && !has_ending && !name.empty() && !name.ends_with('/'))
        name += request.endings.front().first;
    return name;
}

void draw_endings(Ui& ui, Rect& area, const FileRequest& request, game::TextBuffer& name) {
    // Endings with no label are accepted if typed, but not offered.
    const auto offered = static_cast<std::size_t>(std::ranges::count_if(
        request.endings, [](const auto& ending) { return !ending.second.empty(); }));
    if (offered == 0) return;
    const std::string file = with_ending(request, name.text());
    std::vector<Button> buttons;
    std::size_t current = 0;
    for (std::size_t i = 0; i < offered; ++i) {
        if (file.ends_with(request.endings[i].first)) current = i;
    }
    for (std::size_t i = 0; i < offered; ++i) {
        const auto action = [&name, old = request.endings[current].first,
                             ending = request.endings[i].first] {
            const std::string& text = name.text();
            name.replace_all(
                text.substr(0, text.ends_with(old) ? text.size() - old.size() : text.size()) +
                ending);
        };
        buttons.push_back({.id = "file.ending." + std::to_string(i),
                           .label = request.endings[i].second,
                           .action = action,
                           .key = i == (current + 1) % offered ? Key::Tab : Key::None,
                           .style = i == current ? Button::Style::Selected : Button::Style::Plain});
    }
    draw_buttons(ui, area.cut_bottom(buttons_height(ui, area.w, buttons), ui.px(8)), buttons);
}

void use_file(Shell& shell, const FileRequest& request, const std::filesystem::path& path,
              std::string& problem) {
    // Using the file may close the dialog, which owns the request.
    const auto use = request.use;
    try {
        use(path);
        shell.show_overlay(nullptr);
    } catch (const io::InputError& error) {
        problem = diagnostic_markdown(error.diagnostic());
    }
}

}  // namespace interleave::ui
