#include "game/hints.hpp"

#include <fmt/core.h>

#include "game/step_text.hpp"
#include "game/words.hpp"
#include "lang/op_text.hpp"
#include "lang/plain_text.hpp"

namespace interleave::game {

using Outlook = Advice::Outlook;

Hints::Rung Hints::next_rung() const {
    if (shown_ < authors_.size()) return Rung::Author;
    if (coach_ == nullptr) return Rung::None;
    return wish_ >= Wish::Nudge ? Rung::ShowMe : Rung::Nudge;
}

void Hints::ask(Wish wish, const Play& play, const Found& found) {
    if (coach_ == nullptr) return;
    wish_ = wish;
    asked_at_ = play.version();
    coach_->ask(play, found);
}

void Hints::climb(const Play& play, const Found& found) {
    if (next_rung() == Rung::Author) {
        ++shown_;
    } else {
        ask(next_rung() == Rung::Nudge ? Wish::Nudge : Wish::ShowMe, play, found);
    }
}

void Hints::ask_outlook(const Play& play, const Found& found) {
    ask(Wish::Outlook, play, found);
}

void Hints::cancel() {
    wish_ = Wish::Nothing;
    if (coach_ != nullptr) coach_->cancel();
}

void Hints::update(Play& play, const Found& found) {
    if (coach_ == nullptr || wish_ == Wish::Nothing) return;
    const std::optional<Advice>& advice = coach_->advice();
    if ((!advice && !coach_->thinking()) || (wish_ == Wish::Outlook && asked_at_ != play.version()))
        wish_ = Wish::Nothing;
    if (!advice) return;
    if (advice->outlook == Outlook::Winnable && wish_ >= Wish::Nudge) assisted_ = true;
    if (wish_ != Wish::ShowMe) return;
    if (advice->outlook == Outlook::Winnable) {
        play.queue_up(advice->plan);
        wish_ = Wish::Shown;
    } else if (const auto target = rewind_target()) {
        play.go_to(*target);
        ask(Wish::ShowMe, play, found);
    }
}

std::optional<std::size_t> Hints::rewind_target() const {
    if (coach_ == nullptr || wish_ == Wish::Nothing || !coach_->advice()) return std::nullopt;
    return coach_->advice()->outlook == Outlook::Winnable ? std::nullopt
                                                          : coach_->advice()->last_chance;
}

std::string Hints::advice_text(const Play& play) const {
    if (coach_ == nullptr || wish_ == Wish::Nothing || !coach_->advice()) return "";
    const Advice& advice = *coach_->advice();
    if (advice.outlook == Outlook::Unknown)
        return "No win was found from here, but there are too many states to try them all. There "
               "may still be one.";
    if (advice.outlook == Outlook::Hopeless) {
        if (!advice.last_chance)
            return "**No.** Every schedule from here was tried, and none gets there.";
        return fmt::format("**Not from here.** Step {} gave the last chance away.",
                           *advice.last_chance + 1);
    }
    if (wish_ == Wish::Outlook || advice.plan.empty())
        return "**Yes**, you can still win from here.";
    if (wish_ == Wish::Shown) {
        return fmt::format(
            "The way is on the timeline: {} to go. Press **Redo** or **\u2192** to take each.",
            lang::counted(advice.plan.size(), "step"));
    }
    const vm::Move move = advice.plan.front();
    const vm::View view = play.run().view();
    const std::string name = thread_name(play.machine(), move.thread);
    if (move != vm::Move{move.thread})
        return fmt::format("With {}, choose {}.", name, code_span(move_label(view, move)));
    const lang::Op& op = view.op(move.thread);
    const bool statement_goes_on = view.code(move.thread).ops[op.next].statement == op.statement;
    return fmt::format("Move {} next{}: {}.", name, statement_goes_on ? ", by one micro-step" : "",
                       code_span(op_text(play.machine().program(), view.code(move.thread), op)));
}

}  // namespace interleave::game
