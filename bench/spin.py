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
    depth: int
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
    if result.seconds < 1:
        result = run(["./pan", *USUAL_FLAGS, *flags], folder, rounds=5)
    stored, errors = re.search(r"([\d.e+]+) states, stored", result.output), re.search(r"errors: (\d+)", result.output)
    depth = re.search(r"depth reached (\d+)", result.output)
    if stored is None or errors is None or depth is None or "too small" in result.output:
        raise SystemExit(f"pan did not end cleanly:\n{result.output}")
    return Verdict(result, int(float(stored[1])), int(depth[1]), int(errors[1]), "MEMLIM bound" in result.output)


def verify_fitted(folder: Path, *flags: str) -> Verdict:
    """With its hash table and stack cut to what a first run needed, unless that ran out of memory."""
    first = verify(folder, *flags)
    if first.ran_out:
        return first
    fitted = verify(folder, *flags, f"-w{first.states.bit_length() + 1}", f"-m{first.depth + 100}")
    return min(first, fitted, key=lambda verdict: verdict.run.seconds)
