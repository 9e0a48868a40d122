// What the side panel says of a C program.

#include <fmt/format.h>

#include <string>
#include <vector>

#include "game/course/setup_text.hpp"
#include "game/play/short_loops.hpp"
#include "game/words/memory_text.hpp"
#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "sync/os.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/program/program_views.hpp"

namespace interleave::ui {

void add_first_steps(Ui& ui, Scroll& scroll) {
    add_caption(ui, scroll, "You are the scheduler");
    add_markdown(
        ui, scroll,
        std::string(
            "- **Step** runs a thread's marked statement.\n"
            "- **Expand** opens it, so that you can switch threads halfway through.\n"
            "- **\u25B6** runs it up to something shared, which is where a switch can matter.\n"
            "- **\u25B6\u25B6** runs it until it blocks or ends.\n"
            "- **B** hides this panel, for wider code.\n") +
            (sync::os::kIsInBrowser ? "" : "- Save your file, and it is loaded again.\n"),
        {true, ui.theme->muted});
}

void add_race(Ui& ui, Scroll& scroll, const game::PlayerRun& play) {
    const game::SeenRace* race = play.race();
    if (race == nullptr) return;
    std::string text = race->position == play.run().cursor()
                           ? "**Data race.** "
                           : fmt::format("**Data race**, after step {}. ", race->position);
    for (const std::string& sentence : race->explanation) text += sentence + " ";
    add_note(ui, scroll, text + (play.is_over() ? "" : "Play on to see what it can do."),
             ui.theme->warning);
}

void add_long_loop(Ui& ui, Scroll& scroll, Shell& shell) {
    const game::CodeDraft* draft = shell.attempt()->code_draft();
    if (!shell.shortened().empty()) {
        add_note(ui, scroll,
                 "**Playing with 2 rounds:** " + lang::listed(shell.shortened()) +
                     " set to 2. Your file is not changed. A total that it spells out as a "
                     "number is not adjusted.",
                 ui.theme->call);
        add_buttons(ui, scroll,
                    {{.id = "all_rounds", .label = "Back to all the rounds", .action = [&shell] {
                          shell.shorten_loops(false);
                      }}});
    }
    if (draft == nullptr || !draft->long_loop()) return;
    const lang::Program& program = draft->machine()->program();
    add_note(ui, scroll, game::explain_long_loop(program, *draft->long_loop()), ui.theme->warning);
    if (shell.entry() == nullptr || !shell.shortened().empty() ||
        !game::can_shorten(program, *draft->long_loop()))
        return;
    add_buttons(ui, scroll,
                {{.id = "two_rounds",
                  .label = "Play it with 2 rounds",
                  .action = [&shell] { shell.shorten_loops(true); },
                  .key = shell.attempt()->editing() ? Shortcut() : 'l',
                  .style = Button::Style::Primary}});
}

std::string command_line(const level::Level& level) {
    std::vector<std::string> words;
    words.reserve(level.environment.defines.size());
    for (const std::string& define : level.environment.defines) words.push_back("-D" + define);
    if (!level.environment.arguments.empty()) words.emplace_back("--");
    words.insert(words.end(), level.environment.arguments.begin(),
                 level.environment.arguments.end());
    return io::printable(game::join_words(words));
}

}  // namespace interleave::ui
