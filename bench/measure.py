"""What the benchmarks share."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BINARY = os.environ.get("INTERLEAVE", str(ROOT / "build" / "interleave"))


@dataclass
class Run:
    seconds: float
    peak_mib: float
    output: str

    @property
    def json(self) -> Any:
        return json.loads(self.output)


def run(command: Sequence[object], cwd: Path | None = None, rounds: int = 1) -> Run:
    """The median wall time of the whole process, and its peak resident memory."""
    runs = []
    for _ in range(rounds):
        # A child's peak starts at its parent's size, so the parent is the small /usr/bin/time.
        with tempfile.NamedTemporaryFile("r") as peak:
            start = time.perf_counter()
            done = subprocess.run(["/usr/bin/time", "-q", "-f", "%M", "-o", peak.name, *map(str, command)], cwd=cwd,
                                  capture_output=True, text=True, check=False)
            runs.append(Run(time.perf_counter() - start, int(peak.read()) / 1024, done.stdout))
    return Run(statistics.median(each.seconds for each in runs), max(each.peak_mib for each in runs), runs[0].output)


def heading(*cells: str) -> None:
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
