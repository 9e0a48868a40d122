"""What users bring with a C file: flags, headers, levels and packs, and mistakes."""

import json
import os

from command import CommandTest

LETTERS = """#include <pthread.h>
#include <stdio.h>
void *say(void *letter) { putchar(*(char *)letter); return NULL; }
int main(void) { pthread_t t; pthread_create(&t, NULL, say, "a"); say("b"); return pthread_join(t, NULL); }
"""


class Flags(CommandTest):
    def printed(self, *arguments):
        output, = json.loads(self.run_it(0, "check", "--outputs", "--json", *arguments).stdout)["outputs"]
        return output

    def test_defines_headers_arguments_and_input(self):
        self.write("common/base.h", '#pragma once\n#include "digit.h"\n')
        self.write("common/digit.h", "enum { DIGIT = 7 };\n")
        self.write("work/near.h", "#ifndef N\n#define N 1\n#endif\n")
        file = self.write("work/a.c", """#include <stdio.h>\n#include <base.h>\n#include <base.h>\n#include "near.h"
            int main(int argc, char **argv) { int n; scanf("%d", &n); printf("%d %d %d %s %d", DIGIT, N, argc, argv[argc - 1], n); }""")
        self.assertEqual(self.printed(file, "-I", "common", "-D", "N=4", "--input", "12", "--", "x", "--json"), "7 4 3 --json 12")
        self.assertEqual(self.printed(file, "-Icommon", "--input", "-3", "--", ""), "7 1 2  -3")
        self.assertIn("--input", self.refusal("check", file, "-Icommon"))
        self.assertRegex(self.refusal("check", file), r"^work/a.c:2:\d+: error: .*base.h")

    def test_races_are_looked_for_unless_told_not_to(self):
        file = self.write("a.c", LETTERS.replace("putchar(*(char *)letter);", "static int n; n++;"))
        self.assertEqual([each["kind"] for each in self.json_of(1, "check", file)["findings"]], ["data_race"])
        self.assertEqual(self.json_of(0, "check", file, "--no-races")["findings"], [])


class Mistakes(CommandTest):
    def test_an_error_names_its_file_and_its_macro(self):
        self.write("mine.h", "\n#define TWICE(x) ((x) + (y))\nint broken(void) { return z; }\n")
        error = self.refusal("check", self.write("a.c", '#include "mine.h"\nint main() {}'))
        self.assertRegex(error, r"(?s)^mine.h:3:27: error: .*'z'.*\^")
        self.write("mine.h", "\n#define TWICE(x) ((x) + (y))\n")
        error = self.refusal("check", self.write("a.c", '#include "mine.h"\nint main() { return TWICE(1); }'))
        self.assertRegex(error, r"(?s)^a.c:2:21: error: .*'y'.*TWICE, from line 2 of mine.h.*\^")

    def test_what_is_unsupported_is_named(self):
        for code, cause in [("struct s { int a : 3; }; int main() {}", "bit-fields are not supported"),
                            ("int main() { long double x; }", "'long double' is not supported"),
                            ("#include <iostream>\nint main() {}", r"this is a C\+\+ program"),
                            ("int f(); int main() { int a[2] = {[0 ... 1] = f()}; }", "range of elements .* not supported"),
                            ("char a[999][999] = {[0 ... 998][0 ... 998] = 1}; int main() {}", "range of this many"),
                            ("int main() { struct { int n, a[]; } s = {1, {2}}; }", "flexible array member"),
                            ("#include <windows.h>\nint main() {}", "Windows API is not supported")]:
            with self.subTest(code):
                self.assertRegex(self.refusal("check", self.write("a.c", code)), cause)

    def test_a_call_is_refused_only_if_a_run_reaches_it(self):
        for call, cause in [('fopen("a", "r")', "files"), ("fork()", "processes"), ("signal(2, 0)", "signals"),
                            ("socket(1, 1, 0)", "sockets"), ("pthread_cancel(0)", "cancelling")]:
            with self.subTest(call):
                file = self.write("a.c", f"int main(int argc, char **argv) {{ if (argc > 1) {call}; }}")
                self.assertTrue(self.json_of(0, "check", file)["complete"])
                self.assertRegex(self.refusal("check", file, "--", "go"), f"{cause} .*not supported")

    def test_each_misuse_of_memory_is_told_apart(self):
        for code, words in [("int *p = 0; *p = 1;", "null"), ("int *p = malloc(4); free(p); *p = 1;", "freed"),
                            ("int *p = malloc(4); free(p); free(p);", "freed"), ("int a[3], *p = a; p[3] = 1;", "end"),
                            ("int *p; { int x; p = &x; } *p = 1;", "scope"), ('char *s = "abc"; s[0] = 0;', "constant"),
                            ("int x; free(&x);", "malloc"), ('char b[4]; sprintf(b, "%d", 123456);', "end"),
                            ("int (*f)(void) = 0; f();", "function"), ("*(int *)123456 = 1;", "point")]:
            with self.subTest(code):
                text = self.run_it(1, "check", self.write("a.c", f"#include <stdlib.h>\nint main() {{ {code} }}")).stdout
                self.assertRegex(text, f"(?s)\\(error\\).*{words}")


class Limits(CommandTest):
    def test_while_reading(self):
        self.write("self.h", '#include "self.h"\n')
        doubling = "#define M0(x) x x\n" + "".join(f"#define M{i + 1}(x) M{i}(M{i}(x))\n" for i in range(30))
        for code, cause in [('#include "self.h"', "32"), (doubling + "M30(;)", "500,?000"), ("char a[1 << 30]; int main() {}", "16 MiB"),
                            ("int " + "(" * 50_000 + "x" + ")" * 50_000 + ";", "nest"), ("int a[] = " + "{" * 50_000, "nest")]:
            with self.subTest(code[:40]):
                self.assertRegex(self.refusal("check", self.write("a.c", code)), cause)

    def test_while_running(self):
        for code, cause in [("int f(int n) { return f(n + 1); } int main() { f(0); }", "10,000"),
                            ("int main() { for (;;) malloc(1 << 20); }", "32 MiB"), ("int main() { malloc(1L << 40); }", "MiB"),
                            ('int main() { for (int i = 0; i < 400; i++) printf("%1000d", i); }', "256 KiB"),
                            ("void *f(void *p) { return p; } int main() { pthread_t t; for (int i = 0; i < 40; i++) "
                             "pthread_create(&t, 0, f, 0); }", "32")]:
            with self.subTest(code):
                report = self.json_of(3, "check", "--outputs", self.write("a.c", code), capped=True)
                self.assertRegex(report["message"], cause)

    def test_a_long_way_to_a_failure_is_cut_short_in_print(self):
        file = self.write("a.c", "#include <assert.h>\nint a[5000]; int main() { for (int i = 0; i < 5000; i++) a[i] = i; assert(!a[9]); }")
        text = self.run_it(1, "check", file, capped=True).stdout
        self.assertLess(len(text.splitlines()), 80)
        self.assertRegex(text, r"(?s)more steps of main.*assert")
        for flag in ("--markdown", "--svg"):
            text = self.run_it(0, "export", file, flag, "-", capped=True).stdout
            self.assertLess(len(text.splitlines()), 150)
            self.assertRegex(text, r"(?s)19,975 more steps of main.*20005.*Assertion failed")


class Levels(CommandTest):
    def pack(self, **keys):
        self.write("pack/code/letters.c", '#include "common.h"\n')
        self.write("pack/code/common.h", LETTERS)
        self.write("pack/letters.json", {"code_file": "code/letters.c", "challenges": [{"type": "collect", "outputs": True}], **keys})
        self.write("pack/pack.json", {"id": "week", "levels": ["letters.json"]})

    def test_outputs_are_collected_and_graded_from_the_students_copy(self):
        self.pack()
        self.run_it(0, "verify", "pack")
        self.run_it(0, "student-copy", "pack", "copy")
        self.assertEqual(self.json_of(0, "check", "copy/letters.json", "--outputs")["outputs"], ["ab", "ba"])
        self.run_it(0, "verify", "copy")
        both = [{"schedule": self.played_favouring(*order)} for order in (("say", "main"), ("main", "say"))]
        for traces, passed in ((both, 1), (both[:1], 0)):
            hand_in = {"format": 1, "name": "A student", "pack": "week", "levels": {"letters": {"collect": {"traces": traces}}}}
            row, = self.json_of((0, 1), "grade", "pack", self.write("a.json", hand_in))["hand_ins"]
            self.assertEqual(row["passed"], passed, row)

    def played_favouring(self, *threads):
        schedule = []

        def can_step(thread):
            return self.run_it((0, 2), "replay", "copy/letters.json", self.write("t.json", [*schedule, thread])).returncode == 0

        while thread := next(filter(can_step, threads), None):
            schedule.append(thread)
        return schedule

    def test_a_level_says_that_its_code_is_c(self):
        code = 'int main(int thread, char **final) { printf("%s %d", final[1], N); }'
        level = self.write("a.json", {"language": "c", "code": code, "defines": ["N=2"], "arguments": ["go"]})
        self.assertEqual(self.json_of(0, "check", level, "--outputs")["outputs"], ["go 2"])

    def test_a_pack_includes_nothing_outside_it(self):
        self.write("secret.h", "#error the secret\n")
        self.pack()
        os.symlink(self.folder / "secret.h", self.folder / "pack/code/link.h")
        for name in ("../../secret.h", self.folder / "secret.h", "link.h"):
            self.write("pack/code/letters.c", f'#include "{name}"\n')
            problem, = self.json_of(1, "verify", "pack")["levels"][0]["problems"]
            self.assertIn("outside", problem)
            self.assertNotIn("the secret", problem)
        self.pack(code_file="../secret.h")
        self.assertIn("outside", self.json_of(1, "verify", "pack")["levels"][0]["problems"][0])
