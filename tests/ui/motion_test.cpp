// What moves, and for how long, on a clock that the test holds.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <regex>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/screen.hpp"
#include "ui/art/character.hpp"
#include "ui/kit/glossary.hpp"

namespace interleave::ui {
namespace {

TEST_F(Screen, AValueTravelsToTheRegisterAndThenAllIsStill) {
    show("lost-update");
    atlases = 0;
    press(shift('1'));
    EXPECT_TRUE(is_in(in_flight(), "scene"));
    wait(kWalkSeconds - 0.01);
    EXPECT_TRUE(is_in(in_flight(), "thread.0"));
    wait(0.02);
    EXPECT_EQ(in_flight(), std::nullopt);
    EXPECT_EQ(app.ui().wake_at, std::nullopt);
    EXPECT_EQ(atlases, 0);
}

TEST_F(Screen, AThreadWalksIntoAQueueAndHoldsUpNoKey) {
    show("weak-semaphore");
    press('2');
    wait(1);
    press('1');
    EXPECT_TRUE(std::ranges::any_of(ImGui::GetForegroundDrawList()->VtxBuffer,
                                    [&](const ImDrawVert& vertex) {
                                        return is_in(Point{vertex.pos.x, vertex.pos.y}, "thread.0");
                                    }));
    press('3');
    EXPECT_EQ(app.shell().attempt()->play().run().cursor(), 3);
}

TEST_F(Screen, AClickOnACharacterStepsItAndThenAllIsStill) {
    show("first-steps");
    const Rect start = place_of("character.1");
    point_at(start);
    wait(1);
    EXPECT_THAT(app.ui().tooltip,
                testing::AllOf(testing::HasSubstr("!lamp"), testing::HasSubstr("**2**")));
    EXPECT_EQ(ImGui::GetMouseCursor(), ImGuiMouseCursor_Hand);
    wait(0, std::vector<Event>{{Event::Kind::MouseDown, start.centre(), {}, {}},
                               {Event::Kind::MouseUp, start.centre(), {}, {}}});
    const game::Run& run = app.shell().attempt()->play().run();
    ASSERT_GT(run.cursor(), 0);
    EXPECT_EQ(run.past().back().move.thread, ThreadId{1});
    wait(0.25);
    const Rect midway = place_of("character.1");
    wait(1);
    EXPECT_LT(midway.x, start.x);
    EXPECT_LT(place_of("character.1").x, midway.x);
    EXPECT_FALSE(app.ui().is_animating);
}

TEST_F(Screen, CharactersTakeNoClicksBesideTheEditor) {
    show("in-order");
    EXPECT_TRUE(app.ui().anchors.contains("scene"));
    EXPECT_FALSE(app.ui().anchors.contains("character.0"));
}

// WebGL has no base vertex, so there a list's 16-bit indices must reach all of it.
TEST_F(Screen, TheBusiestScenesFitOneDrawListOnALargeScreen) {
    display.size = {2560, 1440};
    for (const char* id : {"monitor-buffer", "philosophers", "chat-server", "water", "last-door"}) {
        show(id);
        for (const char key : std::string("123451234512345")) press(key);
        wait(1);
        const ImDrawData& frame = *ImGui::GetDrawData();
        for (int list = 0; list < frame.CmdListsCount; ++list)
            EXPECT_LT(frame.CmdLists[list]->VtxBuffer.Size, 50'000) << id;
    }
}

TEST_F(Screen, WithoutMotionEvenALivelockStandsStill) {
    for (const bool has_motion : {true, false}) {
        show("flag-then-check");
        for (const char key : std::string("11221212")) press(key);
        ASSERT_TRUE(app.shell().attempt()->victory());
        for (int second = 0; second < 60; ++second) wait(1);
        EXPECT_TRUE(app.ui().anchors.contains("result.scene"));
        EXPECT_EQ(app.ui().wake_at.has_value(), has_motion);
        settle(*app.shell().attempt());
        press(Key::Enter);
        press('k');
        press('d');
        wait(0);
        EXPECT_TRUE(app.ui().anchors.contains("story.loop"));
        if (has_motion) press(ctrl('m'));
    }
    EXPECT_FALSE(game::Settings::load(data_folder).has_motion);
}

TEST_F(Screen, TooltipsAndNoticesLeaveTheGoalAndTheProjectedCodeClear) {
    show("peterson");
    app.shell().notify(
        "Some news, which is long enough to take more than one line of the widest notice that "
        "there can be, and then some more.");
    point_at(place_of("glossary"));
    for (const char* popup : {"tooltip", "notice"})
        EXPECT_EQ(place_of(popup).overlap(place_of("goal")), 0) << popup;
    press(Key::F5);
    point_at(app.ui().anchors.lower_bound("line.0.")->second.box);
    for (const char* popup : {"tooltip", "notice"}) {
        for (const char* code : {"code.0", "code.1"})
            EXPECT_EQ(place_of(popup).overlap(place_of(code)), 0) << popup;
    }
}

TEST_F(Screen, ABoldTermShowsItsEntry) {
    show("lost-update");
    point_at(place_of("term.Micro-op"));
    EXPECT_THAT(app.ui().tooltip, testing::HasSubstr("The smallest step"));
}

TEST(Glossary, HasEveryTermThatTheCampaignSetsInBold) {
    const std::set<std::string> controls{"1",
                                         "2",
                                         "Ctrl+Z",
                                         "Shift+1",
                                         "Expand",
                                         "Fire",
                                         "It is unbreakable",
                                         "Play it",
                                         "Real threads",
                                         "Reset",
                                         "Step",
                                         "There are no more",
                                         "Time out",
                                         "Undo",
                                         "Wake",
                                         "Wake spuriously"};
    const std::regex bold(R"(\*\*([^*]+)\*\*)");
    for (const level::PackEntry* entry : level::campaign().entries()) {
        const std::string& text = entry->level->file_text;
        for (std::sregex_iterator match(text.begin(), text.end(), bold), end; match != end;
             ++match) {
            const std::string term = (*match)[1];
            EXPECT_TRUE(find_in_glossary(term) != nullptr || controls.contains(term))
                << entry->level->id << ": " << term;
        }
    }
    EXPECT_EQ(find_in_glossary("no such term"), nullptr);
}

}  // namespace
}  // namespace interleave::ui
