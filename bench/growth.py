"""Whether ten times the input costs no more than about ten times as much."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import BINARY, ROOT, heading, row, run

Command = list[object]


def long_level(folder: Path, statements: int) -> Command:
    code = ["int x, y;", "thread A {", *(f"  x = (x + y + {i}) % 7;" for i in range(statements)), "}", "thread B { y = 1; }"]
    (folder / "level.json").write_text(json.dumps({"code": code}))
    return ["check", folder / "level.json"]


def large_pack(folder: Path, levels: int) -> Command:
    level = json.loads((ROOT / "levels/deadlock/two-locks.json").read_text())
    for i in range(levels):
        (folder / f"{i}.json").write_text(json.dumps({**level, "id": str(i)}))
    return ["verify", folder]


def long_history(folder: Path, steps: int) -> Command:
    (folder / "a.ilv").write_text("int n; thread T[2] { while (true) n++; }")
    (folder / "trace.json").write_text(json.dumps([i % 2 for i in range(steps)]))
    return ["replay", folder / "a.ilv", folder / "trace.json"]


def cost(make: Callable[[Path, int], Command], size: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as scratch:
        result = run([BINARY, *make(Path(scratch), size)], rounds=5)
    if not result.output:
        raise SystemExit(f"{make.__name__} was refused at {size}")
    return result.seconds, result.peak_mib


if __name__ == "__main__":
    heading("Input", "From", "To", "Time", "Times the time", "Peak memory")
    for label, make, size in [("Statements in a level (`check`)", long_level, 2000), ("Levels in a pack (`verify`)", large_pack, 100),
                              ("Levels in a pack (`verify`)", large_pack, 500),
                              ("Steps in a history (`replay`)", long_history, 10_000)]:
        # Less the time of starting up, which would flatter the larger size.
        idle, small, large = (cost(make, each) for each in (1, size, 10 * size))
        row(label, f"{size:,}", f"{10 * size:,}", f"{large[0]:.2f} s", f"{(large[0] - idle[0]) / (small[0] - idle[0]):.1f}",
            f"{small[1]:.1f} to {large[1]:.1f} MiB")
