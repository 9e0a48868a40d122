"""C programs on real threads: they do only what the model allows, and can never harm the game."""

import json

from case_header import read_case
from command import ROOT, CommandTest

STORED = sorted([*ROOT.glob("tests/c/*.c"), *ROOT.glob("tests/verdicts/*.c"), *ROOT.glob("tests/slides/*.ilv")])
HEADERS = "".join(f"#include <{name}.h>\n" for name in "assert errno pthread semaphore stdatomic stdio stdlib string time unistd".split())


def two_threads(declarations, first, second, before="", after=""):
    return f"""{declarations}
        void *first(void *arg) {{ {first} return NULL; }}
        void *second(void *arg) {{ {second} return NULL; }}
        int main(void) {{
            pthread_t a, b;
            {before}
            pthread_create(&a, NULL, first, NULL);
            pthread_create(&b, NULL, second, NULL);
            pthread_join(a, NULL);
            pthread_join(b, NULL);
            {after}
        }}"""


def in_main(code, declarations=""):
    return f"{declarations}\nint main(void) {{ {code} }}"


class NativeTest(CommandTest):
    def follow_findings(self, file, *options):
        report = json.loads(self.run_it((0, 1, 3), "check", "--json", "--quick", file, *options).stdout)
        options = [each for each in options if each != "--safety"]
        for finding in report["findings"]:
            trace = self.write("trace.json", finding)
            followed = json.loads(self.run_it(1, "native", "--json", file, "--schedule", trace, *options).stdout)
            self.assertTrue(followed["matches_model"], (finding["kind"], followed))
            self.assertEqual(followed["finding"], finding["kind"])
        return report


class StoredPrograms(NativeTest):
    def test_what_is_seen_is_allowed_and_what_is_proved_can_be_followed(self):
        for file in STORED:
            case = read_case(file.read_text(encoding="utf-8"))
            options = case["options"] + (["--outputs"] if case["outputs"] else [])
            with self.subTest(file.name):
                report = self.follow_findings(file, *options)
                if case["incomplete"]:
                    continue
                done = self.run_it((0, 1, 2, 3), "native", file, "--json", "--trials", 200, "--seconds", 0.05, *options)
                if done.returncode == 2:
                    self.assertIn("cannot run freely", done.stderr)
                    continue
                seen = json.loads(done.stdout)
                explanations = [*seen["findings_explained_by"].values(), *(each["explained_by"] for each in seen["outcomes"])]
                if seen["model_complete"] and not report.get("samples_rand"):
                    self.assertNotIn(None, explanations, seen)

    def test_real_threads_are_as_strict_as_the_model(self):
        for name, kind in (("local_never_initialised", "error"), ("unwritten_member_after_copy", "error"),
                           ("unwritten_may_be_copied", None),
                           ("semaphore_never_initialised", "error"), ("joined_after_slot_is_reused", "error"),
                           ("new_thread_inherits_lock", "deadlock"), ("recursive_mutex_cond_wait", "deadlock"),
                           ("main_sleeps_for_ever", "deadlock"), ("misuse_gets_its_code", None),
                           ("timed_lock_by_its_holder", None), ("omp_thread_zero_is_the_caller", None)):
            seen = self.json_of((0, 1), "native", ROOT / f"tests/verdicts/{name}.c", "--trials", 10, "--seconds", 120)
            self.assertEqual((seen["findings"], seen["unfinished"]), ({kind: 10} if kind else {}, 0), name)

    def test_one_long_trial_ends(self):
        seen = self.json_of((0, 1), "native", ROOT / "tests/c/ten_million_rounds.c", "-D", "ROUNDS=200000", "--trials", 1)
        self.assertEqual((seen["trials"], seen["unfinished"]), (1, 0))


class OwnPrograms(NativeTest):
    def native(self, code, *flags, trials=20):
        file = self.write("program.c", HEADERS + code)
        seen = self.json_of((0, 1, 3), "native", file, "--trials", trials, "--seconds", 120, *flags)
        self.assertEqual(seen["trials"], trials)
        return seen

    def expect_always(self, finding, code):
        """With no finding, every trial must finish."""
        seen = self.native(code)
        self.assertEqual((seen["findings"], seen["unfinished"]), ({finding: 20} if finding else {}, 0))
        self.follow_findings("program.c")

    def test_bad_pointers_and_objects_are_errors(self):
        for code in [
            "*(int *)0 = 1;",
            "*(int *)0x5a7fffff12345678 = 1;",
            "long far = 1L << 45; char *p = malloc(1); *(char *)((long)p + far) = 1;",
            "int *p = malloc(8); p[2] = 1;",
            "int *p = malloc(8); p[-1] = 1;",
            "char *p = malloc(8); *(int *)(p + 1) = 1;",
            'char *p = "text"; *p = 1;',
            "int *p = malloc(4); free(p); free(malloc(4)); *p = 1;",
            "int *p = malloc(4); free(p); free(p);",
            "int x; free(&x);",
            'char *p = malloc(2); p[0] = p[1] = 65; printf("%s", p);',
            "pthread_join(77, NULL);",
            "pthread_mutex_t m; pthread_mutex_init(&m, NULL); pthread_mutex_destroy(&m); pthread_mutex_lock(&m);",
            "pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER; pthread_mutex_lock(&m); pthread_mutex_destroy(&m);",
            "pthread_mutex_t *m = calloc(1, sizeof *m); pthread_mutex_lock(m); memset(m, 0, sizeof *m); pthread_mutex_unlock(m);",
            "pthread_barrier_t *b = calloc(1, sizeof *b); pthread_barrier_wait(b);",
        ]:
            with self.subTest(code):
                self.expect_always("error", in_main(code))

    def test_objects_give_posix_codes(self):
        self.expect_always(None, in_main("""
            pthread_mutexattr_t kind; pthread_mutex_t m; pthread_cond_t c = PTHREAD_COND_INITIALIZER;
            pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER; sem_t s; struct timespec soon = {0, 0}; int count;
            pthread_mutexattr_init(&kind); pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_ERRORCHECK);
            pthread_mutex_init(&m, &kind);
            assert(pthread_mutex_unlock(&m) == EPERM && pthread_mutex_lock(&m) == 0 && pthread_mutex_lock(&m) == EDEADLK);
            assert(pthread_mutex_unlock(&m) == 0 && pthread_mutex_destroy(&m) == 0);
            pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE); pthread_mutex_init(&m, &kind);
            pthread_mutex_lock(&m); pthread_mutex_lock(&m);
            assert(pthread_cond_timedwait(&c, &m, &soon) == ETIMEDOUT);
            assert(!pthread_mutex_unlock(&m) && !pthread_mutex_unlock(&m) && pthread_mutex_unlock(&m) == EPERM);
            assert(!pthread_rwlock_tryrdlock(&l) && pthread_rwlock_trywrlock(&l) == EBUSY && !pthread_rwlock_unlock(&l));
            assert(!pthread_rwlock_trywrlock(&l) && pthread_rwlock_tryrdlock(&l) == EBUSY && !pthread_rwlock_unlock(&l));
            sem_init(&s, 0, 2); sem_wait(&s); sem_getvalue(&s, &count); assert(count == 1);
            sem_wait(&s); assert(sem_trywait(&s) == -1 && errno == EAGAIN);"""))

    def test_an_object_may_go_as_soon_as_it_has_woken_its_waiters(self):
        meet = "if (pthread_barrier_wait(gate) == PTHREAD_BARRIER_SERIAL_THREAD) { pthread_barrier_destroy(gate); free(gate); last++; }"
        code = two_threads("pthread_barrier_t *gate; sem_t *done; int last;", meet + "sem_post(done);",
                           meet + "sem_wait(done); free(done);",
                           "gate = malloc(sizeof *gate); pthread_barrier_init(gate, NULL, 2);"
                           "done = malloc(sizeof *done); sem_init(done, 0, 0);",
                           "assert(last == 1);")
        self.assertEqual(self.native(code, trials=500)["findings"], {})

    def test_atomics_of_every_size_lose_nothing_and_wrap(self):
        add = "for (int i = 0; i < 2; i++) { s.c += 100; s.h -= 10000; s.i++; s.l ^= 1L << (40 + i); s.d += 0.5; }"
        self.expect_always(None, two_threads(
            "struct { _Atomic char c; _Atomic short h; _Atomic int i; _Atomic long l; _Atomic double d; } s = {.i = 2147483647};", add, add,
            after="assert(s.c == (char)400 && s.h == (short)-40000 && s.i == -2147483645 && s.l == 0 && s.d == 2);"))

    def test_freeing_under_another_thread_is_at_worst_an_error(self):
        declarations = "struct box { pthread_mutex_t lock; int n; } *box;"
        use = "for (int i = 0; i < 3; i++) { pthread_mutex_lock(&box->lock); box->n++; pthread_mutex_unlock(&box->lock); }"
        for attack in ["free(box); box = calloc(1, sizeof *box);", "pthread_mutex_destroy(&box->lock);",
                       "pthread_mutex_init(&box->lock, NULL);"]:
            with self.subTest(attack):
                seen = self.native(two_threads(declarations, use, attack, "box = calloc(1, sizeof *box);"), trials=500)
                self.assertLessEqual(set(seen["findings"]), {"error"})
                self.assertEqual(seen["unfinished"], 0)
                self.follow_findings("program.c")

    def test_deadlocks_through_joins_are_seen(self):
        lock = "pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;"
        self.expect_always("deadlock", in_main("pthread_join(pthread_self(), NULL);"))
        self.expect_always("deadlock", two_threads(lock, "pthread_mutex_lock(&m);", "for (;;) rand();", "pthread_mutex_lock(&m);"))

    def test_limits_leave_a_trial_unfinished(self):
        sleeper = "sem_t never; void *rest(void *arg) { sem_wait(&never); return NULL; }"
        for code, *flags in [
            [in_main("return down(0);", "int down(int n) { return down(n + 1) + 1; }")],
            [in_main("for (;;) assert(malloc(4 << 20));")],
            [in_main("pthread_t t; sem_init(&never, 0, 0); for (int i = 0; i < 100; i++) pthread_create(&t, NULL, rest, NULL);", sleeper)],
            [in_main('for (;;) printf("%60000d", 1);'), "--outputs"],
        ]:
            with self.subTest(code):
                seen = self.native(code, *flags, trials=2)
                self.assertEqual((seen["past_limit"], seen["findings"]), (2, {}))

    def test_memory_and_slots_are_used_again(self):
        echo = "_Thread_local int fresh = 1; void *echo(void *arg) { assert(fresh--); return arg; }"
        self.expect_always(None, in_main("""for (long i = 0; i < 100; i++) { pthread_t t; void *back;
            pthread_create(&t, NULL, echo, (void *)i); pthread_join(t, &back); assert(back == (void *)i); }""", echo))
        seen = self.native(in_main("""for (int i = 0; i < 40000; i++) {
            pthread_mutex_t *m = malloc(10000); pthread_mutex_init(m, NULL);
            pthread_mutex_lock(m); pthread_mutex_unlock(m); free(m); }"""), trials=1)
        self.assertEqual((seen["unfinished"], seen["findings"]), (0, {}))

    def test_exit_ends_the_others_and_pthread_exit_does_not(self):
        seen = self.native(two_threads("sem_t never;", "sem_wait(&never);", 'puts("bye"); exit(259);', "sem_init(&never, 0, 0);"),
                           "--outputs")
        self.assertEqual([(each["output"], each["exit_code"], each["count"]) for each in seen["outcomes"]], [("bye\n", 3, 20)])
        seen = self.native(in_main("pthread_t t; pthread_create(&t, NULL, late, NULL); pthread_exit(NULL);",
                                   'void *late(void *arg) { sleep(100); puts("late"); return NULL; }'), "--outputs")
        self.assertEqual([(each["output"], each["count"]) for each in seen["outcomes"]], [("late\n", 20)])

    def test_rand_takes_any_value_and_the_model_claims_nothing_of_those(self):
        file = self.write("dice.c", HEADERS + in_main("n = rand() % 1000; assert(n != 999);", "int n;"))
        self.follow_findings(file)
        text = self.run_it((0, 1), "native", file, "--trials", 100).stdout
        self.assertIn("only a few values of rand()", text)
        self.assertNotIn("none of the three", text)

    def test_locks_can_be_compared(self):
        locks = self.json_of(0, "native", ROOT / "tests/c/locked_counter.c", "--compare-locks", "--seconds", 0.25)["locks"]
        self.assertEqual(len(locks), 5)
