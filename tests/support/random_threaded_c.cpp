#include "support/random_threaded_c.hpp"

#include <array>
#include <cstddef>
#include <random>
#include <span>
#include <string_view>
#include <vector>

namespace interleave::test {
namespace {

using Theme = std::vector<std::string_view>;

constexpr std::string_view kDeclarations = R"(#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
typedef struct node { int value; struct node *next; pthread_mutex_t lock; } node;
int x, y;
char bytes[4];
int *slot;
node *head, fixed;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
sem_t s, one;
int cells[2], sum;
_Thread_local int own;
struct { char size, data[11]; } mailbox;
union pun { int *pointer; unsigned halves[2]; unsigned long bits; };
unsigned low, high;
unsigned long hidden;
pthread_t last;
pthread_mutex_t again = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
pthread_rwlock_t rw;
void *keeper(void *p) { if (p) pthread_mutex_lock(&again); else pthread_rwlock_rdlock(&rw); return p; }
int depth(int n) { return n ? depth(n - 1) + 1 : x; }
void bump(int *p) { *p = 1 - *p; }
void *child(void *p) { if (p) bump(p); else y = 2; return p; }
)";

// clang-format off
/// Statements that bear on each other. Each may use `mine`, `n`, `local`, `t` and `argument`.
const auto kThemes = std::to_array<Theme>({
    {"mine = malloc(4);", "mine = malloc(4); *mine = 1; slot = mine;", "mine = slot;",
     "if (mine) x = *mine;", "if (slot) *slot = 2;", "free(mine);", "free(slot); slot = 0;",
     "if ((mine = __atomic_exchange_n(&slot, 0, __ATOMIC_SEQ_CST))) { y = *mine; free(mine); }",
     "y = mine == slot;", "slot = realloc(slot, 8);"},
    {"n = calloc(1, sizeof *n); n->next = head; head = n;",
     "n = calloc(1, sizeof *n); do n->next = head; while (!__sync_bool_compare_and_swap(&head, n->next, n));",
     "if ((n = head)) { head = n->next; free(n); }", "if (head) head->value++;",
     "for (n = head; n; n = n->next) local++; x = local;",
     "if ((n = head)) { pthread_mutex_lock(&n->lock); n->value = 1; pthread_mutex_unlock(&n->lock); }",
     "if (head) fixed = *head;", "head = &fixed;"},
    {"slot = &local;", "{ int inner = 3; slot = &inner; y = 1; }", "if (slot) x = *slot;",
     "local = 1;", "y = local;", "slot = &own; own = 1;", "bump(&local);", "bump(argument);",
     "slot = 0;", "x = (long)&local != (long)slot;"},
    {"pthread_create(&t, 0, child, &local); pthread_join(t, 0); x = local;",
     "pthread_create(&t, 0, child, &local);", "pthread_create(&t, 0, child, 0); pthread_detach(t);",
     "if (x) pthread_exit(0);", "if (y) exit(1);", "x = 1;", "x = depth(2);", "assert(y != 2);",
     "if (x) pthread_create(&t, 0, child, &y);"},
    {"bytes[0] = 1;", "bytes[1] = 2;", "x = *(int *)bytes;", "memset(bytes, 3, 2);", "y = bytes[x & 7];",
     "bump(&x);", "x = rand() % 2;", "printf(\"%d\", x);", "putchar('a');", "fixed.value = x;"},
    {"pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m);",
     "pthread_mutex_lock(&m); while (!x) pthread_cond_wait(&c, &m); pthread_mutex_unlock(&m);",
     "pthread_cond_signal(&c);", "sem_post(&s);", "sem_wait(&s);", "pthread_mutex_destroy(&m);",
     "if (!pthread_mutex_trylock(&m)) { y = 1; pthread_mutex_unlock(&m); }", "while (!y);",
     "pthread_mutex_lock(&fixed.lock); pthread_mutex_lock(&m); pthread_mutex_unlock(&m); pthread_mutex_unlock(&fixed.lock);",
     "pthread_mutex_lock(&m); pthread_mutex_lock(&fixed.lock); pthread_mutex_unlock(&fixed.lock); pthread_mutex_unlock(&m);",
     "for (;;) { mine = malloc(4); pthread_mutex_lock(&m); pthread_mutex_unlock(&m); free(mine); }"},
    {"pthread_mutex_lock(&m); sum++; pthread_mutex_unlock(&m);", "sem_wait(&one); sum++; sem_post(&one);",
     "pthread_mutex_lock(&m); assert(sum < 2); pthread_mutex_unlock(&m);", "cells[gettid() & 1]++;",
     "pthread_mutex_lock(&fixed.lock); bump(argument); pthread_mutex_unlock(&fixed.lock);",
     "pthread_mutex_lock(&m); if (!slot) slot = calloc(1, 4); bump(slot); pthread_mutex_unlock(&m);",
     "pthread_mutex_lock(&m); mine = slot; slot = 0; pthread_mutex_unlock(&m); free(mine);",
     "pthread_mutex_lock(&m); mine = slot; pthread_mutex_unlock(&m); if (mine) local = *mine;",
     "pthread_mutex_lock(&m); local = sum; pthread_mutex_unlock(&m); if (local) sum = 3;", "sem_post(&one);",
     "sem_wait(&one); sprintf(bytes, \"%d\", sum); sem_post(&one);", "x = strlen(bytes);",
     "sem_wait(&one); sem_getvalue(&s, &local); y = local; sem_post(&one);", "sem_post(&s);", "sem_wait(&s);",
     "pthread_mutex_init(&m, 0);", "sem_destroy(&s);", "memset(&fixed, 0, sizeof fixed);"},
    {"mine = calloc(1, 4); memcpy(mailbox.data, &mine, 8); x = 1; bump(mine); y = *mine;",
     "if (x == 1) { memcpy(&mine, mailbox.data, 8); bump(mine); }",
     "{ union pun u = {mine = calloc(1, 4)}; low = u.halves[0]; high = u.halves[1]; bump(mine); y = *mine; }",
     "if (high) { union pun u = {.halves = {low, high}}; bump(u.pointer); }",
     "{ union pun u = {&local}; hidden = ~u.bits; bump(&local); sum = local; hidden = 0; }",
     "mine = calloc(1, 4); hidden = ~(unsigned long)mine; bump(mine); sum = *mine;",
     "{ unsigned long seen = hidden; if (seen) bump((int *)~seen); }", "free(mine);", "slot = mine;"},
    {"pthread_create(&t, 0, keeper, &x); pthread_join(t, 0);", "pthread_create(&t, 0, keeper, 0); pthread_join(t, 0);",
     "pthread_create(&t, 0, child, 0); last = t; pthread_join(t, 0);", "if (last) pthread_join(last, 0);",
     "pthread_create(&t, 0, child, 0); x = pthread_equal(t, last); pthread_detach(t);",
     "pthread_mutex_lock(&again); x++; pthread_mutex_unlock(&again);",
     "pthread_rwlock_wrlock(&rw); y++; pthread_rwlock_unlock(&rw);"},
    {"{ int junk; x = junk; }", "if (x) y = 1;", "x = 0;", "slot = malloc(8);", "if (slot) slot[0] = 1;",
     "if (slot) y = slot[0];", "if (slot) memcpy(cells, slot, 8);", "assert(cells[0] < 2);", "y += cells[1];",
     "n = malloc(sizeof *n); n->value = 1; head = n;", "if (head) { fixed = *head; x = fixed.value; }"},
    {"do { pthread_mutex_lock(&m); local = sum; pthread_mutex_unlock(&m); } while (!local);",
     "pthread_mutex_lock(&m); sum = 1; pthread_mutex_unlock(&m);", "while (rand() % 2 != x);", "x = 2;",
     "do { sem_wait(&one); local = y; sem_post(&one); } while (!local);", "sem_wait(&one); y = 1; sem_post(&one);",
     "while (__sync_lock_test_and_set(&low, 1)); high = 1; __sync_lock_release(&low);",
     "while (!local) { while (__sync_lock_test_and_set(&low, 1)); local = high; __sync_lock_release(&low); }",
     "while (pthread_mutex_trylock(&m)); pthread_mutex_unlock(&m);", "for (;;) sleep(1);", "sem_wait(&s);"},
});

constexpr auto kEndings = std::to_array<std::string_view>({
    "pthread_join(a, 0); pthread_join(b, 0);", "pthread_join(b, 0); pthread_join(a, 0); assert(x != 1);",
    "pthread_join(a, 0); pthread_join(b, 0); y = shared;", "pthread_join(a, 0);", "pthread_exit(0);", "sleep(1);"});
// clang-format on

class Writer {
public:
    explicit Writer(std::uint32_t seed) : random_(seed) {
        for (int themes = 0; themes < 1 + static_cast<int>(seed % 2); ++themes) {
            const Theme& theme = kThemes[random_() % kThemes.size()];
            statements_.insert(statements_.end(), theme.begin(), theme.end());
        }
    }

    std::string program() {
        std::string code(kDeclarations);
        code += "void *first(void *argument) {\n" + body(3) + "return 0; }\n";
        code += "void *second(void *argument) {\n" + body(3) + "return 0; }\n";
        code += "int main(void) { int shared = 0; void *argument = &shared; pthread_t a, b;\n";
        code += "sem_init(&s, 0, 0); sem_init(&one, 0, 1);\n" + body(1) +
                "pthread_create(&a, 0, first, argument);\n";
        code += random_() % 3 == 0 ? "pthread_create(&b, 0, first, argument);\n"
                                   : "pthread_create(&b, 0, second, argument);\n";
        return code.append(pick(kEndings)) + " }\n";
    }

private:
    std::string_view pick(std::span<const std::string_view> among) {
        return among[random_() % among.size()];
    }

    std::string body(std::size_t most) {
        std::string code = "int *mine = 0, local = 0; node *n; pthread_t t;\n";
        for (std::size_t count = most - random_() % 2; count > 0; --count)
            code.append(pick(statements_)) += '\n';
        return code;
    }

    std::mt19937 random_;
    Theme statements_;
};

}  // namespace

std::string random_threaded_c(std::uint32_t seed) {
    return Writer(seed).program();
}

}  // namespace interleave::test
