#include "game/play/attempt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <stop_token>
#include <string_view>
#include <utility>
#include <vector>

#include <random>
#include "game/course/verify_level.hpp"
#include "game/play/trace_replay.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using level::ChallengeType;

constexpr int kFreeSubmissions = 2;

std::string any_of(vm::FindingSet kinds) {
    std::vector<std::string> nouns;
    for (const vm::FindingKind kind : kinds.kinds()) nouns.emplace_back(finding_noun(kind));
    return lang::listed(nouns, "or");
}

}  // namespace

std::string goal_sentence(const level::Challenge* challenge) {
    if (challenge == nullptr)
        return "Explore: run the threads in any order, and see what can happen.";
    if (!challenge->text.empty()) return challenge->text;
    const bool anything = challenge->goal == vm::FindingSet::standard();
    vm::FindingSet with_races = vm::FindingSet::standard();
    with_races.add(vm::FindingKind::DataRace);
    switch (challenge->type) {
        case ChallengeType::Break:
            return anything ? "Find a schedule that makes the program fail."
                            : "Find a schedule that leads to " + any_of(challenge->goal) + ".";
        case ChallengeType::Collect:
            return challenge->collects_outputs
                       ? "Find everything that the program can print, then say that there is no "
                         "more."
                       : "Find every way the program can end, then say that there are no more.";
        case ChallengeType::Judge:
            if (challenge->goal == with_races)
                return "Find any failure or data race, or declare it unbreakable.";
            return (anything ? "Find a schedule that makes it fail in any way"
                             : "Find a schedule that leads to " + any_of(challenge->goal)) +
                   ", or declare it unbreakable.";
        case ChallengeType::Repair: break;
    }
    return "Edit the code until no schedule can break it.";
}

Attempt::Attempt(std::shared_ptr<const level::Level> level, std::size_t challenge,
                 Progress& progress, LevelKey key, Waker wake)
    : level_(std::move(level)),
      index_(challenge),
      challenge_(challenge < level_->challenges.size() ? &level_->challenges[challenge] : nullptr),
      progress_(progress),
      key_(std::move(key)),
      // A sandbox's draft belongs to one version of its file; else it would hide the author's next
      // edit.
      record_key_(challenge_ != nullptr ? challenge_key(*level_, index_)
                                        : "sandbox-" + code_fingerprint(level_->code)),
      wake_(std::move(wake)),
      play_(level_->compile(), play_goal()),
      hints_(challenge_ != nullptr ? level_->hints_for(index_) : level_->hints, nullptr) {
    const ChallengeRecord& record = progress_.record(key_, record_key_);
    saved_draft_ = record.draft;
    if (record.stars == 0) mistakes_ = record.mistakes;
    if (index_ == 0 && record.stars == 0) tour_ = Tour(level_->guide);
    if (challenge_ == nullptr || is(ChallengeType::Repair)) {
        code_draft_ = std::make_unique<CodeDraft>(
            level_, challenge_, record.draft.empty() ? level_->code : record.draft, wake_);
        set_editing(challenge_ != nullptr);
    }
    engage_advisor();
}

vm::FindingSet Attempt::play_goal() const {
    if (challenge_ == nullptr) return vm::FindingSet::standard();
    return is(ChallengeType::Repair) ? forbidden_findings(*challenge_) : challenge_->goal;
}

bool Attempt::keeps_secret() const {
    return !victory_ &&
           ((is(ChallengeType::Judge) && mistakes_ == 0) || is(ChallengeType::Collect));
}

void Attempt::engage_advisor() {
    const bool wanted = !editing_ && !(is(ChallengeType::Judge) && keeps_secret());
    if (wanted && !advisor_)
        advisor_ = std::make_unique<WinAdvisor>(play_.machine(), play_.goal(), wake_);
    hints_.set_advisor(wanted ? advisor_.get() : nullptr);
}

void Attempt::restart(const vm::Machine& machine) {
    const bool is_same = machine.options() == play_.machine().options() &&
                         machine.program().source.text() == play_.machine().program().source.text();
    if (is_same) return;
    hints_.cancel();
    tour_.skip();
    awaits_par_ = false;
    play_ = PlayerRun(machine, play_goal());
    advisor_.reset();
    engage_advisor();
}

bool Attempt::plays_the_level() const {
    return play_.machine().options() == level_->machine &&
           play_.machine().program().source.main_text() == level_->code;
}

void Attempt::return_to_level() {
    restart(code_draft_ && code_draft_->machine() ? *code_draft_->machine() : level_->compile());
}

void Attempt::show(const vm::Machine& machine, const prover::Finding& finding) {
    editing_ = false;
    restart(machine);
    engage_advisor();
    if (!victory_ && !is(ChallengeType::Repair)) hints_.note_assisted();
    tour_.skip();
    vm::Schedule moves = finding.schedule;
    moves.insert(moves.end(), finding.cycle.begin(), finding.cycle.end());
    play_.reset();
    play_.queue_up(moves);
}

void Attempt::set_editing(bool editing) {
    if (!code_draft_) return;
    code_draft_->update();
    save_draft();
    editing_ = editing || !code_draft_->machine();
    if (!editing_) restart(*code_draft_->machine());
    engage_advisor();
}

void Attempt::save_draft() {
    if (!has_unsaved_draft()) return;
    saved_version_ = code_draft_->buffer().version();
    const std::string& text = code_draft_->buffer().text();
    progress_.save_draft(key_, record_key_, text, std::exchange(saved_draft_, text));
}

void Attempt::act(Tour::Action action, ThreadId thread) {
    using Action = Tour::Action;
    if (index_of(thread) >= play_.machine().thread_count()) return;
    tour_.before(play_, action, thread);
    if (action == Action::Step) play_.step(thread);
    if (action == Action::MicroStep) play_.micro_step(thread);
    if (action == Action::Expand) play_.set_expanded(thread, !play_.is_expanded(thread));
    if (action == Action::Undo) play_.undo();
    if (action == Action::Redo) play_.redo();
    tour_.after(play_);
}

HintLadder::Found Attempt::aim() const {
    if (!is(ChallengeType::Collect)) return std::nullopt;
    std::set<vm::Outcome> found;
    for (const auto& entry : collected_) found.insert(entry.first);
    return found;
}

std::optional<int> Attempt::par() const {
    return advisor_ && !code_draft_ && plays_the_level() ? advisor_->proven_par() : std::nullopt;
}

void Attempt::win(Victory victory, WinEvidence evidence) {
    victory.stars = std::clamp(victory.stars, 1, kMostStars);
    evidence.fingerprint = fingerprint_of(*level_, index_);
    progress_.add_result(
        key_, record_key_,
        {victory.stars, victory.switches, par(), mistakes_, std::move(evidence), {}});
    victory_ = std::move(victory);
    engage_advisor();
}

void Attempt::score_run() {
    const Run& run = play_.run();
    if (code_draft_ || !plays_the_level()) return;
    if (is(ChallengeType::Collect)) {
        if (run.has_outcome() &&
            collected_.try_emplace(run.machine().outcome(run.state()), run.schedule()).second)
            rebuff_.clear();
        return;
    }
    // The same run, played again, is another try at the gap.
    if (run.cursor() == 0 && gap_quiz_.was_missed()) winning_run_.reset();
    if (play_.standing().kind != Standing::Kind::GoalReached || winning_run_ == run.schedule())
        return;
    winning_run_ = run.schedule();
    ++wins_;
    const Standing& standing = play_.standing();
    run_evidence_ = {};
    run_evidence_.add_trace(
        run.machine(),
        split_at_loop(run, is_cycle(*standing.finding) ? standing.loop : std::nullopt));
    rebuff_.clear();
    claim_job_.cancel();
    awaits_par_ = true;
    made_par_ = false;
    gap_quiz_.prepare(play_, wake_);
    victory_ = {1, prover::count_switches(run.schedule()), {}, hints_.assisted()};
    award_run();
}

/// The stars for par and for the gap are added as each is settled.
void Attempt::award_run() {
    Victory victory = *victory_;
    const bool lacks_gap = gap_quiz_.is_pending() || gap_quiz_.was_missed();
    victory.stars = kMostStars - mistakes_ - (victory.was_assisted ? 1 : 0) - (made_par_ ? 0 : 1) -
                    (lacks_gap ? 1 : 0);
    win(std::move(victory), run_evidence_);
}

void Attempt::point_at_gap(CodePlace place) {
    if (gap_quiz_.stage() != GapQuiz::Stage::Open) return;
    gap_quiz_.point_at(place);
    award_run();
}

bool Attempt::can_claim() const {
    if (victory_ || checking_claim()) return false;
    return is(ChallengeType::Judge)
               ? mistakes_ == 0
               : is(ChallengeType::Collect) && collected_.size() > collected_at_claim_;
}

void Attempt::claim() {
    if (!can_claim()) return;
    claim_job_.start(wake_, [level = level_, challenge = challenge_](const std::stop_token& stop,
                                                                     const auto& post) {
        prover::Limits limits;
        limits.stop = stop;
        post(prover::check(level->compile(), request_for(*challenge, limits)));
    });
}

void Attempt::settle_claim(const prover::Report& report) {
    const bool judges = is(ChallengeType::Judge);
    const bool is_wrong = judges ? !(report.kinds() & challenge_->goal).empty()
                                 : report.outcomes.size() > collected_.size();
    if (is_wrong) {
        rebuff_ = judges ? "**It can be broken.** That claim cost a star. Find the schedule; the "
                           "prover will now help, if you ask."
                         : "**There is at least one more.** That claim cost a star. Keep looking.";
        collected_at_claim_ = collected_.size();
        progress_.add_result(key_, record_key_, {0, {}, {}, ++mistakes_, {}, {}});
        return engage_advisor();
    }
    if (!report.complete()) {
        rebuff_ = "The claim could not be decided, and costs nothing. " +
                  explain_incomplete(play_.machine(), report);
        return;
    }
    WinEvidence evidence;
    evidence.declared_unbreakable = judges;
    for (const auto& entry : collected_)
        evidence.add_trace(play_.machine(), {{}, entry.second, {}});
    const std::string searched =
        fmt::format("The prover tried every schedule{}, through {}", proviso_of(report),
                    lang::counted(report.states, "state"));
    rebuff_.clear();
    ++wins_;
    if (!challenge_->reasons.empty()) {
        awaiting_reason_ = evidence;
        reasons_ = challenge_->reasons;
        std::shuffle(reasons_.begin(), reasons_.end(), std::mt19937(std::random_device()()));
    }
    win({kMostStars - mistakes_ - (hints_.assisted() ? 1 : 0) - (awaits_reason() ? 1 : 0),
         {},
         (judges ? fmt::format("{}. None {}.", searched,
                               challenge_->goal == vm::FindingSet::standard()
                                   ? "fails, hangs or keeps a thread waiting for ever"
                                   : "leads to " + any_of(challenge_->goal))
                 : fmt::format("{}, and found just your {}.", searched,
                               lang::counted(collected_.size(), "outcome"))) +
             assumptions_text(play_.machine(), report, " "),
         hints_.assisted()},
        std::move(evidence));
}

void Attempt::pick_reason(std::size_t index) {
    if (!awaits_reason() || index >= reasons_.size()) return;
    picked_reason_ = index;
    Victory full = *victory_;
    full.stars += is_right_reason(index) ? 1 : 0;
    win(full, *std::exchange(awaiting_reason_, std::nullopt));
    counter_job_.start(wake_, [level = level_, reason = reasons_[index]](
                                  const std::stop_token& stop, const auto& post) {
        if (auto found = find_counter_run(*level, reason, advice_limits(stop)))
            post(std::move(*found));
    });
}

bool Attempt::help_costs_a_star() const {
    return challenge_ != nullptr && !is(ChallengeType::Repair) && !hints_.assisted() &&
           (!victory_ || victory_->stars < kMostStars);
}

bool Attempt::failing_costs_a_star() const {
    return !victory_ && is(ChallengeType::Repair) &&
           code_draft_->failed_submissions() == kFreeSubmissions;
}

std::string Attempt::star_account() const {
    std::string text;
    if (victory_->switches) {
        text = "You made " +
               lang::counted(static_cast<std::uint64_t>(*victory_->switches), "switch") +
               " between threads. ";
        if (par())
            text +=
                *victory_->switches <= *par()
                    ? "That is **par**: it cannot be done in fewer. "
                    : fmt::format(
                          "**Par**, the fewest that can win, is {}; match it for another star. ",
                          *par());
    }
    if (is(ChallengeType::Repair))
        return victory_->stars < kMostStars ? "A third failed submission cost a star." : "";
    constexpr auto kOfTheGap = std::to_array<std::string_view>(
        {"", "", "Find the gap for the last star. ", "You found the gap. ",
         "The wrong gap cost a star; win again for another try. ",
         "The gap is worth a star; win again for another try. "});
    text += kOfTheGap[index_of(gap_quiz_.stage())];
    if (awaits_reason()) text += "Say why it holds, for the third star. ";
    if (picked_reason_)
        text += is_right_reason(*picked_reason_) ? "The right verdict, for the right reason. "
                                                 : "The wrong reason cost a star. ";
    if (mistakes_ > 0) text += "A wrong claim cost a star. ";
    if (victory_->was_assisted) text += "Being shown the way cost a star.";
    return text;
}

void Attempt::update() {
    if (std::exchange(scored_version_, play_.version()) != play_.version()) score_run();
    if (advisor_) advisor_->update(play_);
    if (hints_.update(play_, aim())) playback_.start(play_);
    if (awaits_par_ && !advisor_->surveying()) {
        awaits_par_ = false;
        // Where the search could not prove a par, the best that it found stands in, or none.
        made_par_ = !advisor_->par() || *victory_->switches <= advisor_->par()->switches;
        award_run();
    }
    if (gap_quiz_.update()) award_run();
    if (auto found = counter_job_.take()) counter_run_ = std::move(found);
    if (const auto report = claim_job_.take()) settle_claim(*report);
    if (!code_draft_) return;
    code_draft_->update();
    const std::optional<RepairVerdict>& verdict = code_draft_->verdict();
    if (verdict && verdict->passed() && passed_code_ != code_draft_->buffer().text()) {
        WinEvidence evidence;
        passed_code_ = evidence.repair = code_draft_->buffer().text();
        save_draft();
        ++wins_;
        win({kMostStars - (code_draft_->failed_submissions() > kFreeSubmissions ? 1 : 0),
             {},
             verdict->message + " " + promise_of(*challenge_)},
            std::move(evidence));
    }
}

}  // namespace interleave::game
