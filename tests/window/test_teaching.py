"""An instructor writing a level, and a lecturer at a projector."""

import json
import os
import subprocess

from driver import BINARY, ROOT, WindowTest


class Teaching(WindowTest):
    def save_by_rename(self, path, text):
        spare = path.with_suffix(".swap")
        spare.write_text(text, encoding="utf-8")
        os.replace(spare, path)

    def test_reload_keeps_the_last_good_version(self):
        path = self.folder / "þráður-수준.json"
        level = {"title": "First %s %n ##x", "code": "int x; thread A { x = 1; x = 2; }"}
        path.write_text(json.dumps(level))
        game = self.start(path)
        self.assertIn("First %s %n ##x", game.keys("1")["text"])

        self.save_by_rename(path, json.dumps({**level, "code": "int x; thread A { y = 1; }"}))
        self.assertIn("First", game.wait_for_text("unknown name 'y'")["text"])

        self.save_by_rename(path, json.dumps({**level, "title": "Þráður, œuvre, 교착 상태"}))
        report = game.wait_for_text("교착 상태")
        self.assertEqual((report["steps"], report["missing_characters"]), (1, 0))
        self.assertNotIn("unknown name", report["text"])

    def test_saving_a_code_file_reloads_its_level(self):
        code = self.folder / "beside.c"
        code.write_text("int before; int main(void) { before = 1; }")
        path = self.folder / "level.json"
        path.write_text(json.dumps({"code_file": code.name}))
        game = self.start(path)
        self.assertIn("before", game.report["text"])
        self.save_by_rename(code, "int afterwards; int main(void) { afterwards = 1; }")
        game.wait_for_text("afterwards")

    def test_a_dropped_file_opens(self):
        path = self.folder / "à déposer.ilv"
        path.write_text("thread Dropped { yield(); }")
        game = self.start()
        game.drop(path)
        self.assertEqual(game.wait_for_text("Dropped")["level"], "à déposer")

    def test_the_sandbox_proves_as_you_type_and_saves_a_level(self):
        game = self.start()
        game.keys("ctrl+n", "ctrl+a")
        game.paste("int x, y, a = 1, b = 1;\nthread A { x = 1; a = y; }\nthread B { y = 1; b = x; }\nfinal { assert(a + b > 0); }")
        game.wait_for_text("No schedule breaks it")
        game.click("machine.memory")
        game.wait_for_text("It can be broken")
        game.click("save_level")
        game.paste(str(self.folder / "saved.json"))
        game.keys("Return")
        self.assertIn("won in", subprocess.check_output([BINARY, "verify", self.folder / "saved.json"], text=True))

        game.keys("ctrl+o")
        game.paste(str(self.folder))
        self.assertIn("level.saved", game.keys("Return")["anchors"])

    def test_the_sandbox_warns_and_answers_the_three_questions(self):
        game = self.start()
        game.keys("ctrl+n", "ctrl+a")
        game.paste("semaphore s = 1;\nthread T[3] { while (true) {\nwait(s);\n/* critical section */\nsignal(s); } }")
        self.assertIn("Line 4: nothing is being checked", game.wait_for_text("with 1 warning")["text"])
        game.keys("ctrl+a")
        game.paste("semaphore s = 1;\nthread T[3] { while (true) { wait(s); critical_section(); signal(s); } }")
        game.wait_for_text("Bounded waiting holds, with a bound of 2")
        game.click("overtaking")
        game.wait(lambda report: report["steps"] > 1)

    def test_the_projector(self):
        game = self.start("lost-update", "--present")
        report = game.wait(lambda report: report["size"] == [1920, 1080])
        self.assertGreaterEqual(report["code_size"], 24)
        self.assertIn(" ? ", game.keys("m")["text"])
        self.assertNotIn(" ? ", game.keys("m")["text"])
        self.assertIn("B Clerk[1]", game.keys("v")["text"])
        self.assertEqual(game.keys("b", "v")["steps"], 1)
        for step in range(2, 7):
            game.keys("Next")
            game.wait(lambda report: report["steps"] == step)
        game.wait_for_text("one increment was lost")
        self.assertEqual(game.keys("Prior")["steps"], 5)

        game.keys("r", "Tab", "plus", "plus", "plus", "space")
        game.wait_for_text("Assertion failed")
        game.keys("ctrl+e")
        game.paste(str(self.folder / "slide.svg"))
        game.keys("Return")
        self.assertIn("count = r1", (self.folder / "slide.svg").read_text(encoding="utf-8"))

        self.assertEqual(game.keys("F5")["screen"], "level")
        game.quit()
        self.assertFalse((self.data / "interleave" / "progress").exists())

    def test_progress_from_a_browser_comes_in_and_goes_out_again(self):
        sample = ROOT / "tests/formats/1/sample.progress.json"
        game = self.start()
        game.click("menu", "menu.import_progress")
        game.paste(str(sample))
        self.assertIn("★ ★ ★", game.keys("Return")["text"])
        game.click("menu", "menu.export_progress")
        game.paste(str(self.folder / "mine"))
        game.keys("Return")
        self.assertEqual((self.folder / "mine.progress.json").read_bytes(), sample.read_bytes())
        graded = subprocess.run([BINARY, "grade", "builtin:", sample], capture_output=True, encoding="utf-8", check=False)
        self.assertIn("not a hand-in", graded.stderr)

    def test_a_student_exports_a_hand_in(self):
        game = self.start("lost-update")
        game.keys("shift+1", "2", "1", "ctrl+h")
        game.type("A student")
        game.keys("Return")
        game.paste(str(self.folder / "mine.handin.json"))
        game.keys("Return")
        graded = subprocess.check_output([BINARY, "grade", "builtin:", self.folder / "mine.handin.json"], encoding="utf-8")
        self.assertIn('"A student",ok,1,', graded)
