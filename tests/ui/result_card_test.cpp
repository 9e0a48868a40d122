// Every page of every level's result cards, with no window.

#include <gmock/gmock.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "game/course/verify_level.hpp"
#include "support/player.hpp"
#include "ui/app.hpp"
#include "ui/views/level/result_card.hpp"

namespace interleave::ui {
namespace {

using level::ChallengeType;
using testing::HasSubstr;
using testing::Not;

constexpr Point kLaptop{1366, 768};
/// What is left at the greatest zoom, and less than any projector has.
constexpr Point kLeastRoom{800, 500};
constexpr float kTopBar = 42;

class ResultCards : public test::PlayerTest {
protected:
    ResultCards() {
        ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
        shell.settings.has_motion = false;
        ui.transcript.emplace();
        app.frame({kLaptop, 1, 0}, {}, [] {});
    }

    /// The card alone: the board under it would ask for new fonts at each size.
    void draw(ResultCard& card, Point size, std::optional<Shortcut> key = {}) {
        card.update(ui, shell);
        shell.lab().stop();
        ui.screen = {0, 0, size.x, size.y};
        ImGui::GetIO().DisplaySize = size;
        ui.fonts.begin_pass();
        ui.anchors.clear();
        ui.transcript->clear();
        ui.key_is_spent = false;
        if (key) ui.event = Event{Event::Kind::Key, {}, *key, {}};
        ImGui::NewFrame();
        card.draw(ui, shell, {0, kTopBar, size.x, size.y - kTopBar}, [] {});
        ImGui::Render();
        ui.event.reset();
        for (const auto& command : std::exchange(ui.commands, {})) command();
    }
    [[nodiscard]] bool shows(const std::string& anchor) { return ui.anchors.contains(anchor); }

    /// With the prover's help.
    static void win(game::Attempt& attempt) {
        if (attempt.is(ChallengeType::Repair)) {
            attempt.code_draft()->buffer().replace_all(attempt.challenge()->solution);
            attempt.code_draft()->update();
            attempt.code_draft()->submit();
            return settle(attempt);
        }
        prover::Request request = game::request_for(*attempt.challenge(), {});
        request.stops_at = attempt.challenge()->goal;
        request.outcome_schedules = true;
        const prover::Report report = prover::check(attempt.play().machine(), request);
        std::vector<prover::Finding> runs;
        for (const prover::Finding& finding : report.findings) {
            if (runs.empty() && request.stops_at.contains(finding.kind)) runs.push_back(finding);
        }
        for (const auto& entry : report.outcomes) {
            if (attempt.is(ChallengeType::Collect)) runs.push_back({{}, entry.second, {}});
        }
        for (const prover::Finding& run : runs) {
            attempt.show(attempt.play().machine(), run);
            attempt.play().go_to(SIZE_MAX);
            settle(attempt);
        }
        attempt.claim();
        settle(attempt);
    }

    void expect_nothing_cut_off(bool may_scroll_code) {
        const Rect card = ui.anchors.at("result").box;
        for (const auto& [name, anchor] : ui.anchors) {
            if (!name.starts_with("result.") && !name.starts_with("reason.") && name != "manager")
                continue;
            if (name == "result.code" && may_scroll_code) continue;
            EXPECT_TRUE(anchor.fully_visible && anchor.box.bottom() <= card.bottom())
                << name << " at " << ui.screen.w << " in: " << ui.transcript->substr(0, 60);
        }
    }

    App app{folder(), {}, [] {}};
    Shell& shell = app.shell();
    Ui& ui = app.ui();
};

TEST_F(ResultCards, NothingIsCutOffOnAnyLevel) {
    for (const level::PackEntry* entry : level::campaign().entries()) {
        for (std::size_t index = 0; index < entry->level->challenges.size(); ++index) {
            SCOPED_TRACE(entry->level->id + " " + std::to_string(index));
            shell.open_level(entry->reference, index);
            game::Attempt& attempt = *shell.attempt();
            win(attempt);
            ASSERT_TRUE(attempt.victory());
            // A question can be answered only once, so the first pass stops at it.
            for (const auto& [size, answers] :
                 {std::pair(kLaptop, false), {kLeastRoom, true}, {kLaptop, true}}) {
                if (!answers && !attempt.awaits_answer()) continue;
                ResultCard card(attempt);
                card.open(ui);
                draw(card, size);
                for (int turns = 0; turns < 30 && !shows("result.last"); ++turns) {
                    expect_nothing_cut_off(size != kLaptop);
                    if (attempt.awaits_answer() && shows("result.code") && !answers) break;
                    if (shows("gap.point")) draw(card, size, Key::Down);
                    draw(card, size, attempt.awaits_reason() ? Shortcut('1') : Key::Enter);
                    settle(attempt);
                    draw(card, size);
                }
                expect_nothing_cut_off(size != kLaptop);
                ASSERT_TRUE(shows("result.last") || !answers);
            }
        }
    }
}

TEST_F(ResultCards, TheFirstKeepsItsSecretAndNamesNoRegister) {
    shell.open_level(level::campaign().entries().front()->reference);
    game::Attempt& attempt = *shell.attempt();
    play(attempt, "011100");
    ResultCard card(attempt);
    card.open(ui);
    std::string seen;
    const auto press = [&](Shortcut key) {
        draw(card, kLaptop, key);
        draw(card, kLaptop);
        seen += *ui.transcript;
    };
    for (const Key key : {Key::None, Key::Enter, Key::Enter}) press(key);
    EXPECT_TRUE(shows("gap.point"));
    EXPECT_THAT(seen, Not(HasSubstr("neither")));
    press('k');
    press(Key::Enter);
    EXPECT_THAT(seen, testing::AllOf(HasSubstr("neither"), Not(HasSubstr("r1"))));
}

}  // namespace
}  // namespace interleave::ui
