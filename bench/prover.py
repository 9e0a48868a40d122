"""The default `check` beside SPIN: whole searches, first findings and liveness. Then its scaling and its limit on memory.

Arguments name the parts to run, if not all.
"""

from __future__ import annotations

import re
import statistics
import sys
import tempfile
from pathlib import Path

import spin
from measure import BINARY, ROOT, Run, heading, row, run

PROGRAMS = ROOT / "bench" / "programs"
HOMEWORK = ROOT / "bench" / "homework"


def header(program: Path, key: str) -> list[str]:
    found = re.search(rf"^// {key}: (.*)", program.read_text(), re.MULTILINE)
    return [] if found is None or found[1] == "none" else found[1].split()


def check(program: Path, *flags: str, rounds: int = 5) -> Run:
    result = run([BINARY, "check", "--json", program, *header(program, "options"), *flags], rounds=rounds)
    kinds = [finding["kind"] for finding in result.json["findings"]]
    if "--first" in flags:
        is_right = len(kinds) == 1 and kinds[0] in header(program, "expect")
    else:
        is_right = result.json["complete"] and kinds == ([] if "--safety" in flags else header(program, "expect"))
    if not is_right:
        raise SystemExit(f"{program.name}: the search was incomplete, or found {kinds}")
    return result


def resized(name: str, folder: Path, sizes: dict[str, int], suffix: str = ".ilv") -> Path:
    text = (PROGRAMS / f"{name}{suffix}").read_text()
    for constant, value in sizes.items():
        text = re.sub(rf"#define {constant} \d+", f"#define {constant} {value}", text)
    folder.mkdir(exist_ok=True)
    path = folder / f"{name}{suffix}"
    path.write_text(text)
    return path


def describe(sizes: dict[str, int]) -> str:
    return ", ".join(f"{constant} = {value}" for constant, value in sizes.items())


def name_of(program: Path) -> str:
    return f"{program.parent.name}/{program.stem}"


def milliseconds(done: Run) -> str:
    return f"{done.seconds * 1000:,.0f} ms"


def beside_spin(folder: Path) -> None:
    """`pan` looks for safety only, and goes on past errors. Where it runs out of memory, its time so far counts."""
    heading("Program", "`pan` states", "`pan` time", "States", "Time", "Times as fast", "In C: states", "Time", "Times as fast",
            "C over level")
    speedups: dict[str, list[float]] = {".ilv": [], ".c": []}
    for program in sorted(HOMEWORK.glob("*.ilv")) + sorted(PROGRAMS.glob("*.ilv")):
        spin.build(program.with_suffix(".pml"), folder)
        pan = spin.verify_fitted(folder, "-c0")
        if (pan.errors > 0) != bool({"assertion", "deadlock"} & set(header(program, "expect"))):
            raise SystemExit(f"{program.name}: its twin gives another answer")
        over = "over " if pan.ran_out else ""
        cells = []
        runs = {suffix: check(program.with_suffix(suffix)) for suffix in speedups}
        for suffix, ours in runs.items():
            speedups[suffix].append(pan.run.seconds / ours.seconds)
            cells += [f"{ours.json['states']:,}", milliseconds(ours), f"{over}{speedups[suffix][-1]:,.1f}"]
        row(name_of(program), f"{over}{pan.states:,}", over + milliseconds(pan.run), *cells,
            f"{runs['.c'].seconds / runs['.ilv'].seconds:.1f}")
    in_levels, in_c = speedups.values()
    mean = statistics.geometric_mean
    print(f"\nGeometric mean: {mean(in_levels + in_c):.1f} times as fast; {mean(in_levels):.1f} as levels, and {mean(in_c):.1f} in C.")
    empty = folder / "empty.ilv"
    empty.write_text("thread T {}")
    print(f"An empty program takes {check(empty, rounds=21).seconds * 1000:.1f} ms.\n")


def safety_beside_spin(folder: Path) -> None:
    heading("`check --safety`", "States", "Time", "`pan` states", "`pan` time", "Times as fast", "With `pan`'s usual tables")
    speedups, beside_usual = [], []
    for name, sizes in [("buffer", {"N": 4}), ("counter", {"K": 7}), ("filter", {"N": 4}), ("philosophers", {"N": 11})]:
        spin.build(resized(name, folder / "sized", sizes, ".pml"), folder)
        pan, ours = spin.verify_fitted(folder), check(resized(name, folder, sizes), "--safety")
        speedups.append(pan.run.seconds / ours.seconds)
        beside_usual.append(spin.verify(folder).run.seconds / ours.seconds)
        row(f"{name}, {describe(sizes)}", f"{ours.json['states']:,}", milliseconds(ours), f"{pan.states:,}", milliseconds(pan.run),
            f"{speedups[-1]:.1f}", f"{beside_usual[-1]:.1f}")
    mean = statistics.geometric_mean
    print(f"\nGeometric mean: {mean(speedups):.1f} times as fast; {mean(beside_usual):.1f} with the usual tables.\n")


def with_a_pointer(folder: Path) -> None:
    """A pointer that nothing uses, at file scope and in each thread."""
    spare = "int spare; int *spare_pointer = &spare;"
    ratios: dict[str, list[tuple[float, str]]] = {"At file scope": [], "In each thread": []}
    for program in sorted(HOMEWORK.glob("*.ilv")) + sorted(PROGRAMS.glob("*.ilv")):
        text, changed, plain = program.read_text(), folder / "spare.ilv", check(program)
        for found, code in zip(ratios.values(), (text + spare, re.sub(r"(thread [^{]*\{)", rf"\1 {spare}", text))):
            changed.write_text(code)
            found.append((check(changed).seconds / plain.seconds, name_of(program)))
    heading("A spare pointer", "Median time, over that without", "Worst", "In")
    for place, found in ratios.items():
        row(place, f"{statistics.median(ratio for ratio, _ in found):.2f}", f"{max(found)[0]:.2f}", max(found)[1])
    print()


def scattered(_folder: Path) -> None:
    heading("Program", "States", "Time")
    for program in sorted((ROOT / "bench" / "scattered").glob("*.c")):
        ours = check(program)
        row(name_of(program), f"{ours.json['states']:,}", milliseconds(ours))
    print()


def first_findings(folder: Path) -> None:
    heading("Program", "First finding", "`check --first`", "`pan`, to its first error", "Times as fast")
    for program in sorted(HOMEWORK.glob("*.ilv")):
        if not header(program, "expect"):
            continue
        liveness = header(program, "expect") == ["starvation"]
        spin.build(program.with_suffix(".pml"), folder, liveness)
        pan, ours = spin.verify_fitted(folder, *(["-a", "-f"] if liveness else [])), check(program, "--first")
        if pan.errors == 0:
            raise SystemExit(f"{program.name}: pan found nothing")
        row(name_of(program), ours.json["findings"][0]["kind"], milliseconds(ours), milliseconds(pan.run),
            f"{pan.run.seconds / ours.seconds:.1f}")
    print()


def liveness_beside_spin(folder: Path) -> None:
    """`pan` asks only whether one thread is served, and stops when it is not."""
    heading("Program", "Starvation", "`check`", "`pan -a -f`", "Times as fast")
    for program in (PROGRAMS / "filter.ilv", HOMEWORK / "philosophers.ilv", HOMEWORK / "readers_writers.ilv"):
        spin.build(program.with_suffix(".pml"), folder, liveness=True)
        pan, ours = spin.verify_fitted(folder, "-a", "-f"), check(program)
        starves = "starvation" in header(program, "expect")
        if (pan.errors > 0) != starves or pan.ran_out:
            raise SystemExit(f"{program.name}: pan gives another answer")
        row(name_of(program), "found" if starves else "none", milliseconds(ours), milliseconds(pan.run),
            f"{pan.run.seconds / ours.seconds:.1f}")
    print()


def scaling(folder: Path) -> None:
    """Less the time and memory of starting up, which would flatter the larger size."""
    idle = check(ROOT / "tests/cases/peterson.ilv", "--safety")
    heading("Program", "From", "To", "Times the states", "Time per state", "Memory per state")
    for name, small, large in [("filter", {"N": 4}, {"N": 5}), ("counter", {"K": 8}, {"K": 12})]:
        a, b = (check(resized(name, folder, sizes), "--safety", "--max-memory", "12000", rounds=3 if sizes is small else 1)
                for sizes in (small, large))
        growth = b.json["states"] / a.json["states"]
        row(name, describe(small), describe(large), f"{growth:.1f}",
            f"× {(b.seconds - idle.seconds) / (a.seconds - idle.seconds) / growth:.2f}",
            f"× {(b.peak_mib - idle.peak_mib) / (a.peak_mib - idle.peak_mib) / growth:.2f}")
    print()


def memory_limit(folder: Path) -> None:
    """Each program is too large to finish."""
    limits = (64, 256, 1024)
    heading("Peak memory, as a share of `--max-memory`", *map(str, limits))
    racing = folder / "racing.c"
    racing.write_text("""#include <pthread.h>
        int a[40];
        void *w(void *p) { for (int i = 0; i < 40; i++) a[i] += *(int *)p + a[39 - i]; return 0; }
        int main() { pthread_t t[4]; int n = 1; for (int i = 0; i < 4; i++) pthread_create(t + i, 0, w, &n); pthread_exit(0); }""")
    wide = folder / "wide.ilv"
    wide.write_text("int a[12]; thread T[6] { for (int i = 0; i < 12; i++) a[i] = id; }")
    cases: list[tuple[str, Path, list[str]]] = [
        ("counter, K = 30", resized("counter", folder, {"K": 30}), []), ("filter, N = 6", resized("filter", folder, {"N": 6}), []),
        ("the same, `--plain`", folder / "filter.ilv", ["--plain"]), ("very many outcomes", wide, []), ("racing threads in C", racing, [])]
    for label, program, flags in cases:
        runs = [run([BINARY, "check", "--json", program, "--max-memory", limit, *flags]) for limit in limits]
        if any(each.json.get("limit") != "memory" for each in runs):
            raise SystemExit(f"{label}: it did not stop at the limit")
        row(label, *(f"{each.peak_mib / limit:.2f}" for each, limit in zip(runs, limits)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (beside_spin, safety_beside_spin, with_a_pointer, scattered, first_findings, liveness_beside_spin, scaling,
                     memory_limit):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part(Path(scratch))
