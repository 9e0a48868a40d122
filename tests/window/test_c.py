"""A student's own C file, played in the window."""

import json
from pathlib import Path

from driver import ROOT, WindowTest

PROGRAMS = ROOT / "tests" / "c"


def named(report, prefix):
    return sorted(name for name in report["anchors"] if name.startswith(prefix))


def places(report, prefix):
    return {name: report["anchors"][name]["box"][:3] for name in named(report, prefix)}


class OwnProgram(WindowTest):
    def write(self, name, text):
        path = self.folder / name
        path.write_text(text)
        return path

    def test_a_use_after_free_is_drawn(self):
        game = self.start(PROGRAMS / "last_owner_frees.c")
        columns = places(game.report, "thread.")
        self.assertEqual(list(columns), ["thread.0", "thread.1", "thread.2"])
        # Their code can be read before they are created.
        self.assertEqual((game.report["text"].count("not created"), game.report["text"].count("atomic_fetch_sub")), (2, 2))
        self.assertIn("drop[1] starts", game.keys("1", "1", "1", "1")["text"])
        report = game.keys("2", "2", "3", "3", "2", "f")
        self.assertIn("freed by drop[0] on line 16", report["text"])
        self.assertIn("nobody has joined it", report["text"])
        self.assertEqual(places(report, "thread."), columns)
        self.assertIn("after it was freed", game.keys("3")["text"])
        self.assertEqual(game.keys("r")["text"].count("not created"), 2)

    def test_eight_threads_fit_a_laptop(self):
        game = self.start(Path(__file__).with_name("programs") / "print_shop.c")
        game.resize(1366, 768)
        first_step = places(game.report, "step.0")
        steps = places(game.keys("f"), "step.")
        self.assertEqual((len(steps), steps["step.0"]), (8, first_step["step.0"]))
        report = game.keys("6", "f", "2", "f")
        self.assertIn("job_queue.h", report["text"])
        self.assertIn("customer 0 sent job 100", report["text"])
        self.assertEqual(places(report, "step."), steps)
        self.assertEqual(named(report, "pane."), ["pane.1", "pane.5"])
        for name in named(report, ("thread.", "step.", "pane", "memory", "console")):
            self.assertTrue(report["anchors"][name]["visible"], name)
        for name in named(report, "code."):
            width, height = report["anchors"][name]["box"][2:]
            self.assertTrue(width >= 480 and height >= 220, (name, width, height))

        # A look takes no step, and takes the pane that has been idle longer.
        looked = game.click("look.7")
        self.assertEqual(looked["steps"], report["steps"])
        self.assertEqual(places(looked, "pane."), {"pane.1": places(report, "pane.")["pane.1"],
                                                   "pane.7": places(report, "pane.")["pane.5"]})
        self.assertEqual(named(game.click("step.2"), "pane."), ["pane.2", "pane.7"])

    def test_places_are_kept_for_threads_that_could_not_be_counted(self):
        game = self.start(self.write("early_exit.c", """#include <pthread.h>
            #include <stdlib.h>
            void *quit(void *unused) { exit(1); }
            int main(void) { pthread_t t; for (int i = 0; i < 5; i++) pthread_create(&t, NULL, quit, NULL); pthread_exit(NULL); }"""))
        self.assertEqual(game.report["text"].count("Not created yet"), 5)
        cards = places(game.keys("f"), "thread.")
        report = game.keys("2", "f")
        self.assertEqual(places(report, "thread."), cards)
        self.assertIn("Cut short", report["text"])

    def test_a_narrow_column_keeps_its_status(self):
        game = self.start(PROGRAMS / "transfer_deadlock.c")
        game.resize(1024, 768)
        text = game.keys("f")["text"]
        self.assertEqual((text.count("blocked"), text.count(" ready ")), (1, 2))
        self.assertIn("Another order may end differently", game.keys("2", "f", "3", "f", "1", "f")["text"])

    def test_a_long_loop_is_cut_and_a_race_does_not_stop_play(self):
        game = self.start(PROGRAMS / "ten_million_rounds.c")
        game.wait_for_text("Play it with 2 rounds")
        game.keys("l")
        self.assertIn("Data race", game.keys("f", "2", "2", "shift+2", "3", "f")["text"])
        self.assertIn("Assertion failed", game.keys("2", "f", "1", "f")["text"])

    def test_mistakes_headers_and_arguments(self):
        self.write("word.h", "#define WORD \"%s ## one\"\nint broken = ;\n")
        path = self.write("hw.c", """#include <stdio.h>
            #include <stdlib.h>
            #include "word.h"
            int main(int argc, char **argv) {
                printf("%s %s \\xff\\a\\n", WORD, argv[1]);
                return BASE + rand() % 3;
            }""")
        game = self.start(path, "-D", "BASE=10", "--", "first")
        self.assertEqual(game.report["screen"], "mistake")
        self.assertIn("word.h:2", game.report["text"])
        self.write("word.h", "#define WORD \"%s ## two\"\n")
        game.wait(lambda report: report["screen"] == "level")
        self.assertIn("%s ## two first \\xFF", game.keys("1")["text"])

        game.keys("a")
        game.type("'second one'")
        game.keys("Return")
        self.write("word.h", "#define WORD \"three\"\n")
        game.wait_for_text("Reloaded")
        game.wait(lambda _: "three second one" in game.keys("r", "1")["text"])
        self.assertIn("exit code 12", game.keys("1", "2")["text"])

        self.write("word.h", "#error not now\n")
        self.assertIn("exit code 12", game.wait_for_text("last good version")["text"])

    def test_outputs_are_collected(self):
        code = """#include <pthread.h>
            #include <stdio.h>
            void *greet(void *unused) { puts("b"); return NULL; }
            int main(void) { pthread_t t; pthread_create(&t, NULL, greet, NULL); puts("a"); pthread_join(t, NULL); }"""
        level = {"language": "c", "code": code, "challenges": [{"type": "collect", "outputs": True}]}
        game = self.start(self.write("level.json", json.dumps(level)))
        game.keys("f", "2", "f", "1", "f", "r", "1", "2", "f", "1", "f")
        game.wait_for_text("OUTCOMES FOUND: 2")
        game.keys("u")
        game.wait(lambda report: report["stars"] == 3)
