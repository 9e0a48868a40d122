"""Flags, the roster and points."""

import random

from classroom import REPAIR, ClassTest, flags_of, hand_in, moodle, zipped


def with_mutex(name):
    return REPAIR.replace("till", name)


class Flags(ClassTest):
    def flagged(self, repairs):
        rows = self.grade_zip((0, 1), {f"{i:03}.json": hand_in(f"Student {i}", repair) for i, repair in enumerate(repairs)})
        self.assertEqual({row["status"] for row in rows}, {"ok"})
        return [i for i, row in enumerate(rows) if flags_of(row) == ["identical-work"]]

    def test_a_pair_in_a_varied_class_is_flagged_whatever_its_layout(self):
        for size in (2, 9, 100):
            others = [with_mutex(f"m{i}") for i in range(size - 2)]
            self.assertEqual(self.flagged([REPAIR, REPAIR.replace("  ", "\t"), *others]), [0, 1])
        self.assertIn("Student 0: identical-work: the same answers to 2 of 2 challenges as Student 1", self.news)

    def test_several_pairs_in_a_varied_class_are_all_flagged(self):
        self.assertEqual(self.flagged([with_mutex(f"m{i}") for i in [0, 0, 1, 1, *range(2, 28)]]), [0, 1, 2, 3])

    def test_the_obvious_answer_is_no_evidence(self):
        self.assertEqual(self.flagged([REPAIR] * 30), [])
        self.assertEqual(self.flagged([with_mutex("m")] * 26 + [with_mutex(name) for name in ("mtx", "mtx", "a", "b")]), [])

    def test_a_large_class_that_picks_names_by_chance_is_not_flagged(self):
        for seed in range(5):
            picks = random.Random(seed).choices(range(60), [1 / (rank + 1) for rank in range(60)], k=300)
            self.assertEqual(self.flagged([with_mutex(f"m{pick}") for pick in picks]), [])

    def test_a_comment_gives_away_a_ring(self):
        copied = REPAIR + "\n// not sure why this works but it does"
        self.assertEqual(self.flagged([copied] * 5 + [REPAIR] * 25), [0, 1, 2, 3, 4])

    def test_a_classmates_file_handed_in_unchanged(self):
        files = {moodle(f"Student {each}", "a.json"): hand_in(f"Student {each}") for each in "ACDEF"}
        rows = self.grade_zip(1, {**files, moodle("Student B", "a.json"): hand_in("Student A")})
        self.assertEqual([flags_of(row) for row in rows], [["identical-work"], ["identical-work", "other-name"], [], [], [], []])

    def test_two_hand_ins_from_one_student(self):
        for one, other, name in [(moodle("A", "1.json"), moodle("A", "2.json"), "Nickname"), ("1.json", "2.json", "a, STUDENT"),
                                 ("astudent_101_5001_a.json", "astudent_101_5002_a-1.json", "Student A")]:
            rows = self.grade_zip(1, {one: hand_in("Student A"), other: hand_in(name)})
            self.assertEqual([(row["status"], flags_of(row)) for row in rows], [("ok", ["duplicate"])] * 2)
            self.assertIn(other, rows[0]["flags"])

    def test_namesakes_are_two_students(self):
        rows = self.grade_zip(0, {f"Student A_{i}_assignsubmission_file/a": hand_in("Student A", with_mutex(f"m{i}")) for i in (1, 2)})
        self.assertEqual([row["flags"] for row in rows], ["", ""])

    def test_a_wrong_pack_and_an_empty_name(self):
        files = {"a": hand_in("A", pack="week-2"), "b": hand_in(""), "c": hand_in(" \u00a0\u200b"), "d": hand_in("D")}
        rows = self.json_of(1, "grade", "pack", self.write("a.zip", zipped(files)))["hand_ins"]
        self.assertEqual([[flag["kind"] for flag in row["flags"]] for row in rows], [["wrong-pack"], ["empty-name"], ["empty-name"], []])
        self.assertEqual(rows[0]["flags"][0]["message"], "made for the pack 'week-2', not 'course'")
        self.assertEqual({(row["status"], row["passed"]) for row in rows}, {("ok", 2)})


class RosterAndPoints(ClassTest):
    def test_rosters_as_they_are_saved(self):
        files = {moodle("Student A", "a"): hand_in("me"), moodle("Student E\u0301", "e"): hand_in("me too", with_mutex("m"))}
        plain = "id,name\r\n01,Student A\r\n02,Student B\r\n03,Student \u00c9\r\n"
        rosters = [
            plain.encode("utf-8-sig"), plain.replace(",", ";").encode("cp1252"), plain.replace(",", "\t").encode("utf-16"),
            "sep=;\n" + plain.replace(",", ";"), "Class list,\n,\n" + plain + ",\n", plain.split("\n", 1)[1],
            "First name,Last name,ID number,Email address\nStudent,A,01,a@example.org\nStudent,B,02,\nStudent,e,03,\n",
            'Student,ID,SIS User ID\n  Points Possible,,\n"A, Student",7,01\n"B, Student",8,02\n"\u00c9, Student",9,03\n',
            "Name;ID\nA, Student;01\nB, Student;02\n\u00c9, Student;03",
        ]
        for roster in rosters:
            with self.subTest(roster):
                rows = self.grade_zip(1, files, "--roster", self.write("roster.csv", roster))
                self.assertEqual([(row["id"], row["status"], row["flags"]) for row in rows],
                                 [("01", "ok", ""), ("03", "ok", ""), ("02", "missing", "")])
                self.assertIn("1 on the roster handed in nothing", self.news)

    def test_each_way_to_be_found_on_the_roster(self):
        roster = "id,name,username\n101,Student A,\n102,Student B,sb\n103,Student C,\n104,Twin,\n105,Twin,\n"
        files = {"astudent_55_5001_a": "x", "W_sb_attempt_2026-01-31-02-51-33_b": "y", "c": "c, student", "d": "Twin (105)",
                 "e": "Twin", "Visitor_104_assignsubmission_file_f": "Visitor"}
        rows = self.grade_zip(1, {file: hand_in(name) for file, name in files.items()}, "--roster", self.write("r.csv", roster))
        self.assertEqual({row["name"]: (row["id"], flags_of(row)[:1]) for row in rows if row["file"]}, {
            "x": ("101", []), "y": ("102", []), "c, student": ("103", []), "Twin (105)": ("105", []),
            "Twin": ("", ["not-on-roster"]), "Visitor": ("", ["not-on-roster"])})
        self.assertEqual([row["id"] for row in rows if row["status"] == "missing"], ["104"])

    def test_points(self):
        files = {"a": hand_in("A"), "b": hand_in("B", "int x;")}
        for points, expected in [("challenge,points\nlast-ticket/repair,2.5\n", ["3.5", "1"]),
                                 ("Week 1\nPoints,Challenge\n4,*/break\n", ["5", "4"]),
                                 ("\ufeff*/repair;0,2\r\n*;0,1\r\n", ["0.3", "0.1"]),
                                 ("last-ticket/break,0\nlast-ticket,10\n*/repair,7\n", ["10", "0"])]:
            rows = self.grade_zip(1, files, "--points", self.write("points.csv", points))
            self.assertEqual([(row["points"], row["max_points"]) for row in rows], [(each, expected[0]) for each in expected])

    def test_new_columns_come_last(self):
        row, = self.grade_zip(0, {"a": hand_in("A")}, "--points", self.write("p", "*,2"), "--roster", self.write("r", "name\nA"))
        self.assertEqual(list(row), ["file", "name", "status", "passed", "total", "last-ticket/break", "last-ticket/repair", "reason",
                                     "student", "flags", "id", "points", "max_points"])

    def test_mistakes_are_located(self):
        self.write("a.json", hand_in("A"))
        for option, text, message in [
            ("--roster", "id,name\n1,A\n1,B\n", "t.csv:3:1: error: the id '1' is also on line 2"),
            ("--roster", 'id,name\n1,"A\n2,B\n', "t.csv:2:3: error: this quote is never closed"),
            ("--roster", "colour,size,shape\n", "t.csv:1:1: error: no column is headed"),
            ("--roster", "id,name\n", "lists no students"),
            ("--roster", "", "the roster is empty"),
            ("--roster", zipped({"xl/workbook.xml": ""}), "save it as CSV"),
            ("--points", "*,1\nlast-ticket/repiar,2\n", "did you mean 'last-ticket/repair'"),
            ("--points", "*,-1\n", "t.csv:1:3: error: points must be a number"),
            ("--points", "*\n", "t.csv:1:2: error: points must be a number"),
            ("--points", "*,2,5\n", "t.csv:1:5: error: this row has a second number"),
            ("--points", "*,1\n*,2\n", "t.csv:2:1: error: '*' is given points twice"),
        ]:
            with self.subTest(text):
                self.assertIn(message, self.refusal("grade", "pack", "a.json", option, self.write("t.csv", text)))
