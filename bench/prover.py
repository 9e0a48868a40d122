"""The prover beside SPIN, as it scales, and with livelock and starvation."""

from __future__ import annotations

import re
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import BINARY, ROOT, Run, heading, row, run

PROGRAMS = ROOT / "bench" / "programs"
NAMES = ["filter", "philosophers", "counter", "buffer"]


def check(program: Path, *flags: str, rounds: int = 1) -> Run:
    result = run([BINARY, "check", "--json", "--max-memory", 12000, program, *flags], rounds=rounds)
    if not result.json["complete"] or ("--safety" in flags and result.json["findings"]):
        raise SystemExit(f"{program.name}: the search was incomplete, or found what is not there")
    return result


def resized(name: str, folder: Path, sizes: dict[str, int]) -> Path:
    text = (PROGRAMS / f"{name}.ilv").read_text()
    for constant, value in sizes.items():
        text = re.sub(rf"#define {constant} \d+", f"#define {constant} {value}", text)
    path = folder / f"{name}.ilv"
    path.write_text(text)
    return path


def describe(sizes: dict[str, int]) -> str:
    return ", ".join(f"{constant} = {value}" for constant, value in sizes.items())


def beside_spin(folder: Path) -> None:
    heading("Program", "States", "`pan` states", "Time", "`pan` time", "Times as fast", "Memory", "`pan` memory", "Share")
    speedups = []
    for name in NAMES:
        shutil.copy(PROGRAMS / f"{name}.pml", folder)
        subprocess.run(f"spin -a {name}.pml && gcc -O2 -DSAFETY -DNOFAIR -w pan.c -o pan", shell=True, cwd=folder, check=True)
        pan = run(["./pan", "-m1500000", "-n"], folder, rounds=3)
        stored = re.search(r"([\d.e+]+) states, stored", pan.output)
        if stored is None or "errors: 0" not in pan.output or "too small" in pan.output:
            raise SystemExit(f"{name}: SPIN did not finish cleanly")
        ours = check(PROGRAMS / f"{name}.ilv", "--safety", rounds=3)
        speedups.append(pan.seconds / ours.seconds)
        row(name, f"{ours.json['states']:,}", f"{int(float(stored[1])):,}", f"{ours.seconds:.3f} s", f"{pan.seconds:.2f} s",
            f"{speedups[-1]:.1f}", f"{ours.peak_mib:.0f} MiB", f"{pan.peak_mib:.0f} MiB", f"{ours.peak_mib / pan.peak_mib:.2f}")
    print(f"\nGeometric mean: {statistics.geometric_mean(speedups):.1f} times as fast.\n")


def scaling(folder: Path) -> None:
    """Less the time and memory of starting up, which would flatter the larger size."""
    idle = check(ROOT / "tests/cases/peterson.ilv", "--safety", rounds=5)
    heading("Program", "From", "To", "Times the states", "Time per state", "Memory per state")
    for name, small, large in [("filter", {"N": 4}, {"N": 5}), ("philosophers", {"N": 17}, {"N": 21}),
                               ("counter", {"K": 8}, {"K": 12}), ("buffer", {"N": 8}, {"N": 14})]:
        a, b = (check(resized(name, folder, sizes), "--safety", rounds=3 if sizes is small else 1) for sizes in (small, large))
        growth = b.json["states"] / a.json["states"]
        row(name, describe(small), describe(large), f"{growth:.1f}",
            f"× {(b.seconds - idle.seconds) / (a.seconds - idle.seconds) / growth:.2f}",
            f"× {(b.peak_mib - idle.peak_mib) / (a.peak_mib - idle.peak_mib) / growth:.2f}")
    print()


def full_check(folder: Path) -> None:
    """At sizes that the unreduced search can finish."""
    heading("Program", "Size", "Full check", "`--plain --safety`", "Ratio")
    for name, sizes in [("filter", {"N": 3}), ("philosophers", {"N": 8}), ("counter", {"K": 4}), ("buffer", {"N": 4})]:
        program = resized(name, folder, sizes)
        full, plain = check(program), check(program, "--plain", "--safety")
        row(name, describe(sizes), f"{full.seconds:.3f} s", f"{plain.seconds:.3f} s", f"{full.seconds / plain.seconds:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (beside_spin, scaling, full_check):
            part(Path(scratch))
