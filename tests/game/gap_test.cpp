#include <gmock/gmock.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "game/causes/gap_question.hpp"
#include "game/course/verify_level.hpp"
#include "game/play/player_run.hpp"
#include "game/play/trace_replay.hpp"
#include "game/words/run_story.hpp"
#include "level/pack.hpp"

namespace interleave::game {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// The prover's own win of a level's first challenge.
std::optional<Replay> win_of(const level::Level& level) {
    const level::Challenge& challenge = level.challenges.front();
    const vm::Machine machine = level.compile();
    prover::Request request = request_for(challenge, {});
    request.stops_at = challenge.goal;
    for (const prover::Finding& finding : prover::check(machine, request).findings) {
        if (challenge.goal.contains(finding.kind)) return replay(machine, finding);
    }
    return std::nullopt;
}

/// "^lamp = true;" is before that line, and "~count++;" within it.
std::vector<std::string> right_places(std::string_view id) {
    const Replay won = *win_of(*level::builtin_level(std::string(id)));
    const std::optional<GapQuestion> question =
        find_gap_question(won.run, *won.finding, won.loop, {});
    std::vector<std::string> places;
    if (!question) return places;
    const lang::Source& source = won.run.machine().program().source;
    for (const auto& [place, answer] : question->answers) {
        if (answer.is_right())
            places.push_back((place.kind == CodePlace::Kind::Before ? "^" : "~") +
                             lang::single_line(source.text(source.line_span(place.line))));
    }
    return places;
}

TEST(Gaps, OfRaces) {
    EXPECT_THAT(right_places("lost-update"), ElementsAre("~count++;"));
    EXPECT_THAT(right_places("busy-flag"), ElementsAre("^busy = true;"));
    EXPECT_THAT(right_places("peterson-swapped"), ElementsAre("^wants[id] = true;"));
    EXPECT_THAT(right_places("check-then-act"),
                ElementsAre("^return some;", "^lock(m);", "^book();"));
}

TEST(Gaps, AWindowOfSeveralLinesAndATwinInAnotherThreadCount) {
    EXPECT_THAT(right_places("shared-scratch"),
                ElementsAre("^room[a] = room[b];", "~room[a] = room[b];", "^room[b] = note;"));
    EXPECT_THAT(right_places("first-steps"), ElementsAre("^lamp = true;", "^lamp = true;"));
}

TEST(Gaps, OfDeadlocksAndLostWakeUps) {
    EXPECT_THAT(right_places("two-locks"), ElementsAre("^lock(room);", "^lock(linen);"));
    EXPECT_THAT(right_places("swapped-waits"), ElementsAre("^wait(empty);"));
    EXPECT_THAT(right_places("lost-wakeup"), ElementsAre("^sleep();"));
}

TEST(Gaps, APermitThatIsBroughtInLeavesAnotherThreadHoldingItsOwn) {
    PlayerRun play(level::builtin_level("one-slipper-each")->compile(), {});
    for (const int thread : {0, 1, 1, 1, 1, 0}) play.step(static_cast<ThreadId>(thread));
    const auto question = find_gap_question(play.run(), vm::FindingKind::Deadlock, {}, {});
    ASSERT_TRUE(question);
    for (const int line : {6, 15})
        EXPECT_TRUE(question->answers.at({line, CodePlace::Kind::Before}).is_right()) << line;
}

TEST(Gaps, OfStoreBuffersAreWhereAFenceWouldGo) {
    EXPECT_THAT(right_places("peterson-tso"), ElementsAre("^while (wants[1 - id] &&"));
    EXPECT_THAT(right_places("flag-overtakes-data"), ElementsAre("^bell = true;"));
}

TEST(Gaps, OfALoopAndOfC) {
    EXPECT_THAT(right_places("flag-then-check"), ElementsAre("^while (wants[other]);"));
    EXPECT_THAT(right_places("race-or-data-race"), ElementsAre("^lobsters--;"));
}

TEST(Gaps, AFailureThatNeedsNoneIsNotAskedAbout) {
    for (const char* id : {"strict-turns", "leaked-lock", "signal-is-lost", "readers-first"})
        EXPECT_THAT(right_places(id), IsEmpty()) << id;
}

TEST(RunStories, TellWholeStatementsAndCiteTheirLines) {
    PlayerRun play(level::builtin_level("lost-update")->compile(), {});
    play.micro_step(ThreadId{0});
    play.step(ThreadId{1});
    play.step(ThreadId{0});
    const RunStory story(play.run());
    std::vector<std::string> lines;
    for (const RunStory::Line& line : story.lines())
        lines.push_back(line.action + ": " + line.effect);
    EXPECT_THAT(lines,
                ElementsAre("count++\u2026: read count = 0", "count++: read count = 0; count = 1",
                            "\u2026count++: count = 1 (as it was)"));
    EXPECT_EQ(story.retold("Steps 2 to 6, `step 4`, 4 times, step 4."),
              "Steps 2 to 3, `step 4`, 4 times, step 2.");
}

TEST(Gaps, EveryWrongPlaceIsAnsweredWithARunThatFails) {
    int asked = 0;
    for (const level::PackEntry* entry : level::campaign().entries()) {
        SCOPED_TRACE(entry->level->id);
        if (entry->level->challenges.front().type != level::ChallengeType::Break) continue;
        const Replay won = *win_of(*entry->level);
        const auto question = find_gap_question(won.run, *won.finding, won.loop, {});
        if (!question) continue;
        ++asked;
        std::vector<vm::Schedule> tried;
        for (const auto& [place, answer] : question->answers) {
            if (answer.is_right() || std::ranges::contains(tried, answer.run)) continue;
            tried.push_back(answer.run);
            PlayerRun play(won.run.machine(), {*won.finding});
            play.queue_up(answer.run);
            play.go_to(answer.run.size());
            EXPECT_EQ(play.standing().finding, won.finding) << place.line;
        }
        EXPECT_FALSE(tried.empty());
    }
    EXPECT_GE(asked, 20);
}

}  // namespace
}  // namespace interleave::game
