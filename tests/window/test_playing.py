"""A student at a desk: real clicks and keys in the real window."""

import json
import os
import re
import time

from driver import ROOT, WindowTest


def solution_of(level_id):
    level = json.loads(next((ROOT / "levels").glob(f"*/{level_id}.json")).read_text(encoding="utf-8"))
    return "\n".join(level["challenges"][-1]["solution"])


class Playing(WindowTest):
    def test_wins_by_mouse_and_by_keys_and_keeps_progress(self):
        game = self.start()
        game.click("level.first-steps")
        while "tour.target" in (anchors := game.report["anchors"]):
            game.click("tour.next" if "tour.next" in anchors else "tour.target")
        game.wait(lambda report: report["stars"] == 2)
        self.assertEqual(game.point_at_gap("before.5")["stars"], 3)
        self.assertNotIn("In your run", game.keys("Return")["text"].split("WON")[0])
        text = game.keys("d")["text"]
        self.assertIn("Maid made it true only at step 3", text)
        self.assertIn("pthread_mutex_lock", game.keys("Return")["text"])

        self.assertEqual(game.keys("Return")["level"], "lost-update")
        game.keys("shift+1", "2", "1")
        self.assertEqual(game.point_at_gap("within.4")["stars"], 3)
        self.assertIn("both read 0 from count , so one increment was lost", game.keys("Return", "d")["text"])
        game.click("cite.2", "story.1")
        self.assertEqual(game.keys("Return")["steps"], 6)
        if len(os.sched_getaffinity(0)) > 1:
            game.wait(lambda report: re.search(r"Your processor just hit this bug [\d,]+ times in 3 seconds", report["text"]))
            game.keys("t")
            text = game.wait(lambda report: report["text"].count("Possible, and seen") == 3)["text"]
            for table in text.split("DID IT FAIL?")[1].split("VALUES AT THE END"):
                self.assertAlmostEqual(sum(map(float, re.findall(r"([\d.]+) %", table))), 100, delta=0.3)
        self.assertEqual(game.quit(), 0)

        self.assertEqual(self.start().report["text"].count("Break ★ ★ ★"), 2)

    def test_continue_passes_over_a_level_but_not_a_floor(self):
        for level, keys in (("room-service", "2 1 1 1 2 2"), ("open-window", "1 1 2 2")):
            game = self.start(level)
            game.keys(*keys.split())
            game.wait(lambda report: report["stars"] > 0)
            self.assertEqual(game.quit(), 0)
        self.assertEqual(self.start().click("continue")["level"], "add-and-double")

    def test_a_cited_step_is_a_link_and_the_explanation_stays(self):
        game = self.start("lost-update")
        game.keys("shift+1", "2", "1")
        game.click("result.next", "gap.skip", "result.close")
        report = game.click("cite.4")
        self.assertEqual(report["steps"], 4)
        self.assertIn("one increment was lost", report["text"])

    def test_show_me_plays_and_says_what_it_costs(self):
        game = self.start("two-locks")
        while "−1 ★" not in game.report["text"]:
            game.keys("h")
        game.keys("h")
        self.assertNotIn("−1 ★", game.wait_for_text("Then switch to")["text"])
        game.keys("h")
        game.wait_for_text("Being shown the way cost a star")
        self.assertEqual(game.point_at_gap("before.6")["stars"], 2)

    def test_a_wrong_gap_is_refuted_and_costs_its_star(self):
        game = self.start("two-locks")
        game.keys("1", "2")
        report = game.point_at_gap("before.8")
        self.assertEqual(report["stars"], 2)
        self.assertIn("it still fails", report["text"])
        self.assertIn("story.2", report["anchors"])
        self.assertIn("The gap: just before lock(room)", game.keys("Return")["text"])

    def test_the_lesson_waits_for_the_win(self):
        game = self.start("lost-update")
        self.assertNotIn("LESSON", game.keys("1")["text"])
        game.keys("r", "shift+1", "2", "1")
        self.assertNotIn("LESSON", game.click("result.next")["text"])
        self.assertIn("LESSON", game.click("gap.skip")["text"])

    def test_a_click_on_a_line_runs_to_it(self):
        game = self.start("two-locks")
        last = max((name for name in game.report["anchors"] if name.startswith("line.0.")), key=lambda name: int(name[7:]))
        self.assertEqual(game.click(last)["steps"], 6)

    def test_a_half_won_level_and_the_ending(self):
        race = {"code": "bool up; thread A { up = true; } thread B { assert(!up); }"}
        (self.folder / "a.json").write_text(json.dumps({**race, "challenges": [{"type": "break"}, {"type": "repair"}]}))
        (self.folder / "b.json").write_text(json.dumps({**race, "challenges": [{"type": "break"}]}))
        (self.folder / "pack.json").write_text(json.dumps({"levels": ["a.json", "b.json"], "ending": "Good *morning*."}))
        game = self.start(self.folder)
        game.keys("Return", "1", "2")
        game.wait(lambda report: report["stars"] == 3)
        self.assertIn("Repair to do Break ★ ★ ★", game.click("map")["text"])
        game.click("level.b")
        game.keys("1", "2")
        game.wait_for_text("Why it failed")
        report = game.click("result.next", "result.next")
        self.assertEqual(report["screen"], "ending")
        self.assertIn("Good morning . You won 2 of 3 challenges", report["text"])

    def test_timeline_undo_and_a_clean_end(self):
        game = self.start("lost-update")
        self.assertIn("The run ended cleanly", game.keys("1", "2")["text"])
        self.assertEqual(game.click("undo_end")["steps"], 3)
        self.assertEqual(game.keys("ctrl+y")["steps"], 6)
        self.assertEqual(game.click("timeline.1")["steps"], 2)
        self.assertEqual(game.keys("r")["steps"], 0)
        self.assertEqual(game.keys("F1")["overlay"], "keys")
        self.assertGreater(game.keys("Escape", "ctrl+equal")["scale"], 1)

    def test_a_deadlock_draws_its_graph(self):
        game = self.start(self.write_level("mutex a, b; thread A { lock(a); lock(b); } thread B { lock(b); lock(a); }", type="break"))
        report = game.click("step.0", "step.1")
        self.assertIn("Waits for b , held by B", report["text"])
        game.wait(lambda report: "wait_graph" in report["anchors"])

    def test_the_player_chooses_who_wakes(self):
        code = "weak semaphore s; thread W[2] { wait(s); assert(id == 0); } thread S { signal(s); }"
        game = self.start(self.write_level(code, type="break"))
        self.assertIn("Whom does S wake?", game.keys("1", "2", "3")["text"])
        game.keys("2", "2")
        game.wait_for_text("Assertion failed")

    def test_a_loop_wins_only_when_it_is_fair(self):
        game = self.start(self.write_level("bool go; thread A { while (!go); } thread B { while (!go); }", type="break", goal=["livelock"]))
        self.assertIn("B did not move in it", game.keys("1")["text"])
        self.assertIn("timeline.loop", game.keys("2")["anchors"])
        game.wait_for_text("Livelock")

    def test_hints_rewind_and_the_state_graph(self):
        game = self.start("lost-update")
        game.keys("1", "w")
        self.assertEqual(game.click("rewind")["steps"], 2)
        game.keys("s")
        game.wait_for_text("21 states")
        self.assertEqual(game.click("states.nearby", "state.2")["steps"], 3)

    def test_too_many_states_still_show_those_nearby(self):
        game = self.start("philosophers")
        game.keys("s")
        self.assertIn("state.5", game.wait_for_text("too many to draw")["anchors"])

    def test_collect(self):
        game = self.start("up-and-down")
        game.keys("1", "2", "r", "shift+1", "2", "1", "r", "shift+2", "1", "2")
        self.assertFalse(game.wait_for_text("OUTCOMES FOUND: 3")["anchors"]["real_threads"]["enabled"])
        game.click("claim")
        game.wait(lambda report: report["stars"] == 3)

    def test_judge(self):
        game = self.start("peterson")
        game.click("claim")
        self.assertEqual(game.wait_for_text("Why does it hold?")["stars"], 2)
        self.assertNotIn("LESSON", game.report["text"])
        text = game.click("reason.0")["text"]
        self.assertEqual(game.report["stars"], 2 if "The wrong reason" in text else 3)
        self.assertIn("That is not so" if game.report["stars"] == 2 else "Proved!", text)
        while "result.last" not in game.report["anchors"]:
            game.keys("Return")
        self.assertNotRegex(game.wait(lambda report: report["anchors"]["result.processor"]["enabled"])["text"], "TSO|sequential")

    def test_a_padlock_is_only_for_lines_that_cannot_change(self):
        def marks(game):
            return {name.split(".")[1] for name in game.report["anchors"] if re.match(r"editor\.(padlock|movable)", name)}

        game = self.start("rendezvous")
        self.assertEqual(marks(game), {"padlock"})
        game.quit()
        game = self.start(self.write_level("int n;\nthread T[2] {\nn++;\n}\nfinal { assert(n == 2); }", type="repair", locked=[3]))
        self.assertEqual(marks(game), {"movable"})

    def test_a_clean_run_of_a_c_file_says_that_another_breaks_it(self):
        game = self.start(ROOT / "tests/c/lost_update.c")
        for _ in range(3):
            game.keys("1", "f", "2", "f", "3", "f")
        game.wait(lambda report: "The run ended cleanly" in report["text"] and "It can be broken" in report["text"])

    def test_leaving_the_projector_says_that_its_steps_are_gone(self):
        game = self.start("lost-update")
        game.keys("F5", "1")
        self.assertIn("its steps are gone", game.keys("Escape")["text"])

    def test_a_larger_trial_hands_its_schedule_back(self):
        game = self.start("build-a-semaphore")
        self.assertIn("It also works with 4 threads", game.report["text"])
        game.keys("ctrl+a")
        game.paste(solution_of("build-a-semaphore").replace("while (permits", "if (permits"))
        game.keys("ctrl+Return")
        game.wait_for_text("It works at this size")
        game.click("counterexample")
        self.assertRegex(game.keys("End")["text"], r"(?s)Rower\[3\].*Invariant broken|Invariant broken.*Rower\[3\]")

    def test_repair_and_the_text_survives_quitting(self):
        game = self.start("in-order")
        self.assertEqual(game.click("real_threads")["overlay"], "real_threads")
        game.click("close", "submit", "counterexample")
        game.wait_for_text("Assertion failed")
        game.keys("ctrl+i")
        game.keys("Return")
        self.assertIn("Line 2:", game.type("unfinished ")["text"])
        game.quit()

        game = self.start("in-order")
        self.assertIn("unfinished", game.report["text"])
        game.keys("ctrl+a")
        game.paste(solution_of("in-order"))
        game.keys("ctrl+Return")
        game.wait_for_text("Repaired!")

    def test_real_threads_never_hang_the_game(self):
        game = self.start(self.write_level("mutex m; thread A { lock(m); lock(m); } thread B { while (true) progress(); }", type="break"))
        game.keys("t")
        game.wait_for_text("It never ends")
        game.click("lab.tab.2")
        self.assertEqual(game.keys("Escape", "1")["steps"], 1)
        self.assertEqual(game.quit(), 0)

    def test_an_idle_game_draws_nothing(self):
        game = self.start("peterson")
        frame = None
        while frame != (frame := game.report["frame"]):
            time.sleep(1.5)
        game.keys("1")
        frame = game.wait(lambda report: not report["animating"])["frame"]
        time.sleep(1)
        self.assertEqual(game.report["frame"], frame)
        game.keys("ctrl+m")
        self.assertEqual(game.keys("1")["frame"], frame + 2)
