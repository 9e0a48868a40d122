"""This build beside another, named by INTERLEAVE_BEFORE. Their runs alternate, so that both meet the same noise."""

from __future__ import annotations

import os
import statistics
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from measure import BINARY, ROOT, Run, heading, row, run
from prover import describe, resized

ROUNDS = 5


def compare(before: str, label: str, arguments: Sequence[object], cost: Callable[[Run], float]) -> None:
    pairs = [[cost(run([binary, *arguments, "--json"])) for binary in (before, BINARY)] for _ in range(ROUNDS)]
    row(label, f"{statistics.median(now / then for then, now in pairs):.2f}")


def main(before: str, folder: Path) -> None:
    heading("Work", "Time, as a share of the other build's")
    for name, sizes, flags in [("filter", {"N": 4}, "--safety"), ("counter", {"K": 9}, "--safety"),
                               ("philosophers", {"N": 19}, "--safety"), ("buffer", {"N": 12}, "--safety"),
                               ("filter", {"N": 4}, ""), ("buffer", {"N": 5}, ""),
                               ("philosophers", {"N": 7}, "--plain"), ("buffer", {"N": 3}, "--plain --memory tso")]:
        compare(before, f"`{f'check {flags}'.strip()}`: {name}, {describe(sizes)}",
                ["check", resized(name, folder, sizes), *flags.split()], lambda done: done.seconds)
    for case in ("lost_update", "store_buffering_sc", "bounded_buffer", "hoare_if"):
        compare(before, f"`native`, a trial: {case}", ["native", ROOT / f"tests/cases/{case}.ilv", "--seconds", 0.5],
                lambda done: float(done.json["seconds"] / done.json["trials"]))


if __name__ == "__main__":
    if "INTERLEAVE_BEFORE" not in os.environ:
        sys.exit("Set INTERLEAVE_BEFORE to the program to compare with.")
    with tempfile.TemporaryDirectory() as scratch:
        main(os.environ["INTERLEAVE_BEFORE"], Path(scratch))
