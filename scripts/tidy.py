#!/usr/bin/env python3
"""Runs clang-tidy on each unit of a build that has changed since it last passed.

    scripts/tidy.py BUILD_FOLDER SOURCE...

A source that is in no unit is taken by itself. A unit has changed if a file of ours in it, or the configuration, has. What
passed is remembered in the user's cache.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "interleave-tidy"
TIDY = "clang-tidy-22"
# At full depth the analyser spends a quarter of a minute on each source, nearly all inside the standard library.
FLAGS = ["--quiet", *(f"--extra-arg={flag}" for flag in (
    "-Wno-unknown-warning-option", "-Wno-error", "-fno-caret-diagnostics", "-Xclang", "-analyzer-config", "-Xclang",
    "c++-stdlib-inlining=false,max-nodes=10000"))]


@functools.cache
def with_headers(path: Path, build: Path) -> frozenset[Path]:
    found = {path}
    for name in re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.MULTILINE):
        for folder in (Path("src"), Path("tests"), path.parent, build / "generated"):
            if (folder / name).exists():
                found |= with_headers((folder / name).resolve(), build)
    return frozenset(found)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()
    build: Path = arguments.build.resolve()
    sources = {source.resolve() for source in arguments.sources}
    compiled = {Path(entry["file"]) for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))}
    units = [unit for unit in sorted(compiled) if unit.exists() and with_headers(unit, build) & sources]
    units += sorted(sources.difference(*(with_headers(unit, build) for unit in units)))
    version = subprocess.run([TIDY, "--version"], check=True, capture_output=True, text=True).stdout
    settings = [Path(".clang-tidy").read_text(encoding="utf-8"), version, *FLAGS]
    CACHE.mkdir(parents=True, exist_ok=True)

    def tidy(unit: Path) -> str:
        texts = sorted(path.read_text(encoding="utf-8") for path in with_headers(unit, build) if not path.is_relative_to(build))
        stamp = CACHE / hashlib.sha256("\0".join(settings + texts).encode()).hexdigest()
        if stamp.exists():
            return "unchanged"
        done = subprocess.run([TIDY, "-p", build, *FLAGS, unit], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stdout + done.stderr, end="", flush=True)
            return "with problems"
        stamp.touch()
        return "clean"

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(tidy, units))
    print("clang-tidy:", ", ".join(f"{results.count(result)} {result}" for result in sorted(set(results))))
    return 1 if "with problems" in results else 0


if __name__ == "__main__":
    sys.exit(main())
