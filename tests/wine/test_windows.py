"""The Windows build under Wine. scripts/test-windows runs this."""

import json
import os
import subprocess
from pathlib import Path

from case_header import read_case
from driver import BINARY, ROOT, Game, WindowTest


class Windows(WindowTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        subprocess.run(["wineboot", "--init"], env=cls.display.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)

    def json_of(self, *arguments):
        # Wine's server would keep a pipe open long after the program has ended.
        with open(self.folder / "output", "w+", encoding="utf-8") as output:
            subprocess.run(["wine", BINARY, *map(str, arguments), "--json"], cwd=self.folder, env=self.display.env,
                           stdout=output, check=False, timeout=120)
            output.seek(0)
            return json.load(output)

    def test_the_language_cases(self):
        for path in sorted((ROOT / "tests/cases").glob("*.ilv")):
            with self.subTest(path.stem):
                case = read_case(path.read_text(encoding="utf-8"))
                report = self.json_of("check", path, *case["options"])
                self.assertCountEqual([each["kind"] for each in report["findings"]], case["findings"])
                self.assertCountEqual(report["outcomes"], case["outcomes"])

    def test_real_threads(self):
        outcomes = self.json_of("native", "lost-update", "--seconds", 2)["outcomes"]
        self.assertEqual({each["explained_by"] for each in outcomes}, {"sc"})
        if len(os.sched_getaffinity(0)) > 1:
            self.assertIn({"count": 1}, [each["values"] for each in outcomes])
        self.assertEqual(self.json_of("native", "message-passing", "--trials", 20)["findings"], {"deadlock": 20})

    def test_a_path_that_is_not_ascii(self):
        (self.folder / "þráður 수준.ilv").write_text("thread A { }")
        self.assertEqual(self.json_of("verify", "þráður 수준.ilv")["levels"][0]["id"], "þráður 수준")

    def test_a_level_is_won_in_the_window_and_kept(self):
        game = Game(self.display, self.data, "lost-update", launcher=("wine", BINARY))
        self.addCleanup(game.kill)
        game.click("expand.0")
        game.keys("shift+1", "2", "1")
        game.point_at_gap("within.4")
        game.wait(lambda report: report["stars"] == 3)
        self.assertEqual(game.quit(), 0)
        saved, = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/AppData/Roaming/Interleave/progress/campaign/lost-update.json")
        self.assertEqual(json.loads(saved.read_text())["challenges"]["break"]["stars"], 3)

    def test_started_by_double_click_a_failure_shows_in_a_dialog(self):
        subprocess.run(["wine", "start", "/unix", BINARY, "missing.json"], cwd=self.folder, env=self.display.env,
                       check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        dialog = self.display.run("xdotool", "search", "--sync", "--onlyvisible", "--name", "^Interleave$").split()[-1]
        # A message box has a fixed size, which the game's own window has not.
        self.assertIn("program specified maximum size", self.display.run("xprop", "-id", dialog, "WM_NORMAL_HINTS"))
        self.display.run("xdotool", "windowactivate", "--sync", dialog, "key", "Return")
