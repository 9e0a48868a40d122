#include <fmt/core.h>
#include <gmock/gmock.h>

#include "game/autoplay.hpp"
#include "support/player.hpp"

namespace interleave::game {
namespace {

using testing::HasSubstr;
using Sessions = test::PlayerTest;

constexpr std::string_view kRacy = "int n; thread T[2] { n++; } final { assert(n == 2); }";
constexpr std::string_view kSound =
    "int n; mutex m; thread T[2] { lock(m); n++; unlock(m); } final { assert(n == 2); }";

std::string level_of(std::string_view code, std::string_view type) {
    return fmt::format(R"({{"code": "{}", "hints": ["one"], "challenges": [{{"type": "{}"}}]}})",
                       code, type);
}

TEST_F(Sessions, ParEarnsTheThirdStar) {
    const auto session = open(level_of(kRacy, "break"));
    play(*session, "ab01");
    EXPECT_EQ(session->par(), 2);
    EXPECT_EQ(session->victory()->stars, 2);
    session->play().reset();
    play(*session, "a10");
    EXPECT_EQ(session->victory()->stars, 3);
    EXPECT_EQ(progress.record(session->key(), "break").switches, 2);
}

TEST_F(Sessions, HintsClimbAndShowMeRewindsFirst) {
    const auto session = open(level_of(kRacy, "break"));
    play(*session, "a0");
    session->ask_outlook();
    settle(*session);
    EXPECT_EQ(session->hints().advice_text(session->play()),
              "**Not from here.** Step 3 gave the last chance away.");
    EXPECT_EQ(session->hints().rewind_target(), 2);
    for (int rung = 0; rung < 3; ++rung) {
        EXPECT_FALSE(session->hints().assisted());
        session->next_hint();
        settle(*session);
    }
    EXPECT_EQ(session->play().run().cursor(), 2);
    session->play().go_to(SIZE_MAX);
    settle(*session);
    EXPECT_EQ(session->victory()->stars, 2);
}

TEST_F(Sessions, AJudgeLooksTheSameEitherWay) {
    for (const std::string_view code : {kRacy, kSound}) {
        const auto session = open(level_of(code, "judge"));
        session->next_hint();
        EXPECT_EQ(session->hints().next_rung(), Hints::Rung::None);
        EXPECT_EQ(session->coach(), nullptr);
        EXPECT_TRUE(session->can_claim());
    }
}

TEST_F(Sessions, AWrongVerdictCostsAStarEvenAfterLeaving) {
    auto session = open(level_of(kRacy, "judge"));
    session->claim();
    settle(*session);
    EXPECT_THAT(session->rebuff(), HasSubstr("can be broken"));
    session = open(level_of(kRacy, "judge"));
    play(*session, "a10");
    EXPECT_EQ(session->victory()->stars, 2);
}

TEST_F(Sessions, ARightVerdictSaysWhatWasProved) {
    const auto session = open(level_of(kSound, "judge"));
    session->claim();
    settle(*session);
    EXPECT_EQ(session->victory()->stars, 3);
    EXPECT_THAT(session->victory()->proof,
                testing::AllOf(HasSubstr("states"), HasSubstr("deadlock, livelock or starvation")));
}

TEST_F(Sessions, CollectNeedsEveryOutcome) {
    const auto session = open(level_of("int n; thread T[2] { n++; }", "collect"));
    play(*session, "01");
    session->claim();
    settle(*session);
    EXPECT_FALSE(session->victory());
    EXPECT_FALSE(session->can_claim());
    session->play().reset();
    play(*session, "a10");
    session->claim();
    settle(*session);
    EXPECT_EQ(session->victory()->stars, 2);
    EXPECT_EQ(progress.record(session->key(), "collect").evidence.traces.size(), 2);
}

TEST_F(Sessions, AFailedRepairHandsBackAScheduleAndTheDraftIsKept) {
    auto session = open(level_of(kRacy, "repair"));
    session->workbench()->buffer().insert("mutex unused; ");
    session->workbench()->submit();
    settle(*session);
    session->show(*session->workbench()->machine(),
                  session->workbench()->verdict()->counterexample);
    session->play().go_to(SIZE_MAX);
    settle(*session);
    EXPECT_EQ(session->play().standing().finding, vm::FindingKind::Assertion);
    EXPECT_FALSE(session->victory());

    session->workbench()->buffer().insert("oops ");
    session.reset();
    session = open(level_of(kRacy, "repair"));
    EXPECT_THAT(session->workbench()->buffer().text(),
                testing::StartsWith("mutex unused; oops int n;"));
    session->workbench()->buffer().replace_all(kSound);
    session->workbench()->submit();
    settle(*session);
    EXPECT_EQ(session->victory()->stars, 3);
}

TEST_F(Sessions, AnEditedLevelKeepsItsStars) {
    play(*open(level_of(kRacy, "break")), "a10");
    const auto session =
        open(level_of("int k; thread Other[3] { k--; } final { assert(k == -3); }", "break"));
    EXPECT_EQ(progress.stars(session->key(), *session->level()), 3);
    play(*session, "abc012");
    EXPECT_EQ(progress.stars(session->key(), *session->level()), 3);
    EXPECT_EQ(progress.record(session->key(), "break").evidence.fingerprint,
              fingerprint_of(*session->level(), 0));
}

TEST_F(Sessions, RoundRobinGivesEachThreadItsTurn) {
    const auto session = open(level_of("int n; thread T[3] { n++; }", "collect"));
    AutoScheduler scheduler(1);
    std::string order;
    while (const auto move = scheduler.pick(session->play(), AutoScheduler::Policy::RoundRobin)) {
        order += std::to_string(index_of(move->thread));
        session->play().make(*move);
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
}

}  // namespace
}  // namespace interleave::game
