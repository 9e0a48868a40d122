#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ui/views/level/code_sheet.hpp"
#include "ui/views/level/replay.hpp"

namespace interleave::ui {

/// The result card's page for the last star: the gap of a run, or the reason for a verdict. A wrong
/// answer is met with a run.
class QuestionPage {
public:
    explicit QuestionPage(game::Attempt& attempt)
        : attempt_(attempt), machine_(attempt.play().machine()) {}

    void update(Ui& ui);
    void draw(Ui& ui, Rect area);
    /// While the gap is asked for: to skip it and go on by `onward`, and to point at it.
    [[nodiscard]] std::vector<Button> gap_buttons(const std::function<void()>& onward);

private:
    void draw_gap(Ui& ui, Rect area);
    void draw_reasons(Ui& ui, Rect area);
    void draw_refutation(Ui& ui, Rect area, const std::string& text);

    game::Attempt& attempt_;
    /// The one that was won on; the board may go on to another.
    vm::Machine machine_;
    std::optional<CodeSheet> code_;
    std::optional<Replay> refutation_;
};

}  // namespace interleave::ui
