"""Plays the real window under Xvfb, and writes demo.gif and screenshot-c.png to the folder given."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from driver import ROOT, Display, Game

WIDTH, HEIGHT = 1280, 720
FRAMES_A_SECOND = 20
# Who is stepped, and the seconds for which what they did is left to be seen.
TWO_IN_THE_LIFT = [(0, 1.2), (1, 1.0), (1, 0.8), (1, 1.1), (0, 0.8), (0, 3.6)]
READING_WHAT_IS_FREED = ["1", "1", "1", "1", "2", "2", "3", "3", "2", "f", "3"]


def open_game(display: Display, data: Path, *arguments: object) -> Game:
    game = Game(display, data, *arguments)
    game.resize(WIDTH, HEIGHT)
    return game


def record_a_win(display: Display, scratch: Path, gif: Path) -> None:
    game = open_game(display, scratch / "data")
    try:
        video = scratch / "demo.nut"
        with subprocess.Popen(["ffmpeg", "-v", "error", "-f", "x11grab", "-draw_mouse", "0", "-framerate", str(FRAMES_A_SECOND),
                               "-window_id", game.window, "-i", display.env["DISPLAY"], "-c:v", "rawvideo", str(video)],
                              stdin=subprocess.PIPE) as recorder:
            time.sleep(1.5)
            game.keys("Return", "k")
            time.sleep(1.5)
            for thread, seconds in TWO_IN_THE_LIFT:
                game.keys(str(thread + 1))
                time.sleep(seconds)
            game.point_at_gap("before.5")
            game.park_pointer()
            time.sleep(2)
            game.keys("Return", "Return")
            game.wait_for_text("Your processor just")
            time.sleep(2.5)
            recorder.communicate(b"q")
    finally:
        game.kill()
    palette = "scale=1000:-1:flags=lanczos,split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none:diff_mode=rectangle"
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", str(video), "-vf", palette, str(gif)], check=True)


def photograph_c(display: Display, scratch: Path, png: Path) -> None:
    game = open_game(display, scratch / "c", ROOT / "tests" / "c" / "last_owner_frees.c")
    try:
        game.keys(*READING_WHAT_IS_FREED)
        game.settle()
        game.screenshot(png)
    finally:
        game.kill()


def main() -> None:
    folder = Path(sys.argv[1])
    # The window must lie wholly on the screen to be recorded.
    display = Display(WIDTH + 400, HEIGHT + 300)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            record_a_win(display, Path(scratch), folder / "demo.gif")
            photograph_c(display, Path(scratch), folder / "screenshot-c.png")
    finally:
        display.close()


if __name__ == "__main__":
    main()
