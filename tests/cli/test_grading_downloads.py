"""Hand-ins as course sites and students deliver them."""

import gzip
import os

from classroom import SCREENSHOT, ClassTest, flags_of, hand_in, moodle, zipped


def summary(rows):
    return [(row["student"], row["status"]) for row in rows]


def encrypted(archive):
    """Marks the one entry as encrypted, which is all that a reader with no password looks at."""
    marked = bytearray(archive)
    marked[6] |= 1
    marked[archive.rindex(b"PK\1\2") + 8] |= 1
    return bytes(marked)


class Downloads(ClassTest):
    def test_every_student_in_a_moodle_download_gets_a_row(self):
        files = {
            moodle("Student A", "a.handin.json"): hand_in("Student A"),
            moodle("Student A", "proof.png"): SCREENSHOT,
            moodle("Student A", "onlinetext.html").replace("_file/", "_onlinetext/"): "<html>Here it is",
            moodle("Student B", "b.json.txt"): hand_in("Student B").encode("utf-16"),
            moodle("Student C", "C.JSON"): hand_in("Student C").encode("utf-8-sig"),
            moodle("Student C", "._C.JSON"): hand_in("Student C"),
            moodle("Student D", "work.zip"): zipped({"work/d": hand_in("Student D"), "work/pack.json": '{"format": 1, "levels": []}'}),
            moodle("Student E", "shot.png"): SCREENSHOT,
            moodle("Student F", ""): "",
            moodle("Student G", "Thumbs.db"): "x",
            moodle("Student H", "h.json"): hand_in("Student H")[:50],
            moodle("Student I", "i.docx"): zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
            moodle("Student J", ".handin.json"): hand_in("Student J"),
            "__MACOSX/" + moodle("Student A", "._a.handin.json"): b"\0\5\x16\7",
            ".DS_Store": b"\0\0\0\1Bud1",
        }
        for wrapper in ("", "Week 1/", "Downloads/Week 1/"):
            rows = self.grade_both(1, {wrapper + name: content for name, content in files.items()})
            self.assertEqual(summary(rows), [(f"Student {each}", "rejected" if each in "EFGHI" else "ok") for each in "ABCDEFGHIJ"])
            for row, reason in zip(rows[4:], ["only shot.png (a picture)", "empty", "empty", "line 1", "office document"]):
                self.assertIn(reason, row["reason"])
            self.assertEqual([row["flags"] for row in rows], [""] * 10)
            self.assertIn("Graded 5 of 10; 5 with", self.news)
            self.assertIn("Student E: there is no hand-in", self.news)

    def test_flat_downloads(self):
        attempt = "Week_1_{}_attempt_2026-01-31-02-51-33".format
        sites = [
            (["Student A_1_assignsubmission_file_", "Student B_2_assignsubmission_file_"], {}, ["Student A", "Student B"]),
            (["astudent_101_5001_", "bstudent_LATE_102_5002_"], {}, ["astudent", "bstudent"]),
            (["101-77777 - Student A - Jan 31, 2026 251 PM - ", "102-77777 - Student B - Jan 31, 2026 252 PM/"],
             {"index.html": "<html>"}, ["Student A", "Student B"]),
            ([attempt("sa") + "_", attempt("sb") + "_"],
             {attempt("sa") + ".txt": "Name: Student A (sa)\r\nAssignment: Week 1\r\n"}, ["Student A", "sb"]),
        ]
        for (first, second), extras, names in sites:
            with self.subTest(first):
                rows = self.grade_both(1, {first + "a.json": hand_in("Student A"), first + "a.png": SCREENSHOT,
                                           second + "b.png": SCREENSHOT, second + "c.png": SCREENSHOT, **extras})
                self.assertEqual(summary(rows), list(zip(names, ["ok", "rejected"])))

    def test_plain_folders_sections_and_wrappers(self):
        for wrapper in ("", "all/"):
            files = {f"{wrapper}{section}/{section}{i}/x": hand_in(f"{section}{i}") for section in "mn" for i in range(3)}
            rows = self.grade_both(1, {**files, f"{wrapper}n/n3/": "", f"{wrapper}notes.txt": "Due Friday"})
            self.assertEqual(summary(rows), [*((f"{section}{i}", "ok") for section in "mn" for i in range(3)), ("n3", "rejected")])
            self.assertIn("notes.txt: ignored", self.news)

    def test_a_wrapper_with_one_hand_in_still_has_two_students(self):
        for other in ("all/B/shot.png", "all/B.png"):
            rows = self.grade_both(1, {other.replace("B", "A").replace("png", "json"): hand_in("A"), other: SCREENSHOT})
            self.assertEqual([row["status"] for row in rows], ["ok", "rejected"])

    def test_grading_again_into_the_same_folder_changes_nothing(self):
        self.write("in/a.json", hand_in("Student A"))
        for _ in range(2):
            news = self.run_it(0, "grade", "pack", "in", "-o", "in/out", "--report", "in/report").stderr
            self.assertEqual(news, "Graded 1 of 1; 0 with something to look at.\n")

    def test_students_zips_can_be_named_one_by_one(self):
        good = zipped({"a.json": hand_in("Student A"), "a.png": SCREENSHOT})
        rows = self.grade(1, self.write("A.zip", good), self.write("B.zip", good[:-30]))
        self.assertEqual([row["status"] for row in rows], ["ok", "rejected"])

    def test_names_in_a_zip(self):
        archive = zipped({"\u00de/a": hand_in("1"), "Student X/a": hand_in("2"), "windows\\a": hand_in("3")})
        rows = self.grade((0, 1), self.write("a.zip", archive.replace(b"Student X", "Student \u00e9".encode("cp437"))))
        self.assertEqual([row["student"] for row in rows], ["Student \u00e9", "windows", "\u00de"])

    def test_names_in_the_code_page_of_the_windows_that_made_the_zip(self):
        # The second byte of each of the Japanese and the traditional Chinese surnames is a backslash.
        for page, names in (("cp932", ["\u80fd\u767b\u592a\u90ce", "\u80fd\u767b\u82b1\u5b50"]),
                            ("cp932", ["\u30bd\u30cb\u30a2", "\u30bd\u30e9"]),
                            ("cp950", ["\u8a31\u5fd7\u660e", "\u8a31\u7f8e\u73b2"]), ("cp936", ["\u5f20\u4f1f", "\u738b\u82b3"]),
                            ("cp949", ["\uae40\ubbfc\uc218", "\uc774\uc11c\uc5f0"]),
                            ("cp866", ["\u0418\u0432\u0430\u043d\u043e\u0432", "\u041f\u0435\u0442\u0440\u043e\u0432\u0430"]),
                            ("cp437", ["M\u00fcller", "Jos\u00e9"]), ("cp437", ["\u00c5s\u00e9", "P\u00e4\u00e4kk\u00f6nen"])):
            raw = [name.encode(page) for name in names]
            stand_ins = [letter * len(name) for letter, name in zip("QZ", raw)]
            archive = zipped({f"{stand_in}\\a": hand_in(stand_in[0]) for stand_in in stand_ins})
            for stand_in, name in zip(stand_ins, raw):
                archive = archive.replace(f"{stand_in}\\a".encode(), name + b"\\a")
            with self.subTest(page):
                self.assertEqual(sorted(row["student"] for row in self.grade((0, 1), self.write("a.zip", archive))), sorted(names))

    def test_nothing_is_written_out_of_a_zip(self):
        self.write("class.zip", zipped({"../../a.json": hand_in("A"), f"{self.folder}/b.json": hand_in("B", levels={})}))
        before = set(self.folder.rglob("*"))
        self.assertEqual([row["status"] for row in self.json_of(0, "grade", "pack", "class.zip")["hand_ins"]], ["ok", "ok"])
        self.assertEqual(set(self.folder.rglob("*")), before)

    def test_one_students_bad_archive_costs_only_that_student(self):
        good = nested = zipped({"a.json": hand_in("Student X")})
        for _ in range(3):
            nested = zipped({"inner.zip": nested})
        cases = {
            "encrypted": encrypted(good),
            "cut short": good[:-30],
            "damaged": good[:60] + bytes(20) + good[80:],
            "nested more than 4": nested,
            "larger than 8 MiB": zipped({"a.json": "{" + " " * 20_000_000}),
            "more than 64 MiB": zipped({f"{i}.json": "{" + " " * 7_000_000 for i in range(12)}),
            "more than 10,000 files": zipped({str(i): "" for i in range(10_001)}),
            "gzip archive; unpack": gzip.compress(b"{}"),
            "only work/d/d": zipped({"d/" * 30_000 + "x": ""}),
            "names in the zip are too long": zipped({f"{i}/" * 15_000: "" for i in range(100)}),
        }
        files = {moodle(f"Student {i}", "work"): archive for i, archive in enumerate(cases.values())}
        *rows, last = self.grade_both(1, {**files, moodle("Student Z", "z.zip"): good})
        for row, reason in zip(rows, cases, strict=True):
            self.assertEqual(row["status"], "rejected")
            self.assertIn(reason, row["reason"])
        self.assertEqual((last["status"], flags_of(last)), ("ok", []))

    def test_an_unreadable_file_beside_a_hand_in_is_flagged(self):
        row, = self.grade_zip(1, {moodle("A", "old.json"): hand_in("A"), moodle("A", "new.zip"): encrypted(zipped({"a": hand_in("A")}))})
        self.assertEqual(row["status"], "ok")
        self.assertIn("unread-file: new.zip/a: the zip is encrypted", row["flags"])

    def test_a_download_that_cannot_be_used_is_bad_input(self):
        self.assertIn("a.zip: error: the zip is damaged or cut short",
                      self.refusal("grade", "pack", self.write("a.zip", zipped({"a": hand_in("A")})[:-30])))
        self.assertIn("no hand-ins", self.refusal("grade", "pack", self.write("a.zip", zipped({}))))
        self.assertIn("no hand-ins", self.refusal("grade", "pack", self.write("a.zip", zipped({"__MACOSX/._a": ""}))))
        self.assertIn("overwritten", self.refusal("grade", "pack", "a.zip", "--report", "./a.zip"))
        self.assertIn("both", self.refusal("grade", "pack", "a.zip", "--report", "out", "-o", "out"))

    def test_a_pipe_or_a_loop_in_a_folder_does_not_hang(self):
        self.write("in/A/a.json", hand_in("A"))
        (self.folder / "in/B").symlink_to(".")
        os.mkfifo(self.folder / "in/C")
        self.assertEqual([row["status"] for row in self.grade(1, "in")], ["ok", "rejected", "rejected"])
