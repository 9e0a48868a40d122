#!/usr/bin/env python3
"""Puts the compiled game, its page and perhaps a pack into a folder that any static host can serve."""

import argparse
import hashlib
import html
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "src/web/page"
SERVICE_WORKER = ROOT / "src/web/node_modules/coi-serviceworker"


def gzipped(source: Path) -> bytes:
    """Zopfli's is a twentieth smaller than zlib's, but slow, so it is kept."""
    kept = source.with_name(source.name + ".gz")
    if not kept.exists() or kept.stat().st_mtime < source.stat().st_mtime:
        kept.write_bytes(subprocess.run(["zopfli", "--i3", "-c", source], check=True, stdout=subprocess.PIPE).stdout)
    return kept.read_bytes()


def game_files(compiled: Path) -> dict[str, bytes]:
    sources = [*PAGE.glob("*.js"), *PAGE.glob("*.css"), ROOT / "assets/interleave.svg", compiled / "interleave-game.js"]
    files = {source.name: source.read_bytes() for source in sorted(sources)}
    files["interleave-game.wasm.gz"] = gzipped(compiled / "interleave-game.wasm")
    return files


def licences(compiled: Path) -> str:
    texts = {"Interleave": ROOT / "LICENSE", "coi-serviceworker": SERVICE_WORKER / "LICENSE"}
    texts |= {file.stem: file for file in sorted((compiled / "licences").iterdir())}
    return "".join(f"==== {name} ====\n\n{file.read_text(encoding='utf-8')}\n" for name, file in texts.items())


def copy_pack(pack: Path, site: Path) -> str:
    """Gives its place, as a link names it."""
    copy = site / "packs" / pack.name
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(pack, copy, ignore=shutil.ignore_patterns(".*"))
    print(f"All of {pack} can be read by anyone. `interleave student-copy` makes a pack with no solutions.")
    return f"packs/{quote(pack.name)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("compiled", type=Path)
    parser.add_argument("site", type=Path)
    parser.add_argument("--pack", type=Path)
    arguments = parser.parse_args()
    site: Path = arguments.site.resolve()
    pack: Path | None = arguments.pack and arguments.pack.resolve()
    if pack and not (pack / "pack.json").is_file():
        sys.exit(f"{pack} has no pack.json. A host lists no folders, so a pack on one needs that to list its levels.")
    if pack and (pack.is_relative_to(site) or site.is_relative_to(pack)):
        sys.exit("The pack and the folder to build must be apart: neither may be inside the other.")
    index = site / "index.html"
    if site.exists() and any(site.iterdir()) and not (index.is_file() and b"interleave-pack" in index.read_bytes()):
        sys.exit(f"{site} holds other files. Name a new folder, or one that this made.")

    # The name changes with the contents, so that no cache mixes two releases.
    files = game_files(arguments.compiled)
    game = site / f"game-{hashlib.sha256(b''.join(files.values())).hexdigest()[:10]}"
    for old in site.glob("game-" + "[0-9a-f]" * 10):
        shutil.rmtree(old)
    game.mkdir(parents=True)
    for name, contents in files.items():
        (game / name).write_bytes(contents)
    shutil.copyfile(SERVICE_WORKER / "coi-serviceworker.js", site / "coi-serviceworker.js")
    (site / "licences.txt").write_text(licences(arguments.compiled), encoding="utf-8")
    page = (PAGE / "index.html").read_text(encoding="utf-8")
    page = page.replace("@GAME@", game.name).replace("@BYTES@", str(len(files["interleave-game.wasm.gz"])))
    index.write_text(page.replace("@PACK@", html.escape(copy_pack(pack, site)) if pack else ""), encoding="utf-8")
    size = sum(file.stat().st_size for file in [*game.iterdir(), index, site / "coi-serviceworker.js"])
    print(f"Built {site}. A first visit fetches {size / 1e6:.2f} MB.")


if __name__ == "__main__":
    main()
