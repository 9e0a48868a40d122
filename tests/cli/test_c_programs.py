"""The programs of tests/c, tests/verdicts and tests/slides give the answers in their opening comments."""

import json


from case_header import read_case
from command import ROOT, CommandTest

TESTS = ROOT / "tests"


class StoredPrograms(CommandTest):
    def report(self, file, case, *flags):
        flags += (("--outputs",) if case["outputs"] else ()) + (("--quick",) if case["incomplete"] else ())
        return json.loads(self.run_it((0, 1, 3), "check", "--json", *flags, file, *case["options"]).stdout)

    def expect_answers(self, file, case, report):
        kinds = {finding["kind"] for finding in report["findings"]}
        self.assertEqual(sorted(kinds - set(case["may"])), case["findings"])
        self.assertEqual(report["complete"], not case["incomplete"], report.get("message"))
        self.assertEqual(bool(report["warnings"]), case["warns"], report["warnings"])
        if case["outputs"]:
            self.assertEqual(report["outputs"], sorted(case["outputs"]))
        for finding in report["findings"]:
            options = [each for each in case["options"] if each != "--safety"]
            replayed = json.loads(self.run_it((0, 1), "replay", "--json", file, self.write("trace.json", finding), *options).stdout)
            self.assertEqual(replayed["finding"], finding["kind"])

    def test_both_searches_give_the_answers(self):
        files = sorted([*TESTS.glob("c/*.c"), *TESTS.glob("verdicts/*.c"), *TESTS.glob("slides/*.ilv")])
        self.assertGreater(len(files), 50)
        for file in files:
            case = read_case(file.read_text(encoding="utf-8"))
            with self.subTest(file.name):
                reduced = self.report(file, case)
                self.expect_answers(file, case, reduced)
                if not case["incomplete"]:
                    plain = self.report(file, case, "--plain")
                    self.expect_answers(file, case, plain)
                    self.assertEqual(plain["outcomes"], reduced["outcomes"])

    def test_every_finding_is_explained_in_the_programs_own_lines(self):
        for file in sorted([*TESTS.glob("c/*.c"), *TESTS.glob("verdicts/*.c")]):
            case = read_case(file.read_text(encoding="utf-8"))
            if not set(case["findings"]) - {"livelock", "starvation", "deadlock"}:
                continue
            with self.subTest(file.name):
                text = self.run_it(1, "check", file, *case["options"]).stdout
                self.assertRegex(text, r"on line \d+")
                self.assertNotIn("__", text.replace("__sync", "").replace("__atomic", ""))
