"""Random C programs print and return what they do when the system's compiler builds them.

INTERLEAVE_C_SEEDS=first:count chooses the programs, and `tests/support/random_c.py SEED` prints one.
"""

import os
import subprocess

import random_c
from command import CommandTest

FIRST, COUNT = map(int, os.environ.get("INTERLEAVE_C_SEEDS", "0:40").split(":"))
# Our char is signed on every machine.
CC = ["cc", "-std=gnu11", "-w", "-O0", "-ffp-contract=off", "-fsigned-char"]


class AgainstCc(CommandTest):
    def run_natively(self, source):
        built = subprocess.run([*CC, source, "-o", "program", "-lm"], cwd=self.folder, capture_output=True, encoding="utf-8", check=False,
                               timeout=120)
        self.assertEqual(built.returncode, 0, built.stderr[-2000:])
        done = subprocess.run([self.folder / "program"], capture_output=True, encoding="utf-8", check=False, timeout=60)
        self.assertGreaterEqual(done.returncode, 0, "the system's build was killed by a signal")
        return done

    def test_output_and_exit_code_agree(self):
        for seed in range(FIRST, FIRST + COUNT):
            with self.subTest(seed=seed):
                source = self.write("program.c", random_c.program(seed))
                expected = self.run_natively(source)
                report = self.json_of(0, "check", "--outputs", source)
                self.assertTrue(report["complete"])
                self.assertEqual(report["findings"], [])
                self.assertEqual(len(report["outputs"]), 1)
                # As strings, so that a failure shows the lines that differ.
                self.assertEqual(report["outputs"][0], expected.stdout)
                self.assertEqual(report["exit_codes"], [expected.returncode])
