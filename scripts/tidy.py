#!/usr/bin/env python3
"""Runs clang-tidy on the sources that have changed since they last passed, latest changes first.

    scripts/tidy.py BUILD_FOLDER [--minutes N] SOURCE...

A source has changed if it, a header of ours that it includes, or the configuration has. What passed
is remembered in the user's cache. With --minutes, it starts no further source after that long.
"""

import argparse
import functools
import hashlib
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "interleave-tidy"
TIDY = "clang-tidy-22"
FLAGS = ["--quiet", *(f"--extra-arg={flag}" for flag in (
    "-Wno-unknown-warning-option", "-Wno-error", "-fno-caret-diagnostics"))]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@functools.cache
def with_headers(path: Path, build: Path) -> frozenset[Path]:
    found = {path}
    for name in re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.MULTILINE):
        for folder in (Path("src"), Path("tests"), path.parent, build / "generated"):
            if (folder / name).exists():
                found |= with_headers(folder / name, build)
    return frozenset(found)


def stamp_of(source: Path, build: Path, settings: str) -> Path:
    texts = sorted(path.read_text(encoding="utf-8") for path in with_headers(source, build))
    return CACHE / hashlib.sha256("\0".join([settings, *texts]).encode()).hexdigest()


def latest_first(sources: list[Path]) -> list[Path]:
    changes = output_of("git", "diff", "--name-only", "HEAD") + output_of("git", "log", "--name-only", "--format=")
    units = [str(Path(name).with_suffix("")) for name in changes.split()]
    age = {unit: rank for rank, unit in reversed(list(enumerate(units)))}
    return sorted(sources, key=lambda source: age.get(str(source.with_suffix("")), -1))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--minutes", type=float, default=float("inf"))
    parser.add_argument("sources", type=Path, nargs="*")
    arguments = parser.parse_intermixed_args()
    deadline = time.monotonic() + 60 * arguments.minutes
    settings = Path(".clang-tidy").read_text(encoding="utf-8") + output_of(TIDY, "--version")
    CACHE.mkdir(parents=True, exist_ok=True)

    def tidy(source: Path) -> str:
        stamp = stamp_of(source, arguments.build, settings)
        if stamp.exists():
            return "unchanged"
        if time.monotonic() > deadline:
            return "left for lack of time"
        done = subprocess.run([TIDY, "-p", arguments.build, *FLAGS, source],
                              capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stdout + done.stderr, end="", flush=True)
            return "with problems"
        stamp.touch()
        return "clean"

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(tidy, latest_first(arguments.sources)))
    print("clang-tidy:", ", ".join(f"{results.count(result)} {result}" for result in sorted(set(results))))
    return 1 if "with problems" in results else 0


if __name__ == "__main__":
    sys.exit(main())
