"""Drives the real window: its own Xvfb, real clicks and keys from xdotool.

The game writes what each frame showed to the file named by INTERLEAVE_UI_REPORT, which is how a
test knows where a button is and what the screen says.
"""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

from Xlib import X
from Xlib.display import Display as XDisplay
from Xlib.ext import xtest
from Xlib.protocol import event

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("INTERLEAVE", str(ROOT / "build" / "interleave"))
PATIENCE_SECONDS = int(os.environ.get("INTERLEAVE_PATIENCE", 60))
QUIET: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}

# Unloading Mesa's driver would make the blocks in its globals look leaked.
MESA = [path for name in ("libGLX_mesa.so.0", "dri/swrast_dri.so") for path in Path("/usr/lib").glob(f"*/{name}")]
KEEP_MESA = {"LD_PRELOAD": " ".join(map(str, MESA))} if os.environ.get("INTERLEAVE_SANITIZED") == "1" else {}

Report = dict[str, Any]


class Display:
    """A private X server, with a window manager so that focus and full screen work."""

    def __init__(self, width: int = 1920, height: int = 1080, options: tuple[str, ...] = ()) -> None:
        read_end, write_end = os.pipe()
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(write_end), "-screen", "0", f"{width}x{height}x24", "-nolisten", "tcp",
             "-noreset", *options], pass_fds=[write_end], **QUIET)
        os.close(write_end)
        with os.fdopen(read_end) as number:
            self.env = {**os.environ, "DISPLAY": ":" + number.readline().strip(), "LC_ALL": "C.UTF-8"}
        self.env.pop("WAYLAND_DISPLAY", None)
        # Openbox announces itself before it listens, and loses a window that opens in between.
        self.manager = subprocess.Popen(
            ["openbox", "--config-file", str(Path(__file__).with_name("openbox.xml")),
             "--startup", "xprop -root -f MANAGED 8s -set MANAGED yes"], env=self.env, **QUIET)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while "yes" not in self.run("xprop", "-root", "MANAGED") and time.monotonic() < deadline:
            time.sleep(0.05)

    def run(self, *command: object) -> str:
        return subprocess.run([str(word) for word in command], env=self.env, check=True, capture_output=True,
                              text=True, timeout=PATIENCE_SECONDS).stdout

    def strike(self, *codes: int, hold: Callable[[], object] = lambda: None) -> None:
        """Presses keys by their places, as fingers do, and lets go after `hold`."""
        server = XDisplay(self.env["DISPLAY"])
        for code in codes:
            xtest.fake_input(server, X.KeyPress, code)
        server.sync()
        try:
            hold()
        finally:
            for code in reversed(codes):
                xtest.fake_input(server, X.KeyRelease, code)
            server.sync()
            server.close()

    def close(self) -> None:
        for process in (self.manager, self.server):
            process.terminate()
            process.wait()


class Game:
    def __init__(self, display: Display, data: Path, *arguments: object, launcher: tuple[str, ...] = (BINARY,),
                 found_by: tuple[str, str] = ("--name", "^Interleave$")) -> None:
        self.display = display
        self.scratch = tempfile.TemporaryDirectory()
        self.report_file = Path(self.scratch.name) / "report.json"
        self.process = subprocess.Popen(
            [*launcher, *map(str, arguments)], cwd=self.scratch.name,
            env={**display.env, **KEEP_MESA, "XDG_DATA_HOME": str(data), "INTERLEAVE_UI_REPORT": str(self.report_file)})
        self.wait(lambda report: report["frame"] > 0)
        self.window = display.run("xdotool", "search", "--sync", "--onlyvisible", *found_by).split()[-1]
        display.run("xdotool", "windowactivate", "--sync", self.window)
        self.park_pointer()

    @property
    def report(self) -> Report:
        return self.wait(lambda _: True)

    def wait(self, holds: Callable[[Report], Any]) -> Report:
        deadline = time.monotonic() + PATIENCE_SECONDS
        report: Report = {}
        while time.monotonic() < deadline:
            if self.process.poll() is not None:
                raise AssertionError(f"the game ended with status {self.process.returncode}")
            try:
                report = json.loads(self.report_file.read_text(encoding="utf-8"))
                report["text"] = " ".join(report["text"].split())
                if holds(report):
                    return report
            except FileNotFoundError:
                pass
            time.sleep(0.01)
        raise AssertionError(f"gave up waiting; the screen says: {report.get('text')}")

    def wait_for_text(self, text: str) -> Report:
        return self.wait(lambda report: text in report["text"])

    def _input(self, count: int, *command: object) -> Report:
        seen = self.report["inputs"]
        self.display.run("xdotool", *command)
        return self.wait(lambda report: report["inputs"] >= seen + count)

    def keys(self, *keys: str) -> Report:
        return self._input(len(keys), "key", "--delay", 2, *keys)

    def hold(self, *codes: int) -> Report:
        """Until the key has repeated a few times."""
        seen = self.report["inputs"]
        self.display.strike(*codes, hold=lambda: self.wait(lambda report: report["inputs"] > seen + 8))
        return self.settle()

    def strike(self, *codes: int) -> Report:
        self.display.strike(*codes)
        return self.settle()

    def settle(self) -> Report:
        """Waits until the game stops drawing."""
        frame = -1
        while frame != self.report["frame"]:
            frame = self.report["frame"]
            time.sleep(0.2)
        return self.report

    def type(self, text: str) -> Report:
        """Ends with a key that does nothing, to know that all before it has arrived."""
        self.display.run("xdotool", "type", "--delay", 4, "--", text)
        self.settle()
        return self.keys("ctrl+j")

    def paste(self, text: str) -> Report:
        subprocess.run(["xclip", "-selection", "clipboard"], input=text.encode(), env=self.display.env, check=True, **QUIET)
        while self.display.run("xclip", "-selection", "clipboard", "-o") != text:
            time.sleep(0.02)
        return self.keys("ctrl+v")

    def drop(self, path: Path) -> None:
        """Plays the file manager's part in the XDND protocol."""
        server = XDisplay(self.display.env["DISPLAY"])
        atom = server.intern_atom
        source = server.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        target = server.create_resource_object("window", int(self.window))
        for name, data in [("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]), ("XdndDrop", [0, 0, 0, 0])]:
            target.send_event(event.ClientMessage(window=target, client_type=atom(name), data=(32, [source.id, *data])))
        while (asked := server.next_event()).type != X.SelectionRequest:
            pass
        target.change_property(asked.property, asked.target, 8, path.as_uri().encode() + b"\r\n")
        target.send_event(event.SelectionNotify(time=asked.time, requestor=target, selection=asked.selection,
                                                target=asked.target, property=asked.property))
        # The game answers this window, which must still be there.
        while server.next_event().type != X.ClientMessage:
            pass
        server.close()

    def point_at(self, name: str) -> None:
        anchor = self.wait(lambda report: report["anchors"].get(name, {}).get("enabled"))["anchors"][name]
        x, y, width, height = anchor["box"]
        self.display.run("xdotool", "mousemove", "--window", self.window, int(x + width / 2), int(y + height / 2))

    def click(self, *names: str) -> Report:
        for name in names:
            self.point_at(name)
            self._input(1, "click", 1)
        return self.report

    def point_at_gap(self, place: str) -> Report:
        """From the first page of a result card. A place is such as "before.5" or "within.4"."""
        self.wait(lambda report: "result.next" in report["anchors"])
        self.keys("Return")
        return self.click("gap." + place, "gap.point")

    def double_click(self, name: str) -> Report:
        self.point_at(name)
        return self._input(2, "click", "--repeat", 2, "--delay", 120, 1)

    def park_pointer(self) -> None:
        self.display.run("xdotool", "mousemove", "--window", self.window, 2, 2)

    def resize(self, width: int, height: int) -> Report:
        self.display.run("xdotool", "windowmove", self.window, 0, 0, "windowsize", self.window, width, height)
        return self.wait(lambda report: report["size"] == [width, height])

    def screenshot(self, path: object) -> None:
        self.park_pointer()
        time.sleep(0.15)
        self.display.run("import", "-silent", "-window", self.window, path)

    def quit(self) -> int:
        self.display.run("xdotool", "key", "ctrl+q")
        return self.process.wait(PATIENCE_SECONDS)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self.scratch.cleanup()


class WindowTest(unittest.TestCase):
    screen = (1920, 1080)
    display: Display

    @classmethod
    def setUpClass(cls) -> None:
        cls.display = Display(*cls.screen)
        cls.addClassCleanup(cls.display.close)

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.data = self.folder / "data"

    def write_level(self, code: str, keys: Report | None = None, **challenge: object) -> Path:
        path = self.folder / "level.json"
        path.write_text(json.dumps({"code": code, "challenges": [challenge] if challenge else [], **(keys or {})}))
        return path

    def start(self, *arguments: object) -> Game:
        game = Game(self.display, self.data, *arguments)
        self.addCleanup(game.kill)
        return game
