"""A Wayland session at scale 2: Weston, itself a window on the test's X server."""

import re
import subprocess
import time
import unittest

from driver import BINARY, PATIENCE_SECONDS, QUIET, Game, WindowTest

HAS_WAYLAND = subprocess.run(["pkg-config", "--atleast-version=3.4", "glfw3"], check=False).returncode == 0


@unittest.skipUnless(HAS_WAYLAND, "before 3.4, GLFW is built for X11 alone")
class Wayland(WindowTest):
    screen = (3200, 1800)

    def start_under(self, shell, width, height):
        runtime = self.folder / "run"
        runtime.mkdir(mode=0o700)
        weston = subprocess.Popen(
            ["weston", "--backend=x11", "--renderer=pixman", f"--shell={shell}", "--scale=2", f"--width={width}",
             f"--height={height}", "--socket=test", "--no-config", "--idle-time=0"],
            env={**self.display.env, "XDG_RUNTIME_DIR": str(runtime)}, **QUIET)
        self.addCleanup(weston.wait)
        self.addCleanup(weston.terminate)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (runtime / "test").exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        self.protocol = self.folder / "protocol.log"
        launcher = ("env", "-u", "DISPLAY", f"XDG_RUNTIME_DIR={runtime}", "WAYLAND_DISPLAY=test", "WAYLAND_DEBUG=1",
                    "sh", "-c", 'exec "$1" lost-update 2>"$0"', str(self.protocol), BINARY)
        game = Game(self.display, self.data, launcher=launcher, found_by=("--class", "Weston"))
        self.addCleanup(game.kill)
        return game

    def test_the_window_is_sharp_fits_the_screen_and_names_its_icon(self):
        game = self.start_under("desktop", 1536, 864)
        report = game.wait(lambda report: report["scale"] == 2)
        self.assertEqual(report["size"], [2560, 1440])
        self.assertEqual(re.findall(r'set_app_id\("(.*)"\)', self.protocol.read_text())[-1], "interleave")

    def test_it_fits_a_small_screen(self):
        game = self.start_under("desktop", 960, 600)
        self.assertEqual(game.wait(lambda report: report["scale"] == 2)["size"], [1728, 1080])

    def test_a_level_is_won_by_mouse_and_keys(self):
        game = self.start_under("kiosk", 1280, 720)
        game.wait(lambda report: report["size"] == [2560, 1440] and report["scale"] == 2)
        game.click("expand.0", "micro.0")
        game.keys("2", "1")
        game.wait(lambda report: report["stars"] == 2)
        self.assertEqual(game.quit(), 0)
