"""Nothing is cut short or pushed out of the window, at any size, in any shipped level."""

import json
import re

from driver import ROOT, WindowTest

CHAPTERS = json.loads((ROOT / "levels" / "pack.json").read_text(encoding="utf-8"))["chapters"]


class Layout(WindowTest):
    def assert_nothing_clipped(self, report):
        with self.subTest(level=report.get("level"), size=report["size"]):
            self.assertEqual(report["shortened"], [])
            self.assertEqual(report["missing_characters"], 0)
            controls = ("step.", "expand.", "micro.", "thread.", "undo", "scene", "goal", "memory", "room", "timeline", "menu", "submit")
            self.assertEqual([name for name,
                              anchor in report["anchors"].items() if name.startswith(controls) and not anchor["visible"]], [])


class Small(Layout):
    screen = (1280, 800)

    def test_every_level_in_the_smallest_window(self):
        game = self.start()
        game.resize(1024, 768)
        game.keys("ctrl+m")
        for chapter in CHAPTERS:
            self.assert_nothing_clipped(game.report)
            for path in chapter["levels"]:
                report = game.keys("Return")
                self.assertIn(report["level"] + ".json", path)
                # In these two, the scene gives way to the code and the queues.
                if report["level"] not in ("hungry-states", "park-and-wake"):
                    self.assertIn("scene", report["anchors"], path)
                self.assert_nothing_clipped(report)
                if report["screen"] == "level":
                    self.assert_nothing_clipped(game.keys("shift+1", "2"))
                game.click("map")
                game.keys("Right")


class Laptop(Layout):
    def test_eight_threads_and_their_monitor_fit(self):
        level = json.loads(next((ROOT / "levels").glob("*/monitor-buffer.json")).read_text(encoding="utf-8"))
        code = "\n".join(level["code"]).replace("// >>> your conditions", "condition room, toast;")
        code = re.sub(r"(Cook|Guest)\[\d\]", r"\1[4]", code)
        game = self.start(self.write_level(code, {"scene": level["scene"]}, type="break", text="Burn the toast."))
        report = game.resize(1366, 768)
        self.assert_nothing_clipped(report)
        self.assertEqual(sum(name.startswith("step.") for name in report["anchors"]), 8)
        self.assertIn("scene", report["anchors"])


class Large(Layout):
    screen = (3840, 2160)

    def test_two_and_five_threads_up_to_4k(self):
        for level in ("peterson", "philosophers"):
            game = self.start(level)
            for size in [(1280, 720), (1920, 1080), (3840, 2160)]:
                game.resize(*size)
                self.assert_nothing_clipped(game.keys("shift+1"))
            self.assertGreaterEqual(game.report["scale"], 2)
            game.quit()
