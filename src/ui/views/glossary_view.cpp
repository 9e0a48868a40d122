#include <cctype>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ui/kit/assets.hpp"
#include "ui/kit/editor.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

std::string lower_case(std::string text) {
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

class GlossaryView final : public View {
public:
    GlossaryView() {
        const std::string text = "\n" + std::string(asset("glossary.md"));
        for (std::size_t at = text.find("\n## "); at != std::string::npos;) {
            const std::size_t next = text.find("\n## ", at + 1);
            entries_.push_back(text.substr(at + 1, next - at - 1));
            at = next;
        }
    }

    [[nodiscard]] std::string_view name() const override { return "glossary"; }

    void draw(Ui& ui, Shell& shell) override {
        Rect area = draw_dialog(ui, shell, "Glossary", {680, 680});
        draw_text_field(ui, "glossary.search", area.cut_top(ui.px(34), ui.px(12)), search_,
                        "Type to search");
        Scroll scroll(ui, "glossary", area);
        scroll.follow_keys(Key::Up, Key::Down);
        scroll.follow_keys(Key::PageUp, Key::PageDown);
        scroll.reveal(scroll.take(0), search_.version());
        const std::string wanted = lower_case(search_.text());
        const float top = scroll.y;
        // Terms that match come before entries that only mention the word.
        for (const bool in_heading : {true, false}) {
            for (const std::string& entry : entries_) {
                const std::size_t found = lower_case(entry).find(wanted);
                if (found == std::string::npos || (found < entry.find('\n')) != in_heading)
                    continue;
                add_markdown(ui, scroll, entry);
                scroll.take(ui.px(8));
            }
        }
        if (scroll.y == top)
            add_markdown(ui, scroll, "Nothing in the glossary mentions that.",
                         {false, ui.theme->muted});
    }

private:
    std::vector<std::string> entries_;
    game::TextBuffer search_;
};

}  // namespace

std::unique_ptr<View> make_glossary_view() {
    return std::make_unique<GlossaryView>();
}

}  // namespace interleave::ui
