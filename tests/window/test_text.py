"""Prose in the scripts and the Markdown that instructors write."""

import os
from pathlib import Path

from driver import WindowTest

# The commonest characters, which every Chinese font has.
HAN = [bytes([row, cell]).decode("gb2312") for row in range(0xB0, 0xD7) for cell in range(0xA1, 0xFF)]


def private_mebibytes(game):
    status = Path(f"/proc/{game.process.pid}/status").read_text()
    return int(status.split("RssAnon:")[1].split()[0]) / 1024


class Text(WindowTest):
    screen = (3840, 2160)

    def start_with(self, intro, code="thread A { yield(); }"):
        return self.start(self.write_level(code, {"intro": intro}))

    def test_one_han_character_costs_one_copy_of_its_font(self):
        if os.environ.get("INTERLEAVE_SANITIZED") == "1":
            self.skipTest("the sanitizer holds on to freed memory")
        plain = private_mebibytes(self.start_with("a"))
        game = self.start_with("锁")
        self.assertEqual(game.report["missing_characters"], 0)
        font = Path(self.display.run("fc-match", "--format=%{file}", "sans-serif:charset=9501"))
        self.assertLess(private_mebibytes(game) - plain, 2 * font.stat().st_size / 2**20 + 8)

    def test_thousands_of_characters_at_4k_stay_within_a_texture(self):
        comments = "".join(f"// {''.join(HAN[at:at + 30])}\n" for at in range(0, len(HAN), 30))
        game = self.start_with("".join(HAN), f"thread A {{\n{comments}yield(); }}")
        game.resize(3840, 2160)
        for key in ("Next", "F5"):
            game.keys(key)
            report = game.settle()
            self.assertLessEqual(max(report["atlas"]), 4096)
            self.assertEqual(report["missing_characters"], 0)
            colours = self.display.run("import", "-silent", "-window", game.window, "-format", "%k", "info:")
            self.assertGreater(int(colours), 100)

    def test_entities_tables_and_links(self):
        text = self.start_with([
            "A &mdash; &#955; &amp;lt; &nosuch; `&amp;`", "", "| Lock | Cost |", "|---|--:|", "| `spin` | **1** |", "",
            "See [the notes](https://example.org/?a&amp;b), <https://example.org/x> and ![a plan](plan.png)"]).report["text"]
        self.assertIn("A — λ &lt; &nosuch; &amp; Lock Cost spin 1 See", text)
        self.assertIn("the notes (https://example.org/?a&b), https://example.org/x and a plan (plan.png)", text)
