"""When the window cannot open."""

import subprocess
import time

from driver import BINARY, PATIENCE_SECONDS, Display, WindowTest


class Starting(WindowTest):
    def fail_to_start(self, env, *arguments):
        done = subprocess.run([BINARY, *arguments], env={**env, "XDG_DATA_HOME": str(self.data)},
                              capture_output=True, text=True, timeout=60, check=False)
        self.assertEqual(done.returncode, 2)
        return done.stderr

    def with_programs(self, env, **statuses):
        """Stand-ins for the desktop's dialogs, which write down what they were told."""
        for name, status in statuses.items():
            path = self.folder / name.replace("_", "-")
            path.write_text(f'#!/bin/sh\nprintf "%s\\n" "$@" >"$0.new"; mv "$0.new" "$0.said"; exit {status}\n')
            path.chmod(0o755)
        return {**env, "PATH": f"{self.folder}:{env['PATH']}"}

    def said_by(self, name):
        path = self.folder / f"{name}.said"
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not path.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        return path.read_text()

    def test_without_opengl_a_dialog_says_so(self):
        bare = Display(640, 480, ("-extension", "GLX"))
        self.addCleanup(bare.close)
        self.assertIn("OpenGL 3.3", self.fail_to_start(self.with_programs(bare.env, zenity=127, kdialog=127)))
        dialog = bare.run("xdotool", "search", "--sync", "--onlyvisible", "--class", "Xmessage").strip()
        self.assertIn("OpenGL 3.3", bare.run("xprop", "-id", dialog, "WM_COMMAND"))

    def test_without_a_display_a_notification_says_so(self):
        env = {key: value for key, value in self.display.env.items() if key != "DISPLAY"}
        env = self.with_programs({**env, "XDG_RUNTIME_DIR": str(self.folder)}, zenity=1, kdialog=1, notify_send=0)
        self.assertIn("no display", self.fail_to_start(env))
        self.assertIn("no display", self.said_by("notify-send"))

    def test_a_bad_file_is_named_in_the_dialog_as_text(self):
        path = self.folder / "<b>$(x).ilv"
        path.write_text("thread A { y = 1; }")
        self.fail_to_start(self.with_programs(self.display.env, zenity=1, kdialog=0), path)
        self.assertIn("&lt;b&gt;$(x).ilv:1:12", self.said_by("kdialog"))
        self.assertIn("<b>$(x).ilv:1:12: error: unknown name 'y'", self.said_by("zenity"))
