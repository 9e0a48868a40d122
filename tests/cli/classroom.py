"""What the tests of grading a whole class share."""

import csv
import io
import json
import shutil
import zipfile

from command import ROOT, CommandTest, read_json

SAMPLES = ROOT / "tests" / "formats" / "1"
SCREENSHOT = b"\x89PNG\r\n\x1a\n" + bytes(64)
SAMPLE = read_json(SAMPLES / "sample.handin.json")
REPAIR = SAMPLE["levels"]["last-ticket"]["repair"]["repair"]


def hand_in(name, repair=REPAIR, **members):
    level = SAMPLE["levels"]["last-ticket"]
    return json.dumps({**SAMPLE, "name": name, "levels": {"last-ticket": {**level, "repair": {**level["repair"], "repair": repair}}},
                       **members})


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def moodle(name, file):
    return f"{name}_{sum(map(ord, name))}_assignsubmission_file/{file}"


def flags_of(row):
    return [flag.split(":")[0] for flag in row["flags"].split(" | ") if flag]


class ClassTest(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SAMPLES / "pack", self.folder / "pack")

    def grade(self, status, *arguments):
        self.news = self.run_it(status, "grade", "pack", *arguments, "-o", "grades.csv", capped=True).stderr
        with open(self.folder / "grades.csv", encoding="utf-8-sig", newline="") as table:
            return list(csv.DictReader(table))

    def grade_zip(self, status, files, *options):
        return self.grade(status, self.write("class.zip", zipped(files)), *options)

    def grade_both(self, status, files):
        """A zip and the folder that it unpacks to must come to the same."""
        rows = self.grade_zip(status, files)
        shutil.rmtree(self.folder / "class", ignore_errors=True)
        shutil.unpack_archive(self.folder / "class.zip", self.folder / "class")
        self.assertEqual(json.dumps(rows).replace("class.zip", "class"), json.dumps(self.grade(status, "class")))
        return rows
