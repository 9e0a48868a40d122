"""Whatever ThreadSanitizer, AddressSanitizer or Valgrind sees in one real run of a random threaded program, `check` finds.

INTERLEAVE_C_SEEDS=first:count chooses the programs, and `tests/support/random_faulty_c.py SEED` prints one.
"""

import os
import re
import subprocess
import sys
from collections import Counter, namedtuple

import random_faulty_c
from command import CommandTest

# By default each fault once, and then a few programs with none.
FIRST, COUNT = map(int, os.environ.get("INTERLEAVE_C_SEEDS", f"0:{len(random_faulty_c.FAULTS) + 6}").split(":"))
SEEDS = range(FIRST, FIRST + COUNT)
# Without built-ins, a call of memcpy or strcpy stays one, for the tools to watch.
CC = ["cc", "-std=gnu11", "-w", "-O0", "-pthread", "-fno-builtin"]
# A program may leak, and may leave a thread unjoined.
OPTIONS = {"TSAN_OPTIONS": "report_thread_leaks=0", "ASAN_OPTIONS": "detect_leaks=0:detect_stack_use_after_return=1:symbolize=0"}
SECONDS = 20

Tool = namedtuple("Tool", "name flags launcher report")
# On newer kernels, address randomisation can leave a sanitizer no room.
TOOLS = [Tool("ThreadSanitizer", ["-fsanitize=thread"], ["setarch", "-R"], r"(?s)(?:WARNING|ERROR): ThreadSanitizer: (.*?)(?:SUMMARY|\Z)"),
         Tool("AddressSanitizer", ["-fsanitize=address"], ["setarch", "-R"], r"ERROR: AddressSanitizer: (.*)"),
         # It runs one thread at a time, and unless it is fair, one that spins can keep the others out.
         Tool("Valgrind", [], ["valgrind", "-q", "--fair-sched=yes", "--leak-check=no", "--read-inline-info=no", "--error-markers=REPORT,"],
              r"== REPORT\n==\d+== (?:Thread \d+.*:\n==\d+== )?(.*)")]


def kinds_for(report):
    """The findings of which `check` must give at least one, for what a tool said."""
    if report.startswith("data race"):
        # In some schedule the free comes first, and then the other access is an error.
        return {"data_race", "error"} if re.search(r"#0 (free|realloc) ", report) else {"data_race"}
    if report.startswith("lock-order-inversion"):
        # Only a possibility, which a search may refute. A planted one has to be found like any other fault.
        return set()
    return {"error"}


class AgainstSanitizers(CommandTest):
    def call(self, *command, seconds=120):
        return subprocess.run(command, cwd=self.folder, env={**self.env, **OPTIONS}, capture_output=True, encoding="utf-8",
                              errors="replace", check=False, timeout=seconds)

    def build(self, tool, source):
        return self.call(*CC, *tool.flags, source, "-o", "program")

    def skip_unless_it_starts(self, tool):
        try:
            done = self.build(tool, self.write("empty.c", "int main(void) { return 0; }"))
            if done.returncode == 0:
                done = self.call(*tool.launcher, "./program")
        except FileNotFoundError as missing:
            self.skipTest(f"{tool.name} needs {missing.filename}")
        if done.returncode != 0:
            self.skipTest(f"{tool.name} cannot start: {done.stderr[-300:]}")

    def observe(self, tool, source):
        """The tool's reports, and how else the run went wrong, each with the findings that would account for it."""
        built = self.build(tool, source)
        self.assertEqual(built.returncode, 0, built.stderr[-2000:])
        try:
            done = self.call(*tool.launcher, "./program", seconds=SECONDS)
        except subprocess.TimeoutExpired:
            return {}, {"it never ended": {"deadlock", "livelock", "error"}}
        reports = {report: kinds_for(report) for report in re.findall(tool.report, done.stderr)}
        if reports or done.returncode == 0:
            return reports, {}
        return {}, {f"it ended with {done.returncode}: {done.stderr[-300:]}": {"assertion", "error"}}

    def compare(self, tool):
        self.skip_unless_it_starts(tool)
        reported = Counter()
        for seed in SEEDS:
            fault = random_faulty_c.fault_of(seed)
            with self.subTest(seed=seed, fault=fault):
                source = self.write("program.c", random_faulty_c.program(seed))
                reports, failures = self.observe(tool, source)
                reported[fault] += any(reports.values())
                if not fault:
                    self.assertEqual(reports | failures, {})
                elif reports or failures:
                    found = {finding["kind"] for finding in self.json_of((0, 1), "check", source)["findings"]}
                    for text, kinds in (reports | failures).items():
                        self.assertTrue(not kinds or kinds & found, f"check found {sorted(found)}, but in a real run: {text}")
        print(f"{tool.name} reported on {reported.total()} of {COUNT} programs", file=sys.stderr)
        # Fewer seeds may hold nothing that this tool can see.
        if reported.keys() >= random_faulty_c.FAULTS.keys():
            self.assertGreater(reported.total(), 0, "the tool's reports are not being read")

    def test_what_thread_sanitizer_reports_is_found(self):
        self.compare(TOOLS[0])

    def test_what_address_sanitizer_reports_is_found(self):
        self.compare(TOOLS[1])

    def test_what_valgrind_reports_is_found(self):
        self.compare(TOOLS[2])

    def test_a_planted_fault_is_found_and_the_rest_are_proved(self):
        for seed in SEEDS:
            fault = random_faulty_c.fault_of(seed)
            with self.subTest(seed=seed, fault=fault):
                report = self.json_of((0, 1), "check", self.write("program.c", random_faulty_c.program(seed)))
                found = [finding["kind"] for finding in report["findings"]]
                if fault:
                    self.assertIn(random_faulty_c.FAULTS[fault], found)
                else:
                    self.assertEqual(found, [])
                    self.assertTrue(report["complete"])
