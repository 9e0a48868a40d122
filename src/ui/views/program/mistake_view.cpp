// A C file that has not compiled yet.

#include <algorithm>
#include <memory>
#include <string_view>

#include "game/words/names.hpp"
#include "sync/os.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/menu.hpp"
#include "ui/views/program/program_views.hpp"

namespace interleave::ui {
namespace {

class MistakeView final : public View {
public:
    [[nodiscard]] std::string_view name() const override { return "mistake"; }
    [[nodiscard]] bool awaits_mended_file() const override { return true; }

    void draw(Ui& ui, Shell& shell) override {
        const level::PackEntry& entry = *shell.pack().entries().front();
        Rect area = ui.screen.inset(ui.px(10), ui.px(8));
        Rect bar = area.cut_top(ui.px(34), ui.px(8));
        draw_common_buttons(ui, shell, bar);
        button_at_right(ui, bar, setup_button(shell));
        ui.label(bar.inset(ui.px(8), 0), Face::Heading, ui.theme->text, entry.reference);
        const Rect box =
            Rect::around(area.centre(), std::min(area.w, ui.px(760)), std::min(area.h, ui.px(250)));
        ui.card(box);
        Scroll scroll(ui, "mistake", box.inset(ui.px(20)));
        add_markdown(ui, scroll, "## It does not compile yet");
        if (entry.error) add_note(ui, scroll, diagnostic_markdown(*entry.error), ui.theme->bad);
        add_markdown(
            ui, scroll,
            sync::os::kIsInBrowser
                ? "Mend it in your editor, and open it here again. Choose its headers with it."
                : "Mend it in your editor and save. It will open here by itself.",
            {false, ui.theme->muted});
    }
};

}  // namespace

std::unique_ptr<View> make_mistake_view() {
    return std::make_unique<MistakeView>();
}

}  // namespace interleave::ui
