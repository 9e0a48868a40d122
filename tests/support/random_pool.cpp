#include "support/random_pool.hpp"

#include <array>
#include <cstddef>
#include <random>
#include <span>
#include <string_view>

namespace interleave::test {
namespace {

constexpr std::string_view kDeclarations = R"(#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int x, y, cells[3], *shared = &cells[0];
_Atomic int turn;
struct { int n; pthread_mutex_t lock; } box;
char word[2] = {'a', 'b'};
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER, k = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t rw;
sem_t s, one;
int tally[3];
struct job { int id, result; };
struct node { struct node *next; } *top;
int depth(int n) { return n ? 1 + depth(n - 1) : turn++; }
#define LOCKED(lock, code) pthread_mutex_lock(&lock); code; pthread_mutex_unlock(&lock);
#define EACH for (int i = 0; i < N; i++)
)";

// clang-format off
constexpr auto kWork = std::to_array<std::string_view>({
    "x++;", "y = x;", "x = 1;", "LOCKED(m, x++)", "LOCKED(m, y = x)", "LOCKED(m, assert(x < 2))", "LOCKED(m, local = x++)",
    "sem_wait(&one); x++; sem_post(&one);", "local = turn++;", "local = turn++;", "cells[local]++;", "assert(local < 2 || !y);",
    "if (local == 1) sem_wait(&s);", "if (local == 1) for (;;) { LOCKED(m, y = !y) }", "if (local == 1) while (!y);",
    "if (local == 1) return &x;", "if (local == 1) exit(0);", "if (local == 1) pthread_mutex_lock(&k);",
    "sem_post(&s);", "sem_wait(&s);", "LOCKED(m, while (!y) pthread_cond_wait(&c, &m))",
    "LOCKED(m, if (!y) pthread_cond_wait(&c, &m); assert(y))", "LOCKED(m, y = 1; pthread_cond_broadcast(&c))",
    "if (local) { LOCKED(m, LOCKED(k, )) } else { LOCKED(k, LOCKED(m, )) }", "LOCKED(k, y++)", "(*shared)++;",
    "LOCKED(m, box.n++)", "LOCKED(box.lock, x++)", "if (x) pthread_mutex_lock(&box.lock); local = turn; y++;",
    "if (turn++) pthread_rwlock_rdlock(&rw); local = turn; y = x;", "pthread_rwlock_wrlock(&rw); x++; pthread_rwlock_unlock(&rw);",
    R"(printf("%d %d", id, local);)", R"(turn++; printf("%d", id);)", R"(turn++; printf("%.*s", far, word);)",
    "turn++; cells[id]++;", "turn++; assert(id != 1 || x == 0);", "local = rand() % 2;", "sleep(1);",
    "tally[id]++;", "tally[id] = turn++;", "LOCKED(m, tally[id] += x++)", "y = tally[id];", "turn++; assert(!tally[(id + 1) % N]);",
    "job->result = turn++;", "job->result++;", R"(turn++; printf("%d %lu", job->id + 1, pthread_self());)", "if (turn++ == 1) job->result = 1;",
    "{ int spare = 0, *p = &spare; *p = turn++; LOCKED(m, x += *p) }", "{ int spare = 1; LOCKED(m, shared = &spare) turn++; }",
    "{ int *p = malloc(sizeof *p); *p = turn++; y = *p; free(p); }", "local = depth(1);", "turn++; if (pthread_self() == t[0]) x = 1;",
    "{ struct node *n = malloc(sizeof *n); LOCKED(box.lock, n->next = top; top = n) }", "{ struct node *n; LOCKED(box.lock, n = top; top = 0) free(n); }",
    "LOCKED(box.lock, LOCKED(m, turn++))", "LOCKED(m, LOCKED(box.lock, turn++))", "{ __typeof__(box) copy = box; LOCKED(copy.lock, turn++) }",
    "if (turn++) return (void *)1;", "sem_trywait(&one); turn++;"});
constexpr auto kLaps = std::to_array<std::string_view>({
    "LOCKED(m, x = !x)", "do { LOCKED(m, local = y) } while (!local);", "while (pthread_mutex_trylock(&k)); pthread_mutex_unlock(&k);",
    "sem_wait(&one); sem_post(&one);", "while (rand() % 2);", "while (!turn);", R"(printf("%d", id);)", "tally[id] = !tally[id];",
    "LOCKED(box.lock, box.n = !box.n)", "LOCKED(m, while (x) pthread_cond_wait(&c, &m); pthread_cond_signal(&c))"});
constexpr auto kStarts = std::to_array<std::string_view>({
    "EACH pthread_create(&t[i], 0, work, &ids[0]);", "EACH pthread_create(&t[i], 0, work, &ids[0]);",
    "EACH { ids[i].id = i; pthread_create(&t[i], 0, work, &ids[i]); }", "EACH { ids[i].id = i; pthread_create(&t[i], 0, work, &ids[i]); }",
    "EACH { ids[i].id = i; pthread_create(&t[i], 0, work, &ids[i]); }", "EACH { ids[i].id = i; pthread_create(&t[i], 0, work, &ids[i]); pthread_detach(t[i]); }",
    "EACH { ids[0].id = i; pthread_create(&t[i], 0, work, &ids[0]); }",
    "EACH { pthread_create(&t[i], 0, work, &ids[0]); y = i; }", "EACH { pthread_create(&t[i], 0, work, &ids[i]); ids[i].id = 1; }"});
constexpr auto kBetween = std::to_array<std::string_view>({
    "", "", "", "", "x = 2;", "LOCKED(m, y = 1; pthread_cond_signal(&c))", "sem_post(&s);", "sem_wait(&s);", "pthread_mutex_lock(&k);"});
constexpr auto kJoins = std::to_array<std::string_view>({
    "EACH pthread_join(t[i], 0);", "EACH pthread_join(t[i], 0);", "EACH pthread_join(t[i], 0);", "EACH pthread_join(t[N - 1 - i], 0);",
    R"(EACH { pthread_join(t[i], 0); printf("%d", i); })", "EACH { pthread_join(t[i], 0); y = x; }",
    "EACH { pthread_join(t[i], 0); sem_post(&s); }", "EACH { pthread_join(t[i], 0); assert(turn > i); }",
    "EACH { void *result; pthread_join(t[i], &result); assert(i || !result); }", "pthread_join(t[0], 0);", "pthread_join(t[1], 0); assert(!x);",
    "EACH { pthread_join(t[i], 0); cells[i] = ids[i].result + tally[i]; }", "EACH pthread_join(t[i], 0); assert(ids[0].result <= ids[1].result);",
    "pthread_join(t[1], 0); y = tally[0];", "EACH pthread_join(t[0], 0);", "EACH pthread_detach(t[i]);", "pthread_detach(t[1]); EACH pthread_join(t[i], 0);", "sleep(1);", "pthread_exit(0);",
    "EACH pthread_join(t[i], 0); for (int i = 0; i < 2; i++) pthread_create(&t[i], 0, work, ids); pthread_join(t[1], 0); pthread_join(t[0], 0);",
    "pthread_join(t[0], 0); pthread_create(&t[0], 0, work, ids); EACH pthread_join(t[i], 0);",
    "pthread_t u[2]; for (int i = 0; i < 2; i++) pthread_create(&u[i], 0, help, 0); EACH { pthread_join(t[i], 0); if (i < 2) pthread_join(u[i], 0); }",
    "pthread_t u; pthread_create(&u, 0, help, 0); EACH pthread_join(t[i], 0); y = 1; pthread_join(u, 0);"});
constexpr auto kHelp = std::to_array<std::string_view>({"sem_post(&s);", "LOCKED(m, x++)", "y = 1;", "while (!y);"});
constexpr auto kEndings = std::to_array<std::string_view>({"", "assert(x != 1);", "LOCKED(k, y = box.n)"});
// clang-format on

}  // namespace

std::string random_pool(std::uint32_t seed) {
    std::mt19937 random(seed);
    std::string code(kDeclarations);
    const auto add_one_of = [&](std::span<const std::string_view> choices) {
        code.append("    ").append(choices[random() % choices.size()]).append("\n");
    };
    code += random() % 3 == 0 ? "#define N 3\n" : "#define N 2\n";
    code += "pthread_t t[N];\nvoid *help(void *unused) {\n";
    add_one_of(kHelp);
    code += "    return 0;\n}\nvoid *work(void *argument) {\n    struct job *job = argument;\n";
    code += random() % 4 != 0 ? "    int id = job->id, far = 3 * id, local = 0;\n"
                              : "    int id = 0, far = 1, local = 0;\n";
    if (random() % 3 == 0) code += "    local = turn++;\n";
    if (random() % 5 == 0) {
        code += "    for (;;) {\n";
        for (std::size_t left = 1 + random() % 2; left > 0; --left) add_one_of(kLaps);
        code += "    }\n";
    }
    for (std::size_t left = 1 + random() % 3; left > 0; --left) add_one_of(kWork);
    code +=
        "    return 0;\n}\nint main(void) {\n    struct job ids[N] = {0};\n"
        "    sem_init(&s, 0, 0); sem_init(&one, 0, 1);\n";
    add_one_of(kStarts);
    add_one_of(kBetween);
    add_one_of(kJoins);
    add_one_of(kEndings);
    return code + "}\n";
}

}  // namespace interleave::test
