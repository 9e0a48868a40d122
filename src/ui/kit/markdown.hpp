#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ui/kit/widgets.hpp"

namespace interleave::ui {

struct TextStyle {
    bool small = false;
    /// The theme's text colour if not given.
    std::optional<Colour> colour{};
    /// What a click on a link to a step does.
    std::function<void(std::size_t)> go_to_step{};
    /// Of the prose, before scaling, if it is to be larger than usual.
    float size = 0;
};

/// Wrapped to `area.w`, from the top of `area`; gives the height.
float draw_markdown(Ui& ui, const std::string& text, Rect area, const TextStyle& style = {});
[[nodiscard]] Point markdown_size(Ui& ui, const std::string& text, float width,
                                  const TextStyle& style = {});
/// As the next thing in a scrolling region.
void add_markdown(Ui& ui, Scroll& scroll, const std::string& text, const TextStyle& style = {});
/// The same on a tinted ground, with a stripe of `colour`.
void add_note(Ui& ui, Scroll& scroll, const std::string& text, Colour colour);
void add_caption(Ui& ui, Scroll& scroll, std::string_view text);
void add_buttons(Ui& ui, Scroll& scroll, const std::vector<Button>& buttons);

/// Text as it is, for use within Markdown.
[[nodiscard]] std::string literal(std::string_view text);

}  // namespace interleave::ui
