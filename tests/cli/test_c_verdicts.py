"""What a verdict on C says besides its findings, and what is refused in place of one."""

import json

from command import ROOT, CommandTest

VERDICTS = ROOT / "tests" / "verdicts"
HEADERS = "".join(f"#include <{name}.h>\n" for name in "assert pthread stdatomic stdio stdlib".split())


class Verdicts(CommandTest):
    def said(self, status, *arguments):
        done = self.run_it(status, "check", *arguments)
        return " ".join((done.stderr + done.stdout).split())

    def assumed(self, code, *options):
        report = self.json_of(0, "check", self.write("a.c", HEADERS + code), *options)
        return " ".join(each["message"] for each in report["assumptions"])

    def test_it_ends_with_what_it_assumed_for_just_the_programs_that_it_matters_to(self):
        self.assertEqual(self.assumed("atomic_int n; int main(void) { int x = atomic_load(&n); return rand() % 3 + x; }"), "")
        self.assertEqual(self.assumed("pthread_mutex_t m; int n; pthread_t t; "
                                      "void *f(void *p) { while (pthread_mutex_trylock(&m)); n++; return p; } "
                                      "int main(void) { int x; sscanf(\"1\", \"%d\", &x); pthread_create(&t, NULL, f, NULL); "
                                      "pthread_join(t, NULL); }"), "")
        for code, word in (("atomic_int n; int main(void) { return atomic_load_explicit(&n, memory_order_acquire); }", "seq_cst"),
                           ("atomic_int n; int main(void) { atomic_fetch_add_explicit(&n, 1, memory_order_relaxed); }", "seq_cst"),
                           ("atomic_int n; int main(void) { int old = 0; atomic_compare_exchange_weak(&n, &old, 1); }", "weak"),
                           ("int main(void) { free(malloc(1)); }", "malloc never fails"),
                           ("int main(void) { return rand() % 100; }", "4 values of rand"),
                           ("int n; int next(void) { return n++; } int main(void) { return next() - next(); }", "left to right"),
                           ("pthread_mutex_t m; int n; int main(void) { if (pthread_mutex_trylock(&m)) n++; }", "when it fails"),
                           ("pthread_mutex_t m; int main(void) { for (;;) if (!pthread_mutex_trylock(&m)) puts(\"\"); }", "each lap"),
                           ("pthread_t t; void *f(void *p) { return (void *)t; } "
                            "int main(void) { pthread_create(&t, NULL, f, NULL); pthread_join(t, NULL); }", "stores the id"),
                           ("int main(void) { return sizeof(pthread_mutex_t); }", "size of pthread_mutex_t"),
                           ("struct s { pthread_attr_t a; }; int main(void) { return sizeof(struct s); }", "size of struct s"),
                           ("int main(int argc, char **argv) { return argc; }", "no arguments")):
            with self.subTest(code):
                self.assertIn(word, self.assumed(code))
                self.assertRegex(self.said(0, "a.c"), r"no findings\. This assumes that .*\(line 6\)\.$")

    def test_a_loop_that_no_tried_value_of_rand_leaves_makes_the_search_incomplete(self):
        # It is too large for the first of the reduced searches.
        wide = self.write("a.c", HEADERS + "atomic_int n; void *f(void *p) { for (int i = 0; i < 40; i++) n += 2; return p; }\n"
                          "int main(void) { pthread_t t; pthread_create(&t, NULL, f, NULL); for (int i = 0; i < 40; i++) n ^= 1;\n"
                          "pthread_join(t, NULL); while (rand() % 100 != 42); assert(0); }")
        for file, line in ((VERDICTS / "rand_sample_traps_the_end_of_main.c", 8),
                           (VERDICTS / "rand_sample_traps.c", 10), (VERDICTS / "rand_sample_traps_beside_progress.c", 12), (wide, 8)):
            for options in ((), ("--plain",)):
                self.assertRegex(self.said(3, file, *options), rf"incomplete. Only 4 of the values of rand\(\) % \d+ on line {line} were")

    def test_attributes_are_used_only_between_init_and_destroy(self):
        uses = {"attr": ["setdetachstate(&a, 0)", "getdetachstate(&a, &n)", "setstacksize(&a, 1 << 20)", "getstacksize(&a, &size)",
                         "setscope(&a, 0)", "getscope(&a, &n)", "setschedpolicy(&a, 0)", "getschedpolicy(&a, &n)",
                         "setschedparam(&a, &priority)", "pthread_create(&t, &a, f, NULL)"],
                "mutexattr": ["settype(&a, 1)", "gettype(&a, &n)", "setpshared(&a, 0)", "pthread_mutex_init(&m, &a)"],
                "condattr": ["setclock(&a, 0)", "pthread_cond_init(&c, &a)"],
                "rwlockattr": ["pthread_rwlock_init(&l, &a)"], "barrierattr": ["pthread_barrier_init(&b, &a, 1)"]}
        names = "int n; size_t size; struct sched_param priority; pthread_t t; pthread_mutex_t m; pthread_cond_t c; " \
                "pthread_rwlock_t l; pthread_barrier_t b; void *f(void *p) { return p; }"
        for kind, calls in uses.items():
            own = f"pthread_{kind}_"
            for call in (each if each.startswith("pthread") else own + each for each in [*calls, "destroy(&a)"]):
                for before, status, words in (("", 1, "a, which is declared on line 6"), (f"{own}init(&a);", 0, "no findings"),
                                              (f"{own}init(&a); {own}destroy(&a);", 1, "have been destroyed")):
                    with self.subTest(before + call):
                        code = f"{HEADERS}{names} int main(void) {{ {own}t a; {before} int code = {call}; assert(code == 0); }}"
                        self.assertIn(words, self.said(status, self.write("a.c", code)))

    def test_a_block_must_have_room_for_glibcs_type(self):
        for name, size in (("pthread_attr_t", 56), ("pthread_rwlockattr_t", 8), ("pthread_cond_t", 48), ("pthread_mutex_t", 40),
                           ("pthread_barrier_t", 32), ("sem_t", 32)):
            code = f"#include <semaphore.h>\nint main(void) {{{{ {name} *p = {{}}; }}}}"
            self.assertIn(f"too few for a {name}, which takes {size} in glibc",
                          self.said(1, self.write("a.c", HEADERS + code.format(f"({name} *)calloc(1, {size - 1})"))))
            for enough in (size, "2 * sizeof *p"):
                self.assertEqual(self.assumed(code.format(f"malloc({enough})")), "malloc never fails")
        self.assertIn("size of pthread_mutex_t", self.assumed("enum { N = sizeof(pthread_mutex_t) }; "
                                                              "int main(void) { pthread_mutex_t *m = malloc(N); }"))

    def test_what_c23_has_and_we_lack_is_refused_by_its_name(self):
        for code, name in (("auto x = 1.5;", "'auto' in place of a type"), ("unsigned _BitInt(3) x;", "'_BitInt'"),
                           ("typeof_unqual(1) x;", "'typeof_unqual'"), ("enum e : char { A };", "an enum with a type of its own"),
                           ("[[gnu::cleanup(f)]] int x;", "a compiler's own attribute in '[[ ]]'")):
            self.assertIn(f"{name} is not supported", self.refusal("check", self.write("a.c", f"int main(void) {{ {code} }}")))

    def test_a_choice_of_the_library_is_not_told_as_a_number_that_it_returns(self):
        text = self.said(1, VERDICTS / "deadline_without_carry.c")
        self.assertIn("choose where the clock stands", text)
        self.assertNotRegex(text, "drew|random|a loop")

    def test_a_semaphore_of_c_is_never_below_zero(self):
        text = self.said(1, VERDICTS / "semaphore_deadlock_main_sleeps.c")
        self.assertIn("sleeps", text)
        self.assertNotIn("-1", text)

    def test_no_order_is_said_to_help_in_which_another_thread_meets_the_same_destroyed_lock(self):
        code = """pthread_rwlock_t lock;
            void *writer(void *p) { pthread_rwlock_wrlock(&lock); return p; }
            void *reader(void *p) { pthread_rwlock_rdlock(&lock); return p; }
            int main(void) {
                pthread_t a, b;
                pthread_create(&a, NULL, writer, NULL);
                pthread_create(&b, NULL, reader, NULL);
                pthread_rwlock_destroy(&lock);
                pthread_exit(NULL);
            }"""
        trace = self.write("trace.json", {"kind": "error", "schedule": ["main"] * 9 + ["writer"], "cycle": []})
        done = self.run_it(1, "replay", self.write("a.c", HEADERS + code), trace)
        self.assertIn("had been destroyed", done.stdout)
        self.assertNotIn("Had reader got to lock", done.stdout)

    def test_real_threads_count_only_those_that_were_created(self):
        code = "void *f(void *p) { for (;;) puts(\"\"); } int main(void) { pthread_t t[2]; " \
               "for (int i = 0; i < 2; i++) pthread_create(&t[i], NULL, f, NULL); " \
               "pthread_join(t[0], NULL); pthread_create(t, NULL, f, NULL); }"
        seen = self.json_of(0, "native", self.write("a.c", HEADERS + code), "--seconds", 0.2)
        self.assertLessEqual({each["name"] for each in seen["threads"]}, {"main", "f[0]", "f[1]"})
        self.assertEqual(seen["threads"][0]["name"], "main")

    def test_a_failure_that_needs_a_spurious_wakeup_says_so_and_comes_last(self):
        file = VERDICTS / "if_around_cond_wait.c"
        self.assertIn("This needs a spurious wake-up", self.said(1, file))
        self.assertIn("assumes that no wait ends by a spurious wake-up", self.said(0, file, "--no-spurious-wakeups"))
        racy = self.write("a.c", file.read_text().replace("return NULL;", "ready = 1; return NULL;"))
        self.assertEqual([(each["kind"], "needs_spurious_wakeup" in each) for each in self.json_of(1, "check", racy)["findings"]],
                         [("data_race", False), ("assertion", True)])

    def test_a_failure_that_needs_none_is_shown_without_one(self):
        finding, = self.json_of(1, "check", ROOT / "tests" / "c" / "wait_under_if.c")["findings"]
        self.assertNotIn("spurious", json.dumps(finding))

    def test_an_unwritten_value_is_traced_to_where_it_came_from(self):
        for name, words in (("local_never_initialised", "sum, which is declared on line 9"),
                            ("unwritten_member_after_copy", "pair, which is declared on line 8"),
                            ("unwritten_next_pointer", "node, which is allocated on line 7"),
                            ("result_never_returned", "the result of work, on line 5")):
            self.assertIn(words, self.said(1, VERDICTS / f"{name}.c"))

    def test_an_explanation_names_the_joined_thread_and_quotes_a_whole_update(self):
        joins = "pthread_mutex_t m; void *work(void *p) { pthread_mutex_lock(&m); return p; } " \
                "int main(void) { pthread_t t; pthread_mutex_lock(&m); pthread_create(&t, NULL, work, NULL); pthread_join(t, NULL); }"
        self.assertRegex(self.said(1, self.write("a.c", HEADERS + joins)), r"main waits for work\S* to end")
        counts = "atomic_int top; int a[1]; int main(void) { top++; return a[top]; }"
        self.assertIn("had run top++", self.said(1, self.write("a.c", HEADERS + counts)))

    def test_nothing_says_that_threads_finish_which_main_does_not_wait_for(self):
        text = self.said(0, VERDICTS / "main_returns_early.c")
        self.assertIn("main can return while helper has not finished", text)
        self.assertNotIn("all threads", text)

    def test_a_function_whose_body_is_elsewhere_is_refused(self):
        for use in ("pthread_t t; pthread_create(&t, NULL, work, NULL);", "void *(*call)(void *) = work; call(NULL);",
                    "void *(*start)(void *) = work; pthread_t t; pthread_create(&t, NULL, start, NULL);"):
            file = self.write("a.c", f"{HEADERS}void *work(void *);\nint main(void) {{ {use} }}")
            self.assertRegex(self.refusal("check", file), r"^a.c:7:\d+: error: 'work' is declared, but has no body")

    def test_a_limit_that_main_reaches_alone_hides_nothing_that_comes_before_it(self):
        report = self.json_of(1, "check", "--safety", "--max-states", 5000, VERDICTS / "thread_limit_hides_bug.c")
        self.assertEqual([each["kind"] for each in report["findings"]], ["assertion"])

    def test_a_trace_from_before_the_library_checked_its_arguments_still_replays(self):
        folder = ROOT / "tests" / "formats" / "1" / "c"
        traces = sorted(folder.glob("*.json"))
        self.assertGreater(len(traces), 1)
        for trace in traces:
            self.assertEqual(self.json_of(1, "replay", trace.with_suffix(".c"), trace)["finding"], json.loads(trace.read_text())["kind"])


class FileKinds(CommandTest):
    RACY = (ROOT / "tests" / "c" / "lost_update.c").read_text()

    def test_c_is_known_by_its_content(self):
        for name in ("hw.c.txt", "hw.txt", "hw", "hw.cpp", "HW.C"):
            self.assertIn("data_race", [each["kind"] for each in self.json_of(1, "check", self.write(name, self.RACY))["findings"]], name)

    def test_so_is_the_level_language(self):
        code = "#include <stdio.h>\nint n; void main() { n = 0; } thread T[2] { n++; } final { assert(n == 2); }"
        for name in ("slide.c.txt", "slide.txt"):
            self.assertEqual([each["kind"] for each in self.json_of(1, "check", self.write(name, code))["findings"]], ["assertion"])

    def test_other_languages_are_refused_in_one_sentence(self):
        cpp = "#include <iostream>\nusing namespace std;\nint main() { cout << 1 << endl; }\n"
        bare = "#include <stdio.h>\nint main() { int *p = new int; }\n"
        java = "public class Main { public static void main(String[] args) { System.out.println(1); } }\n"
        for name, code, language in (("hw.cpp", cpp, "C++"), ("hw.c", cpp, "C++"), ("hw.txt", cpp, "C++"), ("hw.cc", bare, "C++"),
                                     ("Main.java", java, "Java"), ("hw.c", java, "Java")):
            error = self.refusal("check", self.write(name, code))
            self.assertIn(f"error: this is a {language} program", error.splitlines()[0])
            self.assertNotIn("add ';'", error)


class Includes(CommandTest):
    def test_a_repair_includes_just_what_the_student_copy_has(self):
        racy = '#include "shop.h"\n' + FileKinds.RACY
        right = racy.replace("static int apples", "static _Atomic int apples")
        for name, text in (("lv.c", racy), ("lv.solution.c", right), ("shop.h", ""), ("notes.h", "")):
            self.write(f"pack/{name}", text)
        level = {"id": "lv", "code_file": "lv.c", "challenges": [{"type": "repair", "solution_file": "lv.solution.c"}]}
        self.write("pack/lv.json", level)
        for header in ("lv.solution.c", "./lv.solution.c", "notes.h", "lv.json"):
            error = self.refusal("judge", "pack/lv.json", self.write("answer.c", f'#include "{header}"\n'))
            self.assertRegex(error, r"^answer.c:1:\d+: error: ")
        self.assertEqual(self.json_of(1, "judge", "pack/lv.json", self.write("answer.c", racy))["verdict"], "still_fails")

        self.write("pack/pack.json", {"id": "p", "title": "P", "chapters": [{"title": "C", "levels": ["lv.json"]}]})
        for repair, passed in ((right, 1), ('#include "lv.solution.c"\n', 0)):
            hand_in = self.write("a.json", {"format": 1, "name": "A", "pack": "p", "levels": {"lv": {"repair": {"repair": repair}}}})
            self.assertEqual(self.json_of((0, 1), "grade", "pack", hand_in)["hand_ins"][0]["passed"], passed)
