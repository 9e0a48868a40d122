#include <gmock/gmock.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <ranges>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/course/verify_level.hpp"
#include "game/picture/scene_picture.hpp"
#include "game/play/auto_scheduler.hpp"
#include "game/play/trace_replay.hpp"
#include "io/text_file.hpp"
#include "level/level_writer.hpp"
#include "level/pack.hpp"
#include "support/blind_play.hpp"
#include "support/player.hpp"
#include "support/repairs.hpp"

namespace interleave::game {
namespace {

using level::ChallengeType;
using testing::IsEmpty;
using Campaign = test::PlayerTest;

/// Ways to silence the prover that work on any level.
std::vector<std::string> cheap_repairs(const level::Level& level) {
    const vm::Machine machine = level.compile();
    std::set<std::uint32_t, std::greater<>> bodies;
    for (const lang::Thread& thread : machine.program().threads)
        bodies.insert(static_cast<std::uint32_t>(level.code.find('{', thread.code.span.begin) + 1));
    const auto starting_each_thread = [&](std::string_view statement,
                                          const char* declarations = "") {
        std::string code = level.code;
        for (const std::uint32_t body : bodies) code.insert(body, statement);
        return declarations + code;
    };
    const lang::Span last = machine.program().threads.back().code.span;
    std::vector<std::string> repairs{
        starting_each_thread("return;"), starting_each_thread("if (true) return;"),
        starting_each_thread("while (true);"),
        starting_each_thread("wait(never_signalled);", "semaphore never_signalled;\n"),
        std::string(level.code).erase(last.begin, last.end - last.begin)};
    for (const char* check : {"assert(", "invariant("}) {
        if (level.code.find(check) != std::string::npos)
            repairs.push_back(test::replaced(level.code, check, std::string(check) + "true || "));
    }
    return repairs;
}

TEST_F(Campaign, EveryLevelIsListedAndVerifies) {
    EXPECT_EQ(level::campaign().entries().size(), level::builtin_level_ids().size());
    for (const level::PackEntry* entry : level::campaign().entries()) {
        ASSERT_FALSE(entry->error) << entry->error->format();
        const level::Level& level = *entry->level;
        SCOPED_TRACE(level.id);
        const Verification verification = verify_level(level);
        EXPECT_THAT(verification.problems, IsEmpty());
        EXPECT_THAT(verification.warnings, IsEmpty());
        EXPECT_FALSE(level.intro.empty() || level.lesson.empty() || level.challenges.empty());
        EXPECT_GE(level.hints_for(0).size(), 2);
        const std::string text = level::level_file_text(level);
        EXPECT_EQ(level::level_file_text(level::parse_level(io::decode_text("again.json", text))),
                  text);
    }
}

TEST_F(Campaign, CheapRepairsFail) {
    for (const level::PackEntry* entry : level::campaign().entries()) {
        const level::Level& level = *entry->level;
        if (level.challenges.back().type != ChallengeType::Repair) continue;
        SCOPED_TRACE(level.id);
        const RepairJudge judge(level, level.challenges.back());
        for (const std::string& code : cheap_repairs(level))
            EXPECT_FALSE(judge.judge(code).passed()) << code;
        EXPECT_TRUE(level.challenges.back().work);
        EXPECT_GE(level.challenges.back().samples.size(), 2);
    }
}

/// LEVEL.good-N.ilv must pass, and LEVEL.lazy-N.ilv must not.
TEST_F(Campaign, LabelledRepairsGetTheirVerdicts) {
    int judged = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(INTERLEAVE_SOURCE_DIR "/tests/repairs")) {
        const std::filesystem::path name = file.path().stem();
        const auto level = level::builtin_level(name.stem().string());
        const RepairVerdict verdict = RepairJudge(*level, level->challenges.back())
                                          .judge(io::read_text_file(file.path()).source.text());
        EXPECT_EQ(verdict.passed(), name.extension().string().starts_with(".good"))
            << name << ": " << verdict.message;
        EXPECT_NE(verdict.kind, RepairVerdict::Kind::DoesNotCompile) << name;
        if (verdict.evidence) {
            EXPECT_GE(replay(verdict.evidence->machine, verdict.evidence->run).run.cursor(),
                      verdict.evidence->run.schedule.size())
                << name;
        }
        ++judged;
    }
    EXPECT_GE(judged, 82);
}

TEST_F(Campaign, ShowMeWinsEveryBreakAtPar) {
    for (const level::PackEntry* entry : level::campaign().entries()) {
        if (entry->level->challenges.front().type != ChallengeType::Break) continue;
        SCOPED_TRACE(entry->level->id);
        const auto attempt = open(entry->level);
        for (std::size_t rung = 0; rung < entry->level->hints_for(0).size() + 2; ++rung) {
            attempt->next_hint();
            settle(*attempt);
        }
        for (std::size_t steps = attempt->play().run().steps().size();
             steps > 0 && !attempt->victory(); --steps) {
            attempt->act(Tour::Action::Redo);
            attempt->update();
        }
        ASSERT_TRUE(attempt->victory());
        EXPECT_EQ(attempt->victory()->switches, attempt->par());
    }
}

TEST_F(Campaign, RandomSteppingAlmostNeverSolvesTheLastPuzzles) {
    constexpr int kPlays = 2000;
    std::mt19937 random(7);
    for (const char* id : {"master-safe", "seqlock", "last-door"}) {
        const auto level = level::builtin_level(id);
        PlayerRun game(level->compile(), level->challenges.front().goal);
        for (const auto step : {&PlayerRun::step, &PlayerRun::micro_step}) {
            int wins = 0;
            for (int i = 0; i < kPlays; ++i, game.reset()) {
                while (!game.is_over())
                    (game.*step)(game.run().moves()[random() % game.run().moves().size()].thread);
                wins += game.standing().kind == Standing::Kind::GoalReached ? 1 : 0;
            }
            EXPECT_LE(wins, kPlays / 1000) << id;
        }
    }
}

TEST_F(Campaign, TheCorePathIsWonByThinking) {
    std::size_t place = 0;
    std::vector<double> rates;
    std::vector<std::string> won_by_alternation;
    for (const level::PackEntry* entry : level::campaign().entries()) {
        if (entry->is_side_room) continue;
        ++place;
        const auto luck = blind_play::luck_of(*entry->level, 60);
        if (!luck) continue;
        if (place > blind_play::kOpeningLevels) rates.push_back(luck->random_percent());
        if (luck->alternation_wins()) won_by_alternation.push_back(entry->level->id);
    }
    ASSERT_GE(rates.size(), 15);
    EXPECT_LE(std::accumulate(rates.begin(), rates.end(), 0.0) / static_cast<double>(rates.size()),
              blind_play::kMostRandomPercent);
    EXPECT_THAT(won_by_alternation,
                testing::SizeIs(testing::Le(blind_play::kMostWonByAlternation)));
    EXPECT_THAT(won_by_alternation, testing::Contains("first-steps"));
}

TEST_F(Campaign, ARepairToComeDoesNotGiveAVerdictAway) {
    const auto level = level::builtin_level("peterson-swapped");
    const LevelKey key{"campaign", level->id};
    EXPECT_EQ(progress.challenges_shown(key, *level), 1);
    progress.add_result(key, "judge", {1, {}, {}, 0, {}, {}});
    EXPECT_EQ(progress.challenges_shown(key, *level), 2);
}

TEST_F(Campaign, EveryLevelHasALivelySceneAndAWordFromTheManager) {
    std::set<std::string> said;
    for (const level::PackEntry* entry : level::campaign().entries()) {
        const level::Level& level = *entry->level;
        SCOPED_TRACE(level.id);
        ASSERT_TRUE(level.scene && level.scene->emblem);
        for (const level::Challenge& challenge : level.challenges)
            EXPECT_TRUE(!challenge.manager.empty() && said.insert(challenge.manager).second);
        PlayerRun game(level.compile(), {});
        AutoScheduler scheduler(3);
        std::vector<std::vector<PropPicture>> pictures{picture_scene(*level.scene, game, false)};
        for (int step = 0; step < 400 && pictures.size() < 3; ++step) {
            if (game.is_over() || step % 40 == 0) game.reset();
            game.make(*scheduler.pick(game, AutoScheduler::Policy::Random));
            std::vector<PropPicture> props = picture_scene(*level.scene, game, false);
            if (std::ranges::find(pictures, props) == pictures.end())
                pictures.push_back(std::move(props));
        }
        EXPECT_GE(pictures.size(), 3);
    }
}

TEST_F(Campaign, EachCoreLevelHasANewSetWithItsCharactersByTheirCode) {
    const level::Art* last_set = nullptr;
    for (const level::PackEntry* entry : level::campaign().entries()) {
        if (entry->is_side_room) continue;
        const level::Scene& scene = *entry->level->scene;
        SCOPED_TRACE(entry->level->id);
        EXPECT_NE(std::exchange(last_set, scene.set), scene.set);
        const PlayerRun game(entry->level->compile(), {});
        std::map<ThreadId, int> places;
        for (const PropPicture& prop : picture_scene(scene, game, false)) {
            if (prop.kind == level::Prop::Kind::Thread && prop.is_shown)
                places[*prop.thread] = prop.x;
        }
        EXPECT_FALSE(places.empty());
        EXPECT_TRUE(std::ranges::is_sorted(places | std::views::values));
    }
}

TEST_F(Campaign, EveryRightVerdictAsksWhy) {
    for (const level::PackEntry* entry : level::campaign().entries()) {
        if (entry->level->challenges.front().type != ChallengeType::Judge) continue;
        const auto attempt = open(entry->level);
        attempt->claim();
        settle(*attempt);
        EXPECT_EQ(attempt->awaits_reason(), attempt->victory().has_value()) << entry->level->id;
        for (std::size_t i = 0; i < attempt->reasons().size(); ++i)
            EXPECT_EQ(attempt->reasons()[i].but.empty(), attempt->is_right_reason(i))
                << entry->level->id;
    }
}

TEST_F(Campaign, TheToursLeadToThreeStars) {
    for (const char* id : {"first-steps", "lost-update"}) {
        const auto attempt = open(level::builtin_level(id));
        for (std::size_t stops = attempt->tour().length();
             stops > 0 && attempt->tour().current(attempt->play()); --stops) {
            const level::GuideStep stop = *attempt->tour().current(attempt->play());
            stop.is_look() ? attempt->tour().acknowledge(attempt->play())
                           : attempt->act(stop.action, stop.thread);
        }
        settle(*attempt);
        ASSERT_TRUE(attempt->victory()) << id;
        find_the_gap(*attempt);
        EXPECT_EQ(attempt->victory()->stars, kMostStars) << id;
    }
}

}  // namespace
}  // namespace interleave::game
