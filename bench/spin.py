"""Builds and runs SPIN's verifier, `pan`, for a Promela file."""

from __future__ import annotations

import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import Run, run

MEMORY_MIB = 1024
USUAL_FLAGS = ("-m1500000", "-n")


@dataclass
class Verdict:
    run: Run
    states: int
    errors: int
    ran_out: bool


def build(model: Path, folder: Path, liveness: bool = False) -> None:
    shutil.copy(model, folder)
    subprocess.run(["spin", *(["-DLIVENESS"] if liveness else []), "-a", model.name], cwd=folder, check=True, capture_output=True)
    flags = ["-DNFAIR=6"] if liveness else ["-DSAFETY", "-DNOFAIR"]
    subprocess.run(["gcc", "-O2", "-w", f"-DMEMLIM={MEMORY_MIB}", *flags, "pan.c", "-o", "pan"], cwd=folder, check=True)


def verify(folder: Path, *flags: str) -> Verdict:
    """A short run is repeated, for its median."""
    result = run(["./pan", *USUAL_FLAGS, *flags], folder)
    if result.seconds < 2:
        result = run(["./pan", *USUAL_FLAGS, *flags], folder, rounds=5)
    stored, errors = re.search(r"([\d.e+]+) states, stored", result.output), re.search(r"errors: (\d+)", result.output)
    if stored is None or errors is None or "too small" in result.output:
        raise SystemExit(f"pan did not end cleanly:\n{result.output}")
    return Verdict(result, int(float(stored[1])), int(errors[1]), "MEMLIM bound" in result.output)
