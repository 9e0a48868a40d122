// The program's arguments and -D values.

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "game/course/setup_text.hpp"
#include "ui/kit/editor.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/program/program_views.hpp"

namespace interleave::ui {
namespace {

class SetupView final : public View {
public:
    explicit SetupView(const Shell& shell) {
        const level::PackEntry* entry = shell.entry();
        const std::vector<std::string> own =
            entry != nullptr ? entry->level->environment.arguments : std::vector<std::string>();
        arguments_.insert(game::join_words(shell.setup().arguments.value_or(own)));
        defines_.insert(game::join_words(shell.setup().defines));
        arguments_.select_all();
    }

    [[nodiscard]] std::string_view name() const override { return "setup"; }

    void draw(Ui& ui, Shell& shell) override {
        Rect area = draw_dialog(ui, shell, "Arguments and macros", {560, 292});
        if (ui.pressed(Key::Tab) || ui.pressed(shift(Key::Tab))) edits_defines_ = !edits_defines_;
        Rect bar = area.cut_bottom(ui.px(32), ui.px(8));
        button_at_right(ui, bar,
                        {.id = "setup.apply",
                         .label = "Apply",
                         .action = [this, &shell] { apply(shell); },
                         .key = Key::Enter,
                         .style = Button::Style::Primary});
        ui.label(bar, Face::Small, ui.theme->muted,
                 "The run starts again. Your file is not changed.");
        draw_markdown(ui, "**Arguments**, which `main` finds in `argv`", area.cut_top(ui.px(24)));
        if (draw_text_field(ui, "setup.arguments", area.cut_top(ui.px(34), ui.px(14)), arguments_,
                            "None. For example: 3 \"two words\"", !edits_defines_))
            edits_defines_ = false;
        draw_markdown(ui, "**Macros**, as after `-D`", area.cut_top(ui.px(24)));
        if (draw_text_field(ui, "setup.defines", area.cut_top(ui.px(34)), defines_,
                            "None. For example: ROUNDS=2 DEBUG", edits_defines_))
            edits_defines_ = true;
    }

private:
    void apply(Shell& shell) const {
        shell.set_up({game::split_defines(defines_.text()), shell.setup().include_folders,
                      game::split_words(arguments_.text())});
    }

    game::TextBuffer arguments_;
    game::TextBuffer defines_;
    bool edits_defines_ = false;
};

}  // namespace

Button setup_button(Shell& shell) {
    return {.id = "setup",
            .label = "Arguments\u2026",
            .action = [&shell] { shell.show_overlay(std::make_unique<SetupView>(shell)); },
            .key = 'a',
            .tip = "Set the program's arguments and `-D` values."};
}

}  // namespace interleave::ui
