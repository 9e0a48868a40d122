#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/picture/formula_value.hpp"
#include "game/picture/scene_picture.hpp"
#include "game/play/player_run.hpp"
#include "io/text_file.hpp"
#include "level/level.hpp"
#include "level/level_writer.hpp"

namespace interleave::level {
namespace {

using testing::HasSubstr;

constexpr std::string_view kKitchen =
    "int n = 3; bool up[2]; mutex m; semaphore s = 0; "
    "thread Cook[2] { int mine = id + 7; up[id] = true; lock(m); critical { n++; } unlock(m); "
    "wait(s); }";

Level level_with(std::string_view scene, std::string_view code = kKitchen) {
    return parse_level(io::decode_text(
        "l.json", fmt::format("{{\"code\": \"{}\",\n\"scene\": {}}}", code, scene)));
}

std::string complaint_about(std::string_view prop) {
    try {
        (void)level_with(fmt::format(R"({{"props": [{}]}})", prop));
    } catch (const io::InputError& error) {
        return fmt::format("{}:{} {}; {}", error.diagnostic().line, error.diagnostic().column,
                           error.diagnostic().message, error.diagnostic().suggestion);
    }
    return "accepted";
}

void step_in_turn(game::PlayerRun& play, std::string_view threads) {
    for (const char thread : threads) play.step(static_cast<ThreadId>(thread - '0'));
}

TEST(Scenes, FormulasReadTheRun) {
    game::PlayerRun play(vm::Machine(std::string(kKitchen), {}), {});
    const auto value = [&](std::string_view text, bool hides_values = false) {
        return game::value_of(parse_formula(text, play.machine().program(), true),
                              {play.run(), hides_values, 1, ThreadId{1}});
    };
    step_in_turn(play, "000011");
    for (const auto& [text, expected] :
         std::vector<std::pair<std::string_view, std::optional<Word>>>{
             {"1 + 2 * n - -i", 8},
             {"n > 2 && !up[0] ? 5 : 10 % 4", 2},
             {"me.mine * 10 + Cook[0].mine", 87},
             {"m", 1},
             {"owner(m) == Cook[0]", 1},
             {"holds(me, m)", 0},
             {"waits(me, m) + waiting(me) + waiters(m)", 3},
             {"place(Cook[0], m)", -1},
             {"inside(Cook[0]) - inside(me)", 1},
             {"at(me, 'lock(m)')", 1},
             {"past(me, 'up[id]') - past(me, 'lock(m)')", 1},
             {"sin(90, 20) + cos(180, 3) + max(1, min(n, 2))", 19},
             {"up[n]", std::nullopt},
             {"n / 0", std::nullopt},
             {"finished(9)", std::nullopt},
             {"up[n] && false", 0},
             {"up[n] || n", 1}})
        EXPECT_EQ(value(text), expected) << text;
    EXPECT_EQ(value("n", true), std::nullopt);
    EXPECT_EQ(value("owner(m)", true), 0);
    play.micro_step({});
    EXPECT_EQ(value("midway(Cook[0]) * 10 + Cook[0].r1 + midway(me)"), 13);
    step_in_turn(play, "00");
    EXPECT_EQ(value("at(Cook[0], 'unlock(m)') - at(Cook[0], 'lock(m)')"), 1);
    step_in_turn(play, "00");
    EXPECT_EQ(value("s * 10 + place(Cook[0], s)"), -10);
}

TEST(Scenes, LooksApplyInOrderAndOutliveARepair) {
    const Level level = level_with(
        R"j({"props": [{"icon": "flag", "copies": 2, "at": ["10 * i", 5], "lit": "up[i]", "label": "{n} left",
        "when": [{"if": "up[i]", "at": [1, 1]}, {"if": "up[i] && n == 3", "at": [2, 2]}]}, {"text": "x", "at": ["n", 0]}]})j");
    game::PlayerRun play(level.compile(), {});
    step_in_turn(play, "00");
    std::vector<game::PropPicture> props = game::picture_scene(*level.scene, play, false);
    EXPECT_EQ(props[0].x, 2);
    EXPECT_EQ(props[0].light, game::PropPicture::Light::On);
    EXPECT_EQ(props[1].x, 10);
    EXPECT_EQ(props[1].label, "3 left");
    props = game::picture_scene(*level.scene,
                                game::PlayerRun(level.compile("thread Other { }"), {}), false);
    EXPECT_EQ(props[1].label, "? left");
    EXPECT_FALSE(props[2].is_shown);
    EXPECT_EQ(
        parse_level(io::decode_text("again.json", level_file_text(level))).scene->props.size(), 2);
}

TEST(Scenes, AMistakeIsPlacedWithinItsFormula) {
    EXPECT_EQ(complaint_about(R"({"text": "", "at": ["1 + upp[0]", 0]})"),
              "2:46 the code has no shared variable or thread 'upp'; did you mean 'up'?");
    for (const auto& [prop, complaint] : std::vector<std::pair<std::string, std::string_view>>{
             {R"("icon": "lightbulp")", "did you mean 'lightbulb'"},
             {R"("text": "{n")", "has no '}'"},
             {R"("text": "{}")", "expected a number or a name"},
             {R"("text": "{up}")", "say which, as in up[0]"},
             {R"("text": "{n = 1}")", "compare with =="},
             {R"("text": "{me}")", "only in a prop with"},
             {R"j("text": "{at(0, 'lok')}")j", "no line of the code"},
             {R"j("text": "{at(0, 'lock}")j", "text in quotes"},
             {R"j("text": "{owner(}")j", "no shared variable"},
             {R"("text": "{n.}")", "no shared variable"},
             {R"("text": "{Cook[0].min}")", "did you mean 'mine'"},
             {R"("text": "{1.5}")", "whole numbers"},
             {R"("thread": "Cok")", "did you mean 'Cook'"},
             {R"("icon": "bed", "box": [1, 1])", "not both"},
             {R"("thing": "stov")", "did you mean 'stove'"},
             {R"("thing": "stove", "icon": "bed")", "not both"},
             {R"("thing": "stove", "pose": "doze")", R"(only for a prop with "thread")"},
             {R"("thing": "stove", "tag": "above")", R"(only for a prop with "shows")"},
             {R"("thing": "stove", "shows": "n + 1")", "one shared variable"},
             {R"("thing": "stove", "shows": "upp[0]")", "did you mean 'up'"},
             {R"("icon": "bed", "open": true)", R"(only for a prop with "thing")"},
             {R"("thread": "Cook", "pose": "dose")", "did you mean 'doze'"},
             {R"("thread": "Cook", "facing": "above")", "left, right"},
             {R"("thread": "Cook", "carries": "bowel")", "did you mean 'bowl'"},
             {R"("size": 3)", "nothing to draw"},
             {R"("icon": "bed", "when": {"size": 3})", "\"if\""},
             {R"("text": "{)" + std::string(5000, '(') + "}\"", "too long"}})
        EXPECT_THAT(complaint_about("{\"at\": [0, 0], " + prop + "}"), HasSubstr(complaint))
            << prop;
}

TEST(Scenes, CharactersActOutTheRunByThemselves) {
    const auto poses_after = [](std::string_view code, std::string_view steps,
                                bool hides_values = false) {
        const Level level = level_with(R"({"props": [{"thread": "*", "at": [9, 9]}]})", code);
        game::PlayerRun play(level.compile(), {});
        step_in_turn(play, steps);
        std::string poses;
        for (const game::PropPicture& prop : game::picture_scene(*level.scene, play, hides_values))
            poses += fmt::format("{}{} ", prop.pose->name, prop.is_to_blame ? "!" : "");
        return poses;
    };
    EXPECT_EQ(poses_after(kKitchen, "0"), "stand stand ");
    EXPECT_EQ(poses_after(kKitchen, "00"), "reach stand ");
    EXPECT_EQ(poses_after(kKitchen, "000011"), "stand queue ");
    EXPECT_EQ(poses_after("mutex m; thread T[2] { lock(m); }", "0"), "rest doze ");
    EXPECT_EQ(poses_after("semaphore s = 0; thread A { wait(s); } thread B { signal(s); }", "0"),
              "doze stand ");
    constexpr std::string_view kCrowd = "thread T[3] { critical { } }";
    EXPECT_EQ(poses_after(kCrowd, "02"), "shock! shock shock! ");
    EXPECT_EQ(poses_after(kCrowd, "02", true), "stand stand stand ");
}

TEST(Scenes, ACharacterFacesWhatItTouchesUnlessItIsTold) {
    const Level level =
        level_with(R"j({"props": [{"thing": "flag", "copies": 2, "at": [5, 5], "shows": "up[i]"},
        {"thread": "Cook", "at": [20, 9], "carries": "pot", "when": {"if": "i", "facing": "right", "carries": "nothing"}}]})j");
    game::PlayerRun play(level.compile(), {});
    const auto cook = [&](std::size_t which) {
        return game::picture_scene(*level.scene, play, false)[2 + which];
    };
    EXPECT_FALSE(cook(0).faces_left);
    step_in_turn(play, "00");
    EXPECT_TRUE(cook(0).faces_left);
    step_in_turn(play, "11");
    EXPECT_FALSE(cook(0).faces_left || cook(1).faces_left);
    EXPECT_EQ(cook(0).thing->name, "pot");
    EXPECT_EQ(cook(1).thing, nullptr);
}

TEST(Scenes, AVariableIsShownWholeOnlyIfEveryElementAlwaysIs) {
    for (const auto& [prop, is_whole] : std::vector<std::pair<std::string_view, bool>>{
             {R"("thing": "flag", "copies": 2, "shows": "up[1 - i]")", true},
             {R"("thread": "Cook", "shows": "up[i]")", true},
             {R"("thing": "flag", "shows": "up[i]")", false},
             {R"("thing": "flag", "copies": 2, "shows": "up[i + 1]")", false},
             {R"("thing": "flag", "copies": 2, "shows": "up[i * n]")", false},
             {R"("thing": "flag", "copies": 2, "shows": "n")", false}}) {
        const Level level = level_with(fmt::format(R"({{"props": [{{"at": [0, 0], {}}}]}})", prop));
        const vm::Machine machine = level.compile();
        const lang::Program& program = machine.program();
        EXPECT_EQ(level.scene->shows_whole(program, program.variable(*program.find_variable("up"))),
                  is_whole)
            << prop;
    }
}

TEST(Scenes, TheCastOverridesWhatANameSuggests) {
    const Level level = level_with(R"({"cast": {"*": "cat", "Cook[1]": "sage"}})");
    EXPECT_EQ(role_of(&*level.scene, "Cook[0]").character->name, "cat");
    EXPECT_EQ(role_of(&*level.scene, "Cook[1]").character->name, "sage");
    EXPECT_EQ(role_of(nullptr, "Baker[1]").character->name, "cook");
    EXPECT_EQ(role_of(nullptr, "skin"), Role{});
    EXPECT_THAT([] { (void)level_with(R"({"set": "loby"})"); }, testing::Throws<io::InputError>());
}

TEST(Scenes, ReadyMadeOnesFollowTheState) {
    for (const auto& [scene, code] : std::vector<std::pair<std::string_view, std::string_view>>{
             {R"({"type": "room"})", "thread T[5] { critical { } }"},
             {R"({"type": "room", "section": "book"})", "thread T { reading(book) { } }"},
             {R"({"type": "ring", "slots": "b", "in": "in", "out": "out"})",
              "int b[3], in, out; thread T { b[0] = 4; }"},
             {R"({"type": "table", "forks": "f"})", "mutex f[2]; thread T[2] { lock(f[id]); }"},
             {R"({"type": "table", "states": "s", "eating": -2})",
              "int s[2]; thread T[2] { s[id] = -2; }"}}) {
        const Level level = level_with(scene, code);
        game::PlayerRun play(level.compile(), {});
        const std::vector<game::PropPicture> before =
            game::picture_scene(*level.scene, play, false);
        play.micro_step({});
        EXPECT_NE(game::picture_scene(*level.scene, play, false), before) << scene;
    }
}

}  // namespace
}  // namespace interleave::level
