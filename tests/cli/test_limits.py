"""Past a limit comes a refusal, within a cap on time and memory."""

import os
import signal
import subprocess

from command import BINARY, CommandTest


def doubling_calls(depth):
    functions = "int x; void f0() { x++; }" + "".join(f"void f{i + 1}() {{ f{i}(); f{i}(); }}" for i in range(depth))
    return functions + f"thread A {{ f{depth}(); }}"


class Limits(CommandTest):
    def test_programs(self):
        macros = "#define M0 1\n" + "".join(f"#define M{i + 1} M{i}+M{i}\n" for i in range(60))
        chain = "".join(f"void f{i}() {{ f{i + 1}(); }}" for i in range(20_000))
        for name, code, cause in [
            ("size", " " * 2_000_000 + "thread A {}", "MiB"),
            ("blocks", "thread A " + "{" * 100_000 + "}" * 100_000, "nest"),
            ("parentheses", "int x; thread A { x = " + "(" * 100_000 + "1" + ")" * 100_000 + "; }", "nest"),
            ("prefixes", "int x; thread A { x = " + "!" * 100_000 + "1; }", "nest"),
            ("a long sum", "int x; thread A { x = " + "x+" * 100_000 + "1; }", "nest"),
            ("else if", "int x; thread A { " + "if (x) x++; else " * 40_000 + "; }", "nest"),
            ("a chain of calls", chain + "void f20000() {} thread A { f0(); }", "nest"),
            ("threads", "thread A[2000000000] {}", "32"),
            ("an array", "int a[2000000000]; thread A {}", "16 MiB"),
            ("arrays", "".join(f"int a{i}[4096];" for i in range(20_000)) + "thread A {}", "memory"),
            ("local arrays", "thread A {" + "".join(f"int a{i}[4096];" for i in range(20_000)) + "}", "8,?192"),
            ("expanded calls", doubling_calls(60), "200,?000"),
            ("expanded empty calls", doubling_calls(60).replace("x++;", ""), "200,?000"),
            ("macros", macros + "int x = M60; thread A {}", "500,?000"),
        ]:
            with self.subTest(name):
                self.assertRegex(self.refusal("check", self.write("a.ilv", code)), f"(?s)^a.ilv.*(error|help): [^\n]*{cause}")

    def test_files(self):
        for name, text, cause in [("size", " " * 9_000_000, "8 MiB"), ("nesting", '{"code":' + "[" * 1_000_000, "64"),
                                  ("values", '{"code":[' + "0," * 2_000_000 + "0]}", "1,?000,?000")]:
            with self.subTest(name):
                self.assertRegex(self.refusal("check", self.write("a.json", text)).splitlines()[0], f"^a.json.*{cause}")
        self.assertIn("8 MiB", self.refusal("check", "/dev/zero"))

    def test_work_inside_one_step(self):
        for code in ("int x; thread A { atomic { while (true) x++; } }", "int x; thread A {} final { while (true) x++; }"):
            report = self.json_of(3, "check", self.write("a.ilv", code), capped=True)
            self.assertRegex(report["message"], "1,?000,?000")

    def test_a_finding_is_printed_while_the_search_goes_on(self):
        program = self.write("a.ilv", "int n; thread T[6] { for (int i = 0; i < 40; i++) n++; } final { assert(n == 240); }")
        with subprocess.Popen([BINARY, "check", program], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              text=True) as search:
            self.assertIn("(assertion)", search.stdout.readline())
            search.send_signal(signal.SIGINT)
            self.assertIn("it was stopped", search.stdout.read())
        report = self.json_of(1, "check", program, "--first", capped=True)
        self.assertEqual((report["limit"], len(report["findings"])), ("first", 1))

    def test_a_pack_reads_nothing_outside_its_folder(self):
        self.write("outside.json", {"id": "secret", "code": "thread A {}"})
        self.write("pack/good.json", {"code": "thread A {}"})
        os.symlink(self.folder / "outside.json", self.folder / "pack/link.json")
        os.mkfifo(self.folder / "pack/pipe.json")
        for way_out in ("../outside.json", "..\\outside.json", str(self.folder / "outside.json")):
            self.write("pack/pack.json", {"levels": [way_out]})
            self.assertIn("outside its folder", self.refusal("verify", "pack"))
        self.write("pack/pack.json", {"levels": ["link.json", "pipe.json", "good.json"]})
        levels = self.json_of(1, "verify", "pack", capped=True)["levels"]
        self.assertEqual([(each["id"], each["ok"]) for each in levels], [("link.json", False), ("pipe.json", False), ("good", True)])
