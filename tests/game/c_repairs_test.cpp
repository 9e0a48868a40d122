#include <gmock/gmock.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/repair/effects.hpp"
#include "game/repair/repair_judge.hpp"
#include "io/json/json_writer.hpp"
#include "io/text_file.hpp"
#include "level/pack.hpp"
#include "support/random_threaded_c.hpp"
#include "support/repairs.hpp"

namespace interleave::game {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using Edits = std::vector<std::pair<std::string, std::string>>;

constexpr const char* kBill = R"(#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
struct bill { int total; } *shown;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
sem_t s;
int peek(struct bill *p) { return p->total; }
void *add(void *arg) { struct bill *p = arg; peek(p); p->total++; return NULL; }
int main(void) {
  struct bill *b = shown = calloc(1, sizeof *b);
  sem_init(&s, 0, 1);
  pthread_t x, y;
  pthread_create(&x, NULL, add, b); pthread_create(&y, NULL, add, b);
  pthread_join(x, NULL); pthread_join(y, NULL);
  assert(b->total == 2);
  shown = NULL; free(b);
})";

std::string with_edits(std::string code, const Edits& edits) {
    for (const auto& [from, to] : edits) code = test::replaced(code, from, to);
    return code;
}

Edits locking(const std::string& statement, Edits more = {}) {
    more.insert(more.begin(), {"p->total++;", "pthread_mutex_lock(&m); " + statement +
                                                  " pthread_mutex_unlock(&m);"});
    return more;
}

/// `terms` are more keys of the one repair.
std::string said_of_c(const std::string& terms, const Edits& edits,
                      const std::string& code = kBill) {
    const level::Level level = level::parse_level(
        io::decode_text("a.json", R"({"language": "c", "code": )" + io::JsonOut(code).compact() +
                                      R"(, "challenges": [{"type": "repair", )" + terms + "}]}"));
    const RepairVerdict verdict =
        RepairJudge(level, level.challenges[0]).judge(with_edits(code, edits));
    return verdict.passed() ? "passed" : verdict.message;
}

// `peek` may race.
constexpr const char* kStated = R"("goal": "assertion", "work": "bill.total")";
constexpr const char* kGuessed = R"("goal": "assertion")";

TEST(RepairsInC, WorkIsFollowedWhereverItsStructLives) {
    const std::string global = with_edits(
        kBill,
        {{"} *shown;", "} *shown, one;"}, {"calloc(1, sizeof *b)", "&one"}, {"free(b);", ""}});
    const std::string local = with_edits(kBill, {{"struct bill *b = shown = calloc(1, sizeof *b)",
                                                  "struct bill one = {0}, *b = &one"},
                                                 {"free(b);", ""}});
    for (const std::string& code : {std::string(kBill), global, local}) {
        SCOPED_TRACE(code);
        for (const char* terms : {kStated, kGuessed}) {
            EXPECT_EQ(said_of_c(terms, locking("p->total = 1 + peek(p);"), code), "passed");
            EXPECT_EQ(said_of_c(terms,
                                locking("p->total++;", {{"{ int total;", "{ long spare; int sum;"},
                                                        {"total", "sum"},
                                                        {"add", "charge"}}),
                                code),
                      "passed");
            EXPECT_THAT(said_of_c(terms, {{"p->total++", "p->total = 2"}}, code),
                        HasSubstr("made up"));
            EXPECT_THAT(said_of_c(terms, {{"assert(", "b->total = 2; assert("}}, code),
                        AllOf(HasSubstr("`main` can set"), HasSubstr("does not do")));
        }
        EXPECT_THAT(said_of_c(kStated, locking("p->total += 2; p->total--;"), code),
                    HasSubstr("to 2, where `p->total++` (line 9 of the original) would store 1"));
    }
}

TEST(RepairsInC, GuessedWorkMayBeDoneInFewerWrites) {
    const std::string twice =
        with_edits(kBill, {{"p->total++;", "p->total++; p->total++;"}, {"== 2", "== 4"}});
    const Edits once{{"p->total++; p->total++;",
                      "pthread_mutex_lock(&m); p->total += 2; pthread_mutex_unlock(&m);"}};
    EXPECT_EQ(said_of_c(kGuessed, once, twice), "passed");
    EXPECT_THAT(said_of_c(kStated, once, twice), HasSubstr("would store 1"));
}

TEST(RepairsInC, LeaksAreSeen) {
    const Edits spare = locking("p->total++; char *note = malloc(3);");
    for (const char* terms : {kStated, kGuessed})
        EXPECT_THAT(said_of_c(terms, locking("p->total++;", {{"free(b);", ""}})),
                    AllOf(HasSubstr("leaks memory"), HasSubstr("from line 11, is never freed")));
    EXPECT_THAT(said_of_c(kStated, spare), HasSubstr("nothing points to it any more"));
    EXPECT_EQ(said_of_c(kGuessed, spare), "passed");
}

TEST(RepairsInC, ThreadsAreCountedInRunsAndNotByTheirRoom) {
    EXPECT_THAT(said_of_c(kStated, {{"add, b", "add, NULL"}}),
                AllOf(HasSubstr("a run-time error"), HasSubstr("followed a null pointer")));
    const std::string any_order = kStated + std::string(R"(, "requires": {"any_order": "add"})");
    // How many threads this makes at once depends on the schedule, so all spare room is left.
    EXPECT_EQ(said_of_c(any_order, locking("p->total++;",
                                           {{"  pthread_join(x",
                                             "  if (s_is_never_set) for (;;) pthread_create(&x, "
                                             "NULL, add, b);\n  pthread_join(x"},
                                            {"sem_t s;", "sem_t s; int s_is_never_set;"}})),
              "passed");
    EXPECT_THAT(
        said_of_c(kStated, locking("p->total++;",
                                   {{"int main(void) {",
                                     "void *idle(void *arg) { return arg; }\nint main(void) { "
                                     "pthread_t z; pthread_create(&z, NULL, idle, NULL);"}})),
        HasSubstr("`idle` is a new thread"));
    EXPECT_THAT(said_of_c(kStated, locking("p->total++; if (p->total == 2) exit(0);")),
                HasSubstr("never gets to `assert(b->total == 2)`"));
}

TEST(RepairsInC, EachRequirementRefusesWhatItIsFor) {
    struct Case {
        std::string requirement;
        Edits wrong;
        std::string complaint;
    };
    const Edits all_locked{
        {"peek(p); p->total++;",
         "pthread_mutex_lock(&m); peek(p); p->total++; pthread_mutex_unlock(&m);"}};
    const Edits by_semaphore{{"p->total++;", "sem_wait(&s); p->total++; sem_post(&s);"}};
    for (const Case& each : std::vector<Case>{
             {R"({"together": "add", "in": "peek"})", all_locked,
              "in no run are `add[0]` and `add[1]` inside"},
             {R"({"writes": "bill.total", "holding": "m"})", by_semaphore, "without holding `m`"},
             {R"({"uses": "mutex"})", by_semaphore, "does not do the job"},
             {R"({"starts": "s"})", locking("p->total++;", {{"0, 1)", "0, 2)"}}),
              "`s` must start as it did, at 1"},
             {R"j({"invariant": "!shown || peek(shown) <= 2"})j",
              locking("p->total++;", {{"shown = NULL; ", ""}}), "is false"},
             {R"({"possible": "shown && shown->total == 1"})",
              locking("p->total++;", {{"shown = calloc", "calloc"}}), "holds in no run"}}) {
        SCOPED_TRACE(each.requirement);
        const std::string terms = kStated + (R"(, "requires": )" + each.requirement);
        EXPECT_THAT(said_of_c(terms, each.wrong), HasSubstr(each.complaint));
        EXPECT_EQ(said_of_c(terms, locking("p->total++;")), "passed");
    }
}

TEST(RepairsInC, LargerSizesAddThreadsAndRounds) {
    // Right for two calls in all.
    const Edits for_two{{"p->total++;",
                         "static _Atomic int calls; int locks = calls++ < 2; "
                         "if (locks) sem_wait(&s); p->total++; if (locks) sem_post(&s);"}};
    const std::string looped =
        with_edits(kBill, {{"sem_t s;", "sem_t s;\n#define N 2"},
                           {"pthread_t x, y;", "pthread_t t[N];"},
                           {"pthread_create(&x, NULL, add, b); pthread_create(&y,",
                            "for (int i = 0; i < N; i++) pthread_create(&t[i],"},
                           {"pthread_join(x, NULL); pthread_join(y,",
                            "for (int i = 0; i < N; i++) pthread_join(t[i],"},
                           {"== 2", "== N"}});
    for (const auto& [size, code] : std::vector<std::pair<std::string, std::string>>{
             {R"({"threads": {"add": 3}, "final": "assert(b->total == 3);"})", kBill},
             {R"({"rounds": {"add": 2}, "final": "assert(b->total == 4);"})", kBill},
             {R"({"threads": {"add": 3}})", looped}}) {
        SCOPED_TRACE(size);
        const std::string terms = kStated + (R"(, "trials": )" + size);
        EXPECT_THAT(said_of_c(terms, for_two, code),
                    AllOf(HasSubstr("It works at this size"), HasSubstr("a failed assertion")));
        EXPECT_EQ(said_of_c(terms,
                            locking("p->total++;",
                                    {{"add", "charge"}, {"return NULL", "pthread_exit(NULL)"}}),
                            code),
                  "passed");
    }
}

TEST(GuessedWork, PassesTheSolutionOfEveryShippedLevel) {
    for (const level::PackEntry* entry : level::campaign().entries()) {
        level::Challenge challenge = entry->level->challenges.back();
        if (challenge.type != level::ChallengeType::Repair) continue;
        challenge.work.reset();
        challenge.larger_sizes.clear();
        challenge.requirements.clear();
        const RepairJudge judge(*entry->level, challenge);
        const RepairVerdict verdict = judge.judge(challenge.solution);
        EXPECT_TRUE(verdict.passed()) << entry->level->id << ": " << verdict.message;
    }
}

/// Else a repair could be refused for lines that it never touched.
TEST(RepairsInC, AnyProgramDoesItsOwnWork) {
    int followed = 0;
    level::Level level;
    level.environment.dialect = lang::Dialect::C;
    for (std::uint32_t seed = 0; seed < 100 && !HasFailure(); ++seed) {
        const std::string code = test::random_threaded_c(seed);
        const vm::Machine machine = level.compile(code);
        const Behaviour runs(machine, {3000});
        if (!runs.is_complete()) continue;
        level::Challenge challenge;
        const level::Parts parts(machine.program());
        const std::vector<std::string_view> names = parts.names(lang::is_value);
        if (seed % 3 != 0) challenge.work.emplace(names.begin(), names.end());
        const Work work(machine, challenge);
        try {
            check_each_run(work, runs, work.atlas());
            check_nothing_is_lost(work, runs, work.atlas());
            if (work.leftovers()) check_leaks(*work.leftovers(), true, runs, work.atlas());
        } catch (const std::runtime_error& broken) {
            ADD_FAILURE() << seed << ": " << broken.what() << "\n" << code;
        }
        ++followed;
    }
    EXPECT_GT(followed, 45);
}

}  // namespace
}  // namespace interleave::game
