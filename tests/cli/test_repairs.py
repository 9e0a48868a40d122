"""Judging one repair, and testing a level, as an author would."""

from command import LOST_UPDATE, ROOT, CommandTest

LOCKED = "mutex m; " + LOST_UPDATE.replace("n++;", "lock(m); n++; unlock(m);")


class Judge(CommandTest):
    def test_a_pass_and_a_refusal(self):
        self.assertIn("Passed.", self.run_it(0, "judge", "wrong-lock", ROOT / "tests/repairs/wrong-lock.good-1.ilv").stdout)
        verdict = self.json_of(1, "judge", "two-locks", ROOT / "tests/repairs/two-locks.lazy-1.ilv")
        self.assertEqual((verdict["verdict"], verdict["line"]), ("breaks_rule", 17))
        self.assertEqual([item["holds"] for item in verdict["checklist"]], [True, True, False, True, True])

    def test_the_schedule_of_a_larger_trial_replays(self):
        verdict = self.json_of(1, "judge", "build-a-semaphore", ROOT / "tests/repairs/build-a-semaphore.lazy-3.ilv")
        replayed = self.json_of(1, "replay", self.write("larger.ilv", verdict["code"]), self.write("t.json", verdict["schedule"]))
        self.assertEqual(replayed["finding"], "deadlock")

    def test_bad_input(self):
        self.assertIn("a.ilv:1:", self.refusal("judge", "two-locks", self.write("a.ilv", "thread A { x++; }")))
        self.assertIn("has no repair", self.refusal("judge", "lost-update", "a.ilv"))
        self.assertIn("challenge 1 is no repair", self.refusal("judge", "two-locks", "a.ilv", "--challenge", 1))


class Authoring(CommandTest):
    def write_level(self, solution):
        self.write("pack/code.ilv", LOST_UPDATE)
        self.write("pack/answer.ilv", solution)
        self.write("pack/lazy.ilv", LOST_UPDATE.replace("n++", "n = 2"))
        self.write("pack/level.json", {"code_file": "code.ilv", "challenges": [
            {"type": "repair", "work": "n", "solution_file": "answer.ilv", "must_fail": {"name": "lazy", "file": "lazy.ilv"}}]})

    def test_files_beside_a_level_are_no_levels_and_students_get_no_answers(self):
        self.write_level(LOCKED)
        self.assertEqual([level["id"] for level in self.json_of(0, "verify", "pack")["levels"]], ["level"])
        self.run_it(0, "student-copy", "pack", "copy")
        files = sorted((self.folder / "copy").iterdir())
        self.assertEqual([file.name for file in files], ["code.ilv", "level.json", "pack.json"])
        self.assertNotRegex("".join(file.read_text() for file in files), r"lock\(m\)|n = 2")
        self.run_it(1, "judge", "copy/level.json", "pack/lazy.ilv")
        self.run_it(0, "judge", "copy/level.json", "pack/answer.ilv")

    def test_a_level_that_the_pack_does_not_list(self):
        self.write_level(LOCKED)
        self.write("pack/week2/forgotten.json", {"code": LOST_UPDATE})
        self.write("pack/pack.json", {"levels": ["level.json"]})
        self.assertEqual(self.json_of(0, "verify", "pack")["unlisted"], ["week2/forgotten.json"])
        self.assertIn("warning: week2/forgotten.json", self.run_it(0, "verify", "pack/pack.json").stdout)

    def test_a_solution_that_fails_is_shown_failing(self):
        self.write_level(LOST_UPDATE)
        self.assertRegex(self.run_it(1, "verify", "pack").stdout, r"(?s)the solution does not pass.*T\[1\].*was lost")

    def test_a_mistake_in_a_solution_file_is_placed_there(self):
        self.write_level("\n" + LOCKED.replace("unlock(m)", "unlock(k)"))
        self.assertIn("answer.ilv:2:", self.refusal("verify", "pack/level.json"))

    def test_a_solution_file_outside_the_pack_is_not_read(self):
        self.write("secret.ilv", LOCKED)
        self.write("pack/level.json", {"code": LOST_UPDATE, "challenges": [{"type": "repair", "solution_file": "../secret.ilv"}]})
        self.assertIn("outside", self.refusal("verify", "pack/level.json"))


class InC(CommandTest):
    PROGRAM = """#include <assert.h>
#include <pthread.h>
struct bill { int total, table; } b;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void *add(void *arg) { struct bill *p = arg; /*L*/ p->total++; p->table = 4; /*U*/ return NULL; }
int main(void) {
  pthread_t t[2];
  for (int i = 0; i < 2; i++) { pthread_create(&t[i], NULL, add, &b); /*J*/ }
  /*F*/ for (int i = 0; i < 2; i++) pthread_join(t[i], NULL);
  assert(b.total == 2);
}"""

    def judged(self, status, **edits):
        level = self.write("l.json", {"language": "c", "code": self.PROGRAM, "challenges": [{"type": "repair", "locked": "p->total++"}]})
        code = self.PROGRAM
        for mark, text in edits.items():
            code = code.replace(f"/*{mark}*/", text)
        return self.json_of(status, "judge", level, self.write("a.c", code))["message"]

    def test_work_that_is_reached_through_a_pointer(self):
        self.assertIn("Every schedule", self.judged(0, L="pthread_mutex_lock(&m);", U="pthread_mutex_unlock(&m);"))

    def test_joining_each_thread_at_once_is_refused_for_that(self):
        self.assertIn("create them all before joining any", self.judged(1, J="pthread_join(t[i], NULL);", F="//"))
