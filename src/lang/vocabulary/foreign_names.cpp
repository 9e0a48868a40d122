#include "lang/vocabulary/foreign_names.hpp"

#include <array>

#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

// clang-format off
/// The first row that fits is taken.
constexpr auto kForeign = std::to_array<ForeignFunction>({
    {"usleep nanosleep Sleep msleep delay sleep_for", true, "a pause orders nothing between threads; write yield();"},
    {"printf fprintf puts putchar perror print println fflush", true, "output is not modelled; leave the call out"},
    {"srand srandom pthread_detach sem_destroy pthread_mutex_destroy pthread_cond_destroy pthread_barrier_destroy pthread_rwlock_destroy", true, "it changes nothing here; leave the call out"},
    {"rand random rand_r drand48", false, "there are no random numbers; for a free choice, read a variable that another thread may or may not have set yet"},
    {"pthread_exit thrd_exit", false, "to end the thread, return from its body"},
    {"exit _exit _Exit quick_exit", false, "nothing here ends the whole program; 'return;' in a thread's body ends that thread alone"},
    {"abort", false, "write assert(false);"},
    {"pthread_create thrd_create fork", false, "declare each thread: thread Name { ... }"},
    {"pthread_join thrd_join waitpid", false, "to wait for a thread, have it count_down a latch as it ends, and wait on that; final { ... } runs after all threads"},
    {"pthread_self gettid", false, "in an array of threads, id is each one's index"},
    {"pthread_mutex_trylock pthread_spin_trylock", false, "write try_lock(m), and turn the test round: it gives true, not 0, when it takes the lock"},
    {"sem_trywait", false, "write try_wait(s), and turn the test round: it gives true, not 0, when it takes a permit"},
    {"sem_timedwait", false, "write timed_wait(s), and turn the test round: it gives true, not 0, when it takes a permit"},
    {"pthread_spin_lock pthread_spin_unlock", false, "declare a spinlock, and use lock and unlock"},
    {"pthread_barrier_wait", false, "declare barrier b = n; and write wait(b)"},
    {"pthread_rwlock_rdlock pthread_rwlock_wrlock pthread_rwlock_unlock", false, "declare an rwlock, and use read_lock, read_unlock, write_lock and write_unlock"},
    {"sem_init pthread_mutex_init pthread_cond_init pthread_barrier_init pthread_rwlock_init pthread_spin_init", false, "leave it out, and give any starting value in the declaration: semaphore s = 1;"},
    {"malloc calloc realloc free", false, "there is no heap; use a shared array"},
    {"__sync_synchronize atomic_thread_fence", false, "write fence();"},
    {"pthread_* sem_getvalue __sync_* __atomic_* atomic_load atomic_store atomic_exchange atomic_fetch_* atomic_compare_* atomic_flag_* scanf getchar time abs", false, "the manual's page on the language lists the operations that there are"},
});
// clang-format on

bool fits(std::string_view pattern, std::string_view name) {
    if (pattern.ends_with('*')) return name.starts_with(pattern.substr(0, pattern.size() - 1));
    return name == pattern;
}

}  // namespace

const ForeignFunction* foreign_function_named(std::string_view name) {
    if (!builtins_named(name).empty()) return nullptr;
    for (const ForeignFunction& row : kForeign) {
        for (std::string_view rest = row.names; !rest.empty();) {
            if (fits(take_word(rest), name)) return &row;
        }
    }
    return nullptr;
}

bool prototype_declares_builtin(std::string_view name) {
    const bool is_from_c = name.starts_with("pthread_") || name.starts_with("sem_") ||
                           name == "assert" || name == "sched_yield";
    return name == "critical_section" || name == "remainder" || name == "progress" ||
           (is_from_c && !builtins_named(name).empty());
}

}  // namespace interleave::lang
