#include "support/random_relay.hpp"

#include <array>
#include <cstddef>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace interleave::test {
namespace {

/// What the thread whose turn ends does, what the next does, and what any other does.
struct Link {
    std::string_view giver;
    std::string_view taker;
    std::string_view bystander = {};
};

struct Phrases {
    std::span<const std::string_view> turns;
    std::span<const Link> links;
    std::span<const std::string_view> slips;
};

// Each @ is the number of the thread whose turn comes next.
// clang-format off
constexpr auto kRelayTurnsInC = std::to_array<std::string_view>({
    "x = !x;", "x = !x;", "v = x;", "x = v + @;", "assert(x != 2);", "ring[i % 2] = @;", "v = ring[i % 2];", "bytes[@] = 1;",
    "v = bytes[1];", R"(printf("%s", bytes);)", "free(item); item = calloc(1, sizeof *item);", "if (item) *item = @;",
    "free(item); item = 0;", "if (x) sem_post(&s[@]);", "turn = !turn;", "LOCKED(x = !x)",
    "if (gate) sem_post(gate); else sem_init(gate = malloc(sizeof *gate), 0, 1);", "if (gate) sem_wait(gate); free(gate); gate = 0;"});
constexpr auto kRelayLinksInC = std::to_array<Link>({
    {"sem_post(&s[@]);", "sem_wait(&s[@]);"}, {"sem_post(&s[@]);", "sem_wait(&s[@]);"}, {"sem_post(&s[@]);", "sem_wait(&s[@]);"},
    {"sem_post(&s[0]);", "sem_wait(&s[0]);"}, {"sem_post(&s[@]);", "while (sem_trywait(&s[@]));"},
    {"sem_post(&s[@]);", "sem_wait(&s[@]); sem_wait(&s[@]);", "sem_post(&s[@]);"}, {"sem_post(&s[@]);", "sem_wait(&s[@]);", "sem_post(&s[@]);"},
    {"MEET(all);", "MEET(all);", "MEET(all);"}, {"MEET(all);", "MEET(all);", "MEET(all);"}, {"MEET(pair);", "MEET(pair);"},
    {"if (MEET(all)) v = 1;", "MEET(all);", "MEET(all);"},
    {"LOCKED(ready[@] = 1; pthread_cond_broadcast(&c))", "LOCKED(while (!ready[@]) pthread_cond_wait(&c, &m); ready[@] = 0)"},
    {"turn = @ + 1;", "while (turn != @ + 1);"}});
constexpr auto kRelaySlipsInC = std::to_array<std::string_view>({
    "sem_post(&s[@]);", "sem_post(&s[@]);", "sem_wait(&s[@]);", "sem_trywait(&s[@]);", "v = x;", "LOCKED(v = x)", "LOCKED()", "MEET(pair);",
    "if (turn) sem_post(&s[@]);", "if (rand() % 2) sem_post(&s[@]);", "sem_init(&s[@], 0, 1);", "if (v) exit(0);",
    "pthread_rwlock_rdlock(&rw); v = x; pthread_rwlock_unlock(&rw);", "pthread_rwlock_wrlock(&rw); x = 1; pthread_rwlock_unlock(&rw);"});
constexpr auto kRelayTurns = std::to_array<std::string_view>({
    "x = !x;", "x = !x;", "v = x;", "x = v + @;", "assert(x != 2);", "ring[i % 2] = @;", "v = ring[i % 2];", "atomic { x = !x; }",
    "critical { x = 1; }", "lock(m); x = !x; unlock(m);", "progress();"});
constexpr auto kRelayLinks = std::to_array<Link>({
    {"signal(s[@]);", "wait(s[@]);"}, {"signal(s[@]);", "wait(s[@]);"}, {"signal(w);", "wait(w);"}, {"signal(b[@]);", "wait(b[@]);"},
    {"atomic { signal(s[@]); }", "wait(s[@]);"}, {"signal(s[@]);", "v = timed_wait(s[@]);"},
    {"signal(s[@]);", "wait(s[@]); wait(s[@]);", "signal(s[@]);"}, {"send(pipe[@], 1);", "v = receive(pipe[@]);"},
    {"send(pipe[@], 1);", "receive(pipe[@]);", "send(pipe[@], 0);"}, {"send(hand, 1);", "receive(hand);"}, {"receive(hand);", "send(hand, 1);"},
    {"wait(all);", "wait(all);", "wait(all);"}, {"wait(pair);", "wait(pair);"}, {"wait(pair);", "wait(pair);", "wait(pair);"}});
constexpr auto kRelaySlips = std::to_array<std::string_view>({
    "signal(s[@]);", "signal(b[@]);", "signal(w);", "wait(s[@]);", "send(pipe[@], 0);", "v = x;", "lock(m); unlock(m);", "wait(pair);",
    "remainder();"});
// clang-format on

constexpr std::string_view kRelayInC = R"(#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
int x, ring[2], ready[3], *item;
char bytes[4];
_Atomic int turn;
sem_t s[3], *gate;
pthread_barrier_t all, pair;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t rw;
#define LOCKED(code) pthread_mutex_lock(&m); code; pthread_mutex_unlock(&m);
#define MEET(barrier) pthread_barrier_wait(&barrier)
)";
constexpr std::string_view kRelayAsLevel =
    "int x, ring[2]; mutex m; semaphore s[3] = 0; weak semaphore w = 0; binary_semaphore b[3] = "
    "0;\n"
    "channel pipe[3] = 2, hand = 0; barrier all = N, pair = 2;\n";

std::vector<std::string> relay_laps(std::mt19937& random, std::size_t threads,
                                    const Phrases& phrases) {
    std::vector<std::string> laps(threads);
    const auto one_of = [&](const auto& choices) { return choices[random() % choices.size()]; };
    const auto add = [&](std::size_t thread, std::string_view text, std::size_t next) {
        for (const char letter : text)
            laps[thread] += letter == '@' ? static_cast<char>('0' + next) : letter;
    };
    const std::size_t first = random() % threads;
    for (std::size_t left = 2 + random() % 3, giver = first; left > 0; --left) {
        const std::size_t taker =
            left == 1 && giver != first ? first : (giver + 1 + random() % (threads - 1)) % threads;
        const auto turn = one_of(random() % 2 == 0 ? phrases.turns.first(4) : phrases.turns);
        const bool is_late = random() % 10 == 0;
        if (!is_late) add(giver, turn, taker);
        if (random() % 5 == 0) add(random() % threads, one_of(phrases.slips), random() % threads);
        const Link link = one_of(phrases.links);
        for (std::size_t thread = 0; thread < threads; ++thread) {
            add(thread,
                thread == giver ? link.giver : (thread == taker ? link.taker : link.bystander),
                taker);
        }
        if (is_late) add(giver, turn, taker);
        giver = taker;
    }
    return laps;
}

}  // namespace

RandomProgram random_relay(std::uint32_t seed, lang::Dialect dialect) {
    std::mt19937 random(seed);
    const bool is_c = dialect == lang::Dialect::C;
    const std::size_t threads = random() % 4 == 0 ? 2 : 3;
    const std::vector<std::string> laps =
        relay_laps(random, threads,
                   is_c ? Phrases{kRelayTurnsInC, kRelayLinksInC, kRelaySlipsInC}
                        : Phrases{kRelayTurns, kRelayLinks, kRelaySlips});
    constexpr std::array kLoops{"i < 1; i++", "i < 1; i++", "i < 2; i++", "i < 3; i++", "; i = !i"};
    const std::string loop =
        "int v = 0; for (int i = 0; " + std::string(kLoops[random() % kLoops.size()]) + ") { ";
    RandomProgram program;
    program.options.spurious_wakeups = random() % 2 == 0;
    std::string& code = program.code;
    code = "#define N " + std::to_string(threads) + "\n";
    code += is_c ? kRelayInC : kRelayAsLevel;
    for (std::size_t thread = 0; thread < threads; ++thread) {
        const std::string name = "T" + std::to_string(thread);
        code += is_c ? "void *" + name + "(void *unused) { " : "thread " + name + " { ";
        code += loop + laps[thread] + (is_c ? " } return 0; }\n" : " } }\n");
    }
    if (!is_c) return program;
    code +=
        "int main(void) { pthread_t t[N]; for (int i = 0; i < 3; i++) sem_init(&s[i], 0, 0);\n"
        "pthread_barrier_init(&all, 0, N); pthread_barrier_init(&pair, 0, 2);\n"
        "pthread_create(&t[1], 0, T1, 0);";
    if (threads == 3) code += "pthread_create(&t[2], 0, T2, 0);";
    code +=
        random() % 2 == 0 ? "T0(0);" : "pthread_create(&t[0], 0, T0, 0); pthread_join(t[0], 0);";
    code += random() % 4 != 0 ? "for (int i = 1; i < N; i++) pthread_join(t[i], 0);"
                              : "pthread_join(t[1], 0);";
    code += random() % 2 == 0 ? "return x; }\n" : "}\n";
    return program;
}

}  // namespace interleave::test
