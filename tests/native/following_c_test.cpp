#include <gmock/gmock.h>

#include <array>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include "native/follow.hpp"

namespace interleave::native {
namespace {

/// Each touches a part of addressed memory or the library that a script must keep in step with.
constexpr auto kPrograms = std::to_array<const char*>({
    R"(union { char bytes[8]; int halves[2]; long whole; } u; char text[8];
       void *work(void *arg) {
           u.bytes[(long)arg] = -3; u.halves[1] = u.halves[0]; u.whole += rand() % 3;
           sprintf(text, "%d", u.bytes[1]); return NULL; })",
    R"(int *shared;
       int depth(int n) { int here = n; shared = &here; return n ? depth(n - 1) + here : 0; }
       void *work(void *arg) {
           int *mine = malloc(4); *mine = depth(2); free(mine);
           mine = malloc(8); shared = mine; return mine; })",
    R"(struct { pthread_mutex_t m; pthread_cond_t c; sem_t s; int n; } box; struct timespec soon;
       void *work(void *arg) {
           pthread_mutex_lock(&box.m);
           if (arg) pthread_cond_signal(&box.c);
           else box.n = pthread_cond_timedwait(&box.c, &box.m, &soon);
           pthread_mutex_unlock(&box.m);
           if (arg) sem_post(&box.s); else sem_wait(&box.s);
           if (arg) pthread_cond_destroy(&box.c);
           return NULL; })",
    R"(atomic_int flag; int data; _Thread_local int own = 4;
       void *work(void *arg) {
           data = own++; atomic_store_explicit(&flag, 1, memory_order_release);
           printf("%d", data); flag = 2;
           if (arg) exit(flag);
           pthread_detach(pthread_self()); return NULL; })",
});

vm::Machine machine_for(const char* work, vm::MemoryModel memory) {
    vm::Options options;
    options.memory = memory;
    options.keeps_output = options.spurious_wakeups = true;
    lang::Environment environment;
    environment.dialect = lang::Dialect::C;
    return {std::string("#include <pthread.h>\n#include <semaphore.h>\n#include <stdatomic.h>\n"
                        "#include <stdio.h>\n#include <stdlib.h>\n") +
                work + R"(
        int main(void) {
            pthread_t a, b;
            pthread_create(&a, NULL, work, (void *)0); pthread_create(&b, NULL, work, (void *)1);
            pthread_join(b, NULL); pthread_create(&b, NULL, work, (void *)2); pthread_join(a, NULL);
        })",
            options, environment};
}

TEST(RealThreads, FollowRandomSchedulesOfCPrograms) {
    std::mt19937 random(1);
    for (const char* work : kPrograms) {
        for (const auto memory :
             {vm::MemoryModel::Sc, vm::MemoryModel::Tso, vm::MemoryModel::Pso}) {
            const vm::Machine machine = machine_for(work, memory);
            for (int run = 0; run < 5; ++run) {
                vm::State state = machine.initial_state();
                vm::Schedule schedule;
                for (vm::Fault fault; !fault;) {
                    const std::vector<vm::Move> moves = machine.choices(state).moves;
                    if (moves.empty()) break;
                    fault =
                        machine.step(state, schedule.emplace_back(moves[random() % moves.size()]))
                            .fault;
                }
                const Followed followed = follow_schedule(machine, schedule);
                ASSERT_TRUE(followed.matches_model)
                    << "after " << followed.steps << " of " << schedule.size() << "\n"
                    << work;
            }
        }
    }
}

}  // namespace
}  // namespace interleave::native
