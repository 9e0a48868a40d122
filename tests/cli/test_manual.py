"""The manual's examples and commands do what it says."""

import csv
import re
import subprocess
from pathlib import Path

import jsonschema
from case_header import read_case
from command import BINARY, ROOT, CommandTest, read_json, shipped_levels


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.M | re.S)


class Manual(CommandTest):
    def run_commands(self, page):
        env = {**self.env, "PATH": f"{Path(BINARY).parent}:{self.env['PATH']}"}
        done = subprocess.run(["bash", "-ec", "".join(blocks(page, "sh"))], cwd=self.folder, env=env, capture_output=True,
                              text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_language_reference(self):
        examples = blocks("language.md", "c")
        self.assertGreater(len(examples), 10)
        for code in examples:
            with self.subTest(code):
                case = read_case(code)
                report = self.json_of(1 if case["findings"] else 0, "check", self.write("a.ilv", code), *case["options"])
                self.assertCountEqual([each["kind"] for each in report["findings"]], case["findings"])
                if case["outcomes"]:
                    self.assertCountEqual(report["outcomes"], case["outcomes"])

    def test_the_page_on_c(self):
        code, = blocks("c.md", "c")
        report = self.json_of(1, "check", self.write("a.c", code))
        self.assertCountEqual([each["kind"] for each in report["findings"]], read_case(code)["findings"])

    def test_the_instructors_guide(self):
        # The student of the guide has won the starter level.
        (self.folder / "data").mkdir()
        subprocess.run(["cp", "-r", ROOT / "tests/formats/1/data", self.folder / "data/interleave"], check=True)
        self.assertIn("it can be broken", self.run_commands("instructors.md"))
        with open(self.folder / "grades.csv", encoding="utf-8-sig", newline="") as table:
            row, = csv.DictReader(table)
        self.assertEqual((row["name"], row["status"], row["passed"], row["total"]), ("A student", "ok", "2", "4"))

    def test_the_library_builds_alone(self):
        (self.folder / "src").symlink_to(ROOT / "src")
        self.assertEqual(self.run_commands("sync-library.md").split()[-1], "5050")

    def test_the_sample_pack_and_trace(self):
        self.run_it(0, "new", "last-ticket.json")
        self.run_it(0, "verify", self.write("pack.json", blocks("levels.md", "json")[0]))
        self.run_it(0, "replay", "lost-update", self.write("t.json", blocks("commands.md", "json")[0]))

    def test_the_sample_repairs(self):
        in_the_level_language, in_c = blocks("repairs.md", "json")
        for level in (in_the_level_language, in_c):
            self.assertIn("as expected on 1 sample", self.run_it(0, "verify", self.write("sample.json", level)).stdout)

    def test_the_schemas_take_what_is_shipped(self):
        self.run_it(0, "new", "--pack", "course")
        validator = jsonschema.Draft7Validator(read_json(self.folder / "course/level.schema.json"))
        for level in [*shipped_levels(), read_json(self.folder / "course/last-ticket.json")]:
            validator.validate(level)
        self.assertFalse(validator.is_valid({"code": "", "titel": ""}))
        self.assertFalse(validator.is_valid({"code": "", "challenges": [{"type": "repair", "allow": ["mutx"]}]}))
        for pack in (ROOT / "levels/pack.json", self.folder / "course/pack.json"):
            jsonschema.validate(read_json(pack), read_json(self.folder / "course/pack.schema.json"))

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
                with self.subTest(page=page.name, file=file, anchor=anchor):
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                        self.assertIn(anchor, [heading.lower().replace(" ", "-") for heading in headings])

    def completions(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _interleave "$1"; echo "${COMPREPLY[*]}"'
        return subprocess.run(["bash", "-c", script, ROOT / "packaging/interleave.bash", BINARY, *words], capture_output=True,
                              text=True, check=True).stdout.split()

    def test_completion_and_the_man_page_know_the_commands(self):
        self.assertEqual(self.completions("check", "--sa"), ["--safety"])
        commands = self.completions("")
        self.assertIn("grade", commands)
        page = (ROOT / "packaging/interleave.1").read_text().replace("\\-", "-")
        self.assertEqual([name for name in commands if f".BI {name} " not in page], [])
