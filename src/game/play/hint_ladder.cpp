#include "game/play/hint_ladder.hpp"

#include <fmt/format.h>

#include "game/play/next_switch.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {

using Outlook = Advice::Outlook;

namespace {

/// Where threads go round for ever the answer is always yes, so it says how far off the win is.
std::string good_news(const Advice& advice) {
    if (!advice.fewest_switches) return "**Yes**, you can still win from here.";
    const std::string cost =
        *advice.fewest_switches == 0
            ? "no more switches"
            : lang::counted(static_cast<std::uint64_t>(*advice.fewest_switches), "more switch");
    if (!advice.last_chance_of_par) return fmt::format("**Yes**: it takes {}.", cost);
    return fmt::format(
        "**Yes, but the long way round**: it takes {}. Step {} gave the shortest way away.", cost,
        *advice.last_chance_of_par + 1);
}

}  // namespace

HintLadder::Rung HintLadder::next_rung() const {
    if (shown_ < authors_.size()) return Rung::Author;
    if (advisor_ == nullptr) return Rung::None;
    return wish_ >= Wish::Nudge ? Rung::ShowMe : Rung::Nudge;
}

void HintLadder::ask(Wish wish, const PlayerRun& play, const Found& found) {
    if (advisor_ == nullptr) return;
    wish_ = wish;
    aims_at_an_outcome_ = found.has_value();
    asked_at_ = play.version();
    advisor_->ask(play, found);
}

void HintLadder::climb(const PlayerRun& play, const Found& found) {
    if (next_rung() == Rung::Author) {
        ++shown_;
    } else {
        ask(next_rung() == Rung::Nudge ? Wish::Nudge : Wish::ShowMe, play, found);
    }
}

void HintLadder::ask_outlook(const PlayerRun& play, const Found& found) {
    ask(Wish::Outlook, play, found);
}

void HintLadder::cancel() {
    wish_ = Wish::Nothing;
    if (advisor_ != nullptr) advisor_->cancel();
}

bool HintLadder::update(PlayerRun& play, const Found& found) {
    if (advisor_ == nullptr || wish_ == Wish::Nothing) return false;
    const std::optional<Advice>& advice = advisor_->advice();
    if ((!advice && !advisor_->thinking()) ||
        (wish_ == Wish::Outlook && asked_at_ != play.version()))
        wish_ = Wish::Nothing;
    if (!advice) return false;
    if (advice->outlook == Outlook::Winnable && wish_ >= Wish::Nudge) assisted_ = true;
    if (wish_ != Wish::ShowMe) return false;
    if (advice->outlook == Outlook::Winnable) {
        play.queue_up(advice->plan);
        wish_ = Wish::Shown;
    } else if (const auto target = rewind_target()) {
        play.go_to(*target);
        ask(Wish::ShowMe, play, found);
    }
    return wish_ == Wish::Shown;
}

std::optional<std::size_t> HintLadder::rewind_target() const {
    if (advisor_ == nullptr || wish_ == Wish::Nothing || !advisor_->advice()) return std::nullopt;
    const Advice& advice = *advisor_->advice();
    if (advice.outlook != Outlook::Winnable) return advice.last_chance;
    return wish_ == Wish::Outlook ? advice.last_chance_of_par : std::nullopt;
}

std::string HintLadder::advice_text(const PlayerRun& play) const {
    if (advisor_ == nullptr || wish_ == Wish::Nothing || !advisor_->advice()) return "";
    const Advice& advice = *advisor_->advice();
    if (advice.outlook == Outlook::Unknown)
        return "No win was found from here, but there are too many states to try them all. There "
               "may still be one.";
    if (advice.outlook == Outlook::Hopeless) {
        if (!advice.last_chance)
            return "**No.** Every schedule from here was tried, and none gets there.";
        return fmt::format("**Not from here.** Step {} gave the last chance away.",
                           *advice.last_chance + 1);
    }
    if (wish_ == Wish::Outlook || advice.plan.empty()) return good_news(advice);
    if (wish_ == Wish::Shown)
        return fmt::format("The way is on the timeline: {} to go.",
                           lang::counted(advice.plan.size(), "step"));
    if (nudge_.version != play.version() || nudge_.plan != advice.plan)
        nudge_ = {play.version(), advice.plan, describe_next_switch(play.run(), advice.plan)};
    return nudge_.text + par_warning(play.run(), advice.plan);
}

std::string HintLadder::par_warning(const Run& run, const vm::Schedule& plan) const {
    const std::optional<int> par = advisor_->proven_par();
    vm::Schedule whole = run.schedule();
    whole.insert(whole.end(), plan.begin(), plan.end());
    if (aims_at_an_outcome_ || !par || prover::count_switches(whole) <= *par) return "";
    return "\n\nFrom here, that wins with more switches than par. For the shortest way, **Reset** "
           "and ask again, at no further cost.";
}

}  // namespace interleave::game
