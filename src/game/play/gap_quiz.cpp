#include "game/play/gap_quiz.hpp"

#include <stop_token>
#include <utility>

namespace interleave::game {

void GapQuiz::prepare(const PlayerRun& play, const Waker& wake) {
    question_.reset();
    pick_.reset();
    if (stage_ == Stage::Right) return;
    stage_ = Stage::Preparing;
    job_.start(wake, [run = play.run(), standing = play.standing()](const std::stop_token& stop,
                                                                    const auto& post) {
        if (auto question = find_gap_question(run, *standing.finding, standing.loop, stop))
            post(std::move(*question));
    });
}

bool GapQuiz::update() {
    if (stage_ != Stage::Preparing) return false;
    question_ = job_.take();
    if (!question_ && job_.busy()) return false;
    stage_ = question_ ? Stage::Open : Stage::NotAsked;
    return true;
}

void GapQuiz::point_at(CodePlace place) {
    if (stage_ != Stage::Open || !question_->answers.contains(place)) return;
    pick_ = place;
    stage_ = question_->answers.at(place).is_right() ? Stage::Right : Stage::Wrong;
}

void GapQuiz::skip() {
    if (stage_ == Stage::Open) stage_ = Stage::Skipped;
}

}  // namespace interleave::game
