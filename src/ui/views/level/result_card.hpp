#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "game/words/processor_text.hpp"
#include "ui/shell.hpp"
#include "ui/views/level/question_page.hpp"

namespace interleave::ui {

/// A win, laid over the board, a page at a time: what happened, the last star, why, and the cure.
class ResultCard {
public:
    /// Of the attempt's latest win.
    explicit ResultCard(game::Attempt& attempt);

    /// Starts the stars and the replay, and the first time, the real threads.
    void open(const Ui& ui);
    void update(Ui& ui, Shell& shell);
    /// Draw it before what it covers, so that it has the first pick of the keys.
    void draw(Ui& ui, Shell& shell, Rect area, const std::function<void()>& close);

private:
    enum class Page : std::uint8_t { Scene, Question, Why, Cure };

    [[nodiscard]] std::vector<Page> pages() const;
    [[nodiscard]] const char* title_of(Page page) const;
    [[nodiscard]] const char* headline() const;
    void turn_to(const Ui& ui, Page page);
    /// The run's own account waits to be asked for, if the level has a shorter one.
    [[nodiscard]] bool has_detail() const;
    [[nodiscard]] std::string why_text() const;

    void draw_header(Ui& ui, Rect& area, Shell& shell);
    void draw_buttons(Ui& ui, Rect bar, Shell& shell, const std::function<void()>& close);
    void draw_what_happened(Ui& ui, Rect area);
    void draw_why(Ui& ui, Rect area, Shell& shell);
    void draw_cure(Ui& ui, Rect area, Shell& shell);
    /// Takes its room off the bottom of `area`.
    void draw_processor(Ui& ui, Rect& area, Shell& shell) const;

    game::Attempt& attempt_;
    Replay replay_;
    QuestionPage question_;
    game::Shown shown_;
    Page page_ = Page::Scene;
    /// A page whose text does not fit has several.
    std::size_t sheet_ = 0;
    std::size_t sheets_ = 1;
    double opened_at_ = 0;
    /// When each star that has been earned began to appear.
    std::vector<double> stars_lit_at_;
    bool has_run_threads_ = false;
    bool shows_detail_ = false;
};

}  // namespace interleave::ui
