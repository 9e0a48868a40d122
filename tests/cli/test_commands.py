"""What scripts rely on: exit statuses and JSON."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from command import BINARY, LOST_UPDATE, ROOT, CommandTest, shipped_levels

ENDLESS_COUNTER = "int laps; thread A { while (true) laps++; }"


class Checking(CommandTest):
    def test_a_finding_replays(self):
        program = self.write("a.ilv", LOST_UPDATE)
        report = self.json_of(1, "check", program)
        self.assertTrue(report["complete"])
        self.assertEqual(report["outcomes"], [{"n": 1}, {"n": 2}])
        played = self.json_of(1, "replay", program, self.write("t.json", report["findings"][0]))
        self.assertEqual((played["finding"], played["values"]), ("assertion", {"n": 1}))
        self.assertIsNone(self.json_of(0, "replay", program, self.write("t.json", ["T[0]"]))["finding"])

    def test_the_text_is_a_table(self):
        self.assertRegex(self.run_it(1, "check", self.write("a.ilv", LOST_UPDATE)).stdout, r"T\[\d\] +1 +n = r1 +n = 1")

    def test_machine_flags_override_the_level(self):
        self.json_of(1, "check", "peterson-tso")
        self.assertEqual(self.json_of(0, "check", "peterson-tso", "--memory", "sc")["findings"], [])

    def test_a_verdict_says_what_it_covers(self):
        program = self.write("a.ilv", "bool busy;\nthread T[2] { busy = true; /* critical section */ }")
        warning, = self.json_of(0, "check", program)["warnings"]
        self.assertEqual(warning["line"], 2)
        done = self.run_it(0, "check", program)
        self.assertIn("a.ilv:2:28: warning: " + warning["message"], done.stderr)
        self.assertIn("not for breaches of mutual exclusion (no section is marked)", done.stdout)

    def test_a_proof_names_its_buffer_size(self):
        program = self.write("a.ilv", "int a; thread T { while (true) a = 1; } thread U { assert(a < 2); }")
        self.assertEqual(self.json_of(0, "check", program, "--memory", "tso")["buffer_limit"], 16)
        self.assertIn("with store buffers of 16", self.run_it(0, "check", program, "--memory", "tso").stdout)

    def test_the_three_questions_are_answered_by_name(self):
        self.assertRegex(self.run_it(0, "check", "peterson").stdout,
                         r"Mutual exclusion: holds.\nProgress: holds.\nBounded waiting: holds, with a bound of 1")
        waiting = self.json_of(1, "check", "test-and-set")["questions"]["bounded_waiting"]
        self.assertEqual((waiting["holds"], waiting["bound"]), (False, None))
        trace = waiting["trace"]
        played = self.json_of(0, "replay", "test-and-set", self.write("t.json", trace))
        self.assertEqual(played["steps"], len(trace["schedule"]) + len(trace["cycle"]))

    def test_a_limit_is_never_a_proof(self):
        report = self.json_of(3, "check", self.write("a.ilv", ENDLESS_COUNTER + " possible(laps < 0);"), "--max-states", 5000)
        self.assertEqual((report["complete"], report["growing"], report["possible"][0]["holds"]), (False, "laps", None))
        self.assertIn("may still be possible", self.run_it(3, "check", "a.ilv", "--max-memory", 8).stdout)

    def test_ctrl_c_reports_what_was_found(self):
        program = self.write("a.ilv", ENDLESS_COUNTER + " thread B { assert(laps != 3); }")
        with subprocess.Popen([BINARY, "check", "--json", "--plain", program], cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True) as search:
            user_ticks = 0
            while user_ticks < os.sysconf("SC_CLK_TCK") / 4:
                time.sleep(0.02)
                user_ticks = int(Path(f"/proc/{search.pid}/stat").read_text().split()[13])
            search.send_signal(signal.SIGINT)
            output = search.communicate()[0]
        self.assertEqual(search.returncode, 1)
        for part in ('"complete":false', '"limit":"interrupted"', '"kind":"assertion"'):
            self.assertIn(part, output.replace(" ", ""))

    def test_a_trace_is_not_believed(self):
        program = self.write("a.ilv", LOST_UPDATE)
        self.assertIsNone(self.json_of(0, "replay", program, self.write("t.json", {"kind": "deadlock", "schedule": []}))["finding"])
        self.assertIn("t.json:1:", self.refusal("replay", program, self.write("t.json", ["T[0]"] * 4)))

    def test_a_misspelt_command_gets_a_suggestion(self):
        self.assertIn("check", self.refusal("chekc", "a.ilv"))


class Campaign(CommandTest):
    def test_every_level_verifies(self):
        verified = self.json_of(0, "verify")["levels"]
        self.assertCountEqual([each["id"] for each in verified if each["ok"]], [level["id"] for level in shipped_levels()])

    def test_every_breakable_level_is_won_by_its_stored_trace(self):
        for level in shipped_levels():
            challenge = level["challenges"][0]
            trace = ROOT / "tests" / "traces" / f"{level['id']}.json"
            with self.subTest(level["id"]):
                if challenge["type"] == "break" or trace.exists():
                    finding = self.json_of(1, "replay", level["id"], trace)["finding"]
                    self.assertIn(finding, challenge.get("goal", [finding]))
                elif challenge["type"] == "judge":
                    found = {each["kind"] for each in self.json_of(0, "check", level["id"])["findings"]}
                    self.assertEqual(found, set())

    def test_an_unsound_level_fails(self):
        level = self.write("a.json", {"code": "int n; thread A { n++; }", "challenges": [{"type": "break"}]})
        self.assertIn("no schedule reaches the goal", self.json_of(1, "verify", level)["levels"][0]["problems"][0])


class RealThreads(CommandTest):
    def test_every_trial_is_counted_and_explained(self):
        result = self.json_of(0, "native", self.write("a.ilv", "int n; thread T[2] { n++; }"), "--trials", 2000)
        self.assertEqual((result["trials"], sum(each["count"] for each in result["outcomes"])), (2000, 2000))
        self.assertEqual({each["explained_by"] for each in result["outcomes"]}, {"sc"})

    def test_a_deadlock_is_a_finding(self):
        result = self.json_of(1, "native", self.write("a.ilv", "semaphore s; thread A { wait(s); } thread B { }"), "--trials", 50)
        self.assertEqual(result["findings"], {"deadlock": 50})

    def test_what_cannot_be_real_is_refused_but_can_be_followed(self):
        self.assertIn("interrupt handler", self.refusal("native", "reentrancy"))
        self.assertTrue(self.json_of(1, "native", "reentrancy", "--schedule", ROOT / "tests/traces/reentrancy.json")["matches_model"])

    def test_locks_are_compared(self):
        program = self.write("a.ilv", "mutex m; thread T[2] { lock(m); unlock(m); }")
        locks = self.json_of(0, "native", program, "--compare-locks", "--seconds", 1)["locks"]
        self.assertEqual([each["lock"] for each in locks], ["tas", "backoff", "ticket", "mutex", "fifo"])


class Exporting(CommandTest):
    def test_users_text_stays_text(self):
        title = "<script>&amp; \"]]> | *x*"
        level = self.write("a.json", {"title": title,
                                      "code": "int n; thread T[2] { n = (n | 0) + (n < 1 && true); } final { assert(n == 2); }"})
        self.run_it(0, "export", level, "--svg", "a.svg", "--markdown", "a.md")
        picture = ElementTree.parse(self.folder / "a.svg").getroot()
        self.assertIn(title, "".join(picture.itertext()))
        text = (self.folder / "a.md").read_text(encoding="utf-8")
        self.assertNotRegex(text, r"(?<!\\)<script>")
        rows = [line.replace("\\|", "") for line in text.splitlines() if line.startswith("|")]
        self.assertEqual(len({row.count("|") for row in rows}), 1)

    def test_numbers_are_decimal_and_finite(self):
        self.assertEqual(self.json_of(0, "native", self.write("a.ilv", "thread A { }"), "--trials", "010")["trials"], 10)
        for flags in (["--seconds", "nan"], ["--seconds", "-NaN"], ["--seconds", "inf"], ["--seconds", ""], ["--trials", ""],
                      ["--trials", "00"], ["--trials", "1.5"], ["--compare-locks", "--hold", "nan"]):
            self.assertIn(flags[-2], self.refusal("native", "a.ilv", *flags))

    def test_the_name_of_a_stream_appends_as_the_shell_asked(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"):
            log = self.folder / self.write("log", "earlier\n")
            with open(log, "a", encoding="utf-8") as output:
                subprocess.run([BINARY, "export", "lost-update", "--markdown", name], cwd=self.folder, stdout=output, check=True)
            self.assertRegex(log.read_text(encoding="utf-8"), "^earlier\n### ")

    def test_a_comment_in_a_legacy_code_page_gets_a_note(self):
        done = self.run_it(0, "check", self.write("a.ilv", "// café\nthread A { }".encode("cp1252")), "--json", "--memory", "TSO")
        self.assertIn("a.ilv:1:7: note:", done.stderr)
        self.assertTrue(json.loads(done.stdout)["complete"])
