"""Runs the program as a script would."""

import json
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("INTERLEAVE", str(ROOT / "build" / "interleave"))
SANITIZED = os.environ.get("INTERLEAVE_SANITIZED") == "1"
LOST_UPDATE = "int n; thread T[2] { n++; } final { assert(n == 2); }"


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def shipped_levels():
    return [read_json(path) for path in sorted((ROOT / "levels").glob("*/*.json"))]


def cap_time_and_memory():
    # The sanitizers reserve terabytes of addresses, and run many times slower.
    seconds = 200 if SANITIZED else 20
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.env = {**os.environ, "XDG_DATA_HOME": str(self.folder / "data")}

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_it(self, status, *arguments, capped=False):
        done = subprocess.run([BINARY, *map(str, arguments)], cwd=self.folder, env=self.env, capture_output=True, encoding="utf-8",
                              check=False, timeout=300, preexec_fn=cap_time_and_memory if capped else None)
        self.assertIn(done.returncode, status if isinstance(status, tuple) else (status,), done.stdout[-2000:] + done.stderr[-2000:])
        return done

    def json_of(self, status, *arguments, **options):
        return json.loads(self.run_it(status, *arguments, "--json", **options).stdout)

    def refusal(self, *arguments):
        done = self.run_it(2, *arguments, capped=True)
        self.assertEqual(done.stdout, "")
        return done.stderr
