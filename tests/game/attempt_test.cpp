#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/course/verify_level.hpp"
#include "game/play/auto_scheduler.hpp"
#include "game/play/trace_replay.hpp"
#include "level/pack.hpp"
#include "support/player.hpp"
#include "support/repairs.hpp"

namespace interleave::game {
namespace {

using testing::HasSubstr;
using Attempts = test::PlayerTest;

constexpr std::string_view kRacy = "int n; thread T[2] { n++; } final { assert(n == 2); }";
/// With lines to point between. Its `\n` are JSON's.
constexpr std::string_view kRacyInLines =
    R"(int n;\nthread T[2] {\nn++;\n}\nfinal { assert(n == 2); })";
constexpr std::string_view kSound =
    "int n; mutex m; thread T[2] { lock(m); n++; unlock(m); } final { assert(n == 2); }";

std::string level_of(std::string_view code, std::string_view type) {
    return fmt::format(R"({{"code": "{}", "hints": ["one"], "challenges": [{{"type": "{}"}}]}})",
                       code, type);
}

TEST_F(Attempts, ParAndTheGapEachEarnAStar) {
    const auto attempt = open(level_of(kRacyInLines, "break"));
    play(*attempt, "ab01");
    EXPECT_EQ(attempt->par(), 2);
    EXPECT_EQ(attempt->victory()->stars, 1);
    find_the_gap(*attempt);
    EXPECT_EQ(attempt->victory()->stars, 2);
    attempt->play().reset();
    play(*attempt, "a10");
    EXPECT_EQ(attempt->victory()->stars, 3);
    EXPECT_EQ(progress.record(attempt->key(), "break").switches, 2);
}

TEST_F(Attempts, AMissedGapCostsItsStarUntilTheNextWin) {
    const auto attempt = open(level_of(kRacyInLines, "break"));
    play(*attempt, "a10");
    EXPECT_TRUE(attempt->awaits_answer());
    attempt->point_at_gap({3, CodePlace::Kind::Before});
    find_the_gap(*attempt);
    EXPECT_EQ(progress.record(attempt->key(), "break").stars, 2);
    for (const bool skips : {true, false}) {
        attempt->play().reset();
        settle(*attempt);
        play(*attempt, "a10");
        if (skips) attempt->skip_gap();
        find_the_gap(*attempt);
        EXPECT_FALSE(attempt->awaits_answer());
        EXPECT_EQ(progress.record(attempt->key(), "break").stars, skips ? 2 : 3);
    }
    // A worse win takes nothing away.
    const auto again = open(level_of(kRacyInLines, "break"));
    play(*again, "ab01");
    EXPECT_EQ(again->victory()->stars, 1);
    EXPECT_EQ(progress.record(again->key(), "break").stars, 3);
}

TEST_F(Attempts, HintsClimbAndShowMeRewindsFirst) {
    const auto attempt = open(level_of(kRacy, "break"));
    play(*attempt, "a0");
    attempt->ask_outlook();
    settle(*attempt);
    EXPECT_EQ(attempt->hints().advice_text(attempt->play()),
              "**Not from here.** Step 3 gave the last chance away.");
    EXPECT_EQ(attempt->hints().rewind_target(), 2);
    for (int rung = 0; rung < 3; ++rung) {
        EXPECT_FALSE(attempt->hints().assisted());
        attempt->next_hint();
        settle(*attempt);
    }
    EXPECT_EQ(attempt->play().run().cursor(), 2);
    attempt->play().go_to(SIZE_MAX);
    settle(*attempt);
    EXPECT_EQ(attempt->victory()->stars, 2);
}

TEST_F(Attempts, AJudgeLooksTheSameEitherWay) {
    for (const std::string_view code : {kRacy, kSound}) {
        const auto attempt = open(level_of(code, "judge"));
        attempt->next_hint();
        EXPECT_EQ(attempt->hints().next_rung(), HintLadder::Rung::None);
        EXPECT_EQ(attempt->advisor(), nullptr);
        EXPECT_TRUE(attempt->can_claim());
    }
}

TEST_F(Attempts, AWrongVerdictCostsAStarEvenAfterLeaving) {
    auto attempt = open(level_of(kRacy, "judge"));
    attempt->claim();
    settle(*attempt);
    EXPECT_THAT(attempt->rebuff(), HasSubstr("can be broken"));
    attempt = open(level_of(kRacy, "judge"));
    play(*attempt, "a10");
    EXPECT_EQ(attempt->victory()->stars, 2);
}

TEST_F(Attempts, ARightVerdictSaysWhatWasProved) {
    const auto attempt = open(level_of(kSound, "judge"));
    attempt->claim();
    settle(*attempt);
    EXPECT_EQ(attempt->victory()->stars, 3);
    EXPECT_THAT(
        attempt->victory()->proof,
        testing::AllOf(HasSubstr("states"), HasSubstr("hangs or keeps a thread waiting for ever")));
}

TEST_F(Attempts, TheThirdStarOfAVerdictIsForItsReason) {
    for (const auto& [picked, stars] : {std::pair{"luck", 2}, {"the lock", 3}}) {
        const auto attempt = open(fmt::format(
            R"({{"code": "{}", "challenges": [{{"type": "judge", "reasons": {{"right": "the lock", "wrong": ["luck", "speed"]}}}}]}})",
            kSound));
        EXPECT_TRUE(attempt->reasons().empty());
        attempt->claim();
        settle(*attempt);
        EXPECT_EQ(progress.record(attempt->key(), "judge").stars, 2);
        const std::span<const level::Reason> reasons = attempt->reasons();
        attempt->pick_reason(static_cast<std::size_t>(
            std::ranges::find(reasons, picked, &level::Reason::text) - reasons.begin()));
        for (std::size_t again = 0; again < reasons.size(); ++again) attempt->pick_reason(again);
        EXPECT_EQ(progress.record(attempt->key(), "judge").stars, stars);
    }
}

TEST_F(Attempts, AWrongReasonIsRefutedByARunWhereItHasOne) {
    const auto judged = [&](std::string_view keys) {
        return fmt::format(
            R"({{"code": "{}", "challenges": [{{"type": "judge", "reasons": {{"right": "the lock", "wrong": [{{"text": "luck", {}}}]}}}}]}})",
            kSound, keys);
    };
    const auto after_picking = [&](std::string_view keys) {
        auto attempt = open(judged(keys));
        attempt->claim();
        settle(*attempt);
        attempt->pick_reason(attempt->is_right_reason(0) ? 1 : 0);
        settle(*attempt);
        return attempt->counter_run();
    };
    EXPECT_FALSE(after_picking(R"("but": "No.")"));
    const auto reached = after_picking(R"("never": "n == 1")");
    ASSERT_TRUE(reached);
    const game::Run run = replay(reached->machine, {{}, reached->schedule, {}}).run;
    EXPECT_EQ(run.view()[run.machine().layout().address(
                  {*run.machine().program().find_variable("n"), 0})],
              1);
    const auto broken = after_picking(R"x("edits": [["unlock(m);", ""], ["lock(m);", ""]])x");
    ASSERT_TRUE(broken);
    EXPECT_EQ(broken->failure, vm::FindingSet{vm::FindingKind::Assertion});

    for (const char* harmless : {R"("never": "n == 3")", R"("edits": [["n++", "n += 1"]])"}) {
        EXPECT_THAT(verify_level(*open(judged(harmless))->level(), {}).problems,
                    testing::ElementsAre(HasSubstr("refutes wrong reason 1")));
    }
    EXPECT_THROW(open(judged(R"("never": "nobody == 1")")), io::InputError);
}

TEST_F(Attempts, InALoopTheOutlookSaysHowFarOffTheWinIs) {
    const auto attempt = open(level::builtin_level("busy-flag"));
    const auto outlook = [&] {
        attempt->ask_outlook();
        settle(*attempt);
        return attempt->hints().advice_text(attempt->play());
    };
    EXPECT_EQ(outlook(), "**Yes**: it takes 2 more switches.");
    EXPECT_EQ(attempt->hints().rewind_target(), std::nullopt);
    play(*attempt, "001");
    EXPECT_THAT(outlook(), HasSubstr("the long way round"));
    attempt->play().go_to(attempt->hints().rewind_target().value());
    EXPECT_EQ(outlook(), "**Yes**: it takes 2 more switches.");
}

TEST_F(Attempts, AnErrorNeverAdvisesAToolThatIsForbidden) {
    const auto attempt = open(
        R"({"code": "int n; thread A { n = 1; } thread B { assert(n == 1); }", "challenges": [{"type": "repair", "allow": ["event"]}]})");
    CodeDraft& draft = *attempt->code_draft();
    for (const auto& [code, advice] :
         {std::pair("thread A { wait(e); }", "You may bring in event, and nothing else."),
          {"thread A { k = 1; }", "Declare it first: int k;"}}) {
        draft.buffer().replace_all(code);
        draft.update();
        EXPECT_EQ(draft.advice(), advice);
    }
}

TEST_F(Attempts, ARefusalFailsItsOwnLineOfTheChecklist) {
    const auto level = level::builtin_level("philosophers");
    const RepairJudge judge(*level, level->challenges.back(), {});
    const auto failed_by = [&](const char* declaration, const char* before, const char* after) {
        std::string code =
            test::replaced(level->code, "wait(fork[L]);", std::string(before) + "wait(fork[L]);");
        code = test::replaced(code, "signal(fork[L]);", std::string("signal(fork[L]);") + after);
        std::vector<std::string> failed;
        for (const ChecklistItem& item : judge.judge(declaration + code, {}).checklist) {
            if (item.holds == false) failed.push_back(item.text);
        }
        return failed;
    };
    EXPECT_THAT(failed_by("mutex m;", "lock(m);", "unlock(m);"),
                testing::ElementsAre(HasSubstr("not neighbours"), HasSubstr("eats[0] && eats[2]")));
    EXPECT_THAT(failed_by("", "atomic { }", ""), testing::ElementsAre(HasSubstr("nothing else")));
}

TEST_F(Attempts, ThePaidHintNamesTheNextSwitchAndShowMePlays) {
    const auto attempt = open(level_of(kRacy, "break"));
    attempt->next_hint();
    EXPECT_TRUE(attempt->help_costs_a_star());
    attempt->next_hint();
    settle(*attempt);
    EXPECT_THAT(
        attempt->hints().advice_text(attempt->play()),
        testing::MatchesRegex(
            R"(Run `T\[.\]` for . micro-steps?, and stop just \*\*before\*\* `.*` on line 1\. \*\*Then\*\* switch to `T\[.\]`.*Expand.*)"));
    EXPECT_FALSE(attempt->help_costs_a_star());
    attempt->next_hint();
    settle(*attempt);
    EXPECT_TRUE(attempt->playback().is_on());
}

TEST_F(Attempts, ThePaidHintSaysWhenParIsOutOfReach) {
    const auto attempt = open(level_of(kRacy, "break"));
    attempt->next_hint();
    for (const auto& [moves, is_over_par] : {std::pair("a", false), std::pair("ba", true)}) {
        play(*attempt, moves);
        settle(*attempt);
        attempt->next_hint();
        settle(*attempt);
        EXPECT_EQ(
            attempt->hints().advice_text(attempt->play()).find("than par") != std::string::npos,
            is_over_par);
    }
}

TEST_F(Attempts, GoingBackOverAWinIsNoNewWin) {
    const auto attempt = open(level_of(kRacy, "break"));
    play(*attempt, "a10");
    for (const std::size_t position : {2, 6}) {
        attempt->play().go_to(position);
        settle(*attempt);
    }
    EXPECT_EQ(attempt->wins(), 1);
}

TEST_F(Attempts, CollectNeedsEveryOutcome) {
    const auto attempt = open(level_of("int n; thread T[2] { n++; }", "collect"));
    play(*attempt, "01");
    attempt->claim();
    settle(*attempt);
    EXPECT_FALSE(attempt->victory());
    EXPECT_FALSE(attempt->can_claim());
    attempt->play().reset();
    play(*attempt, "a10");
    attempt->claim();
    settle(*attempt);
    EXPECT_EQ(attempt->victory()->stars, 2);
    EXPECT_EQ(progress.record(attempt->key(), "collect").evidence.traces.size(), 2);
}

TEST_F(Attempts, AFailedRepairHandsBackAScheduleAndTheDraftIsKept) {
    auto attempt = open(level_of(kRacy, "repair"));
    attempt->code_draft()->buffer().insert("mutex unused; ");
    attempt->code_draft()->submit();
    settle(*attempt);
    attempt->show(*attempt->code_draft()->machine(),
                  attempt->code_draft()->verdict()->evidence->run);
    attempt->play().go_to(SIZE_MAX);
    settle(*attempt);
    EXPECT_EQ(attempt->play().standing().finding, vm::FindingKind::Assertion);
    EXPECT_FALSE(attempt->victory());

    attempt->code_draft()->buffer().insert("oops ");
    attempt.reset();
    attempt = open(level_of(kRacy, "repair"));
    EXPECT_THAT(attempt->code_draft()->buffer().text(),
                testing::StartsWith("mutex unused; oops int n;"));
    attempt->code_draft()->buffer().replace_all(kSound);
    attempt->code_draft()->submit();
    settle(*attempt);
    EXPECT_EQ(attempt->victory()->stars, 3);
}

TEST_F(Attempts, AnEditedLevelKeepsItsStars) {
    play(*open(level_of(kRacy, "break")), "a10");
    const auto attempt =
        open(level_of("int k; thread Other[3] { k--; } final { assert(k == -3); }", "break"));
    EXPECT_EQ(progress.stars(attempt->key(), *attempt->level()), 3);
    play(*attempt, "abc012");
    EXPECT_EQ(progress.stars(attempt->key(), *attempt->level()), 3);
    EXPECT_EQ(progress.record(attempt->key(), "break").evidence.fingerprint,
              fingerprint_of(*attempt->level(), 0));
}

TEST_F(Attempts, RoundRobinGivesEachThreadItsTurn) {
    const auto attempt = open(level_of("int n; thread T[3] { n++; }", "collect"));
    AutoScheduler scheduler(1);
    std::string order;
    while (const auto move = scheduler.pick(attempt->play(), AutoScheduler::Policy::RoundRobin)) {
        order += std::to_string(index_of(move->thread));
        attempt->play().make(*move);
    }
    EXPECT_EQ(order, "012012012");
}

TEST(TextBuffers, EditsUndoByTheWordAndKeepCharactersWhole) {
    TextBuffer buffer("a {");
    buffer.move(TextBuffer::Motion::End, false);
    buffer.new_line();
    for (const char* typed : {"x", "y", ";", "\u00FE"}) buffer.insert(typed);
    buffer.erase(TextBuffer::Motion::Left);
    buffer.new_line();
    buffer.insert("}");
    EXPECT_EQ(buffer.text(), "a {\n  xy;\n}");
    for (int i = 0; i < 6; ++i) buffer.undo();
    EXPECT_EQ(buffer.text(), "a {\n  ");
    buffer.redo();
    buffer.select_all();
    buffer.indent(true);
    EXPECT_EQ(buffer.text(), "  a {\n    xy");
    buffer.insert("p\r\n\tq\x01");
    EXPECT_EQ(buffer.text(), "p\n  q");
    buffer.move_lines(true);
    EXPECT_EQ(buffer.text(), "p\n  q");
    buffer.move_lines(false);
    buffer.insert("r");
    EXPECT_EQ(buffer.text(), "  qr\np");
    buffer.move_lines(true);
    buffer.insert("s");
    EXPECT_EQ(buffer.text(), "p\n  qrs");
}

}  // namespace
}  // namespace interleave::game
