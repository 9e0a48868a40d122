// A link to what is open.

#include "game/course/sandbox_files.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {

bool can_copy_link(Shell& shell) {
    game::Attempt* attempt = shell.attempt();
    return attempt == nullptr || attempt->challenge() != nullptr ||
           attempt->code_draft()->machine();
}

void copy_link(Shell& shell) {
    game::Attempt* attempt = shell.attempt();
    if (attempt == nullptr || attempt->challenge() != nullptr) return shell.page->copy_link({});
    const game::CodeDraft& draft = *attempt->code_draft();
    shell.page->copy_link(
        game::sandbox_files(*attempt->level(), draft.buffer().text(), draft.options()));
}

}  // namespace interleave::ui
