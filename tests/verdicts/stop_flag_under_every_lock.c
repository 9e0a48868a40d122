// expect: none
// Each lock comes free again and again, so main gets it at last.
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

pthread_spinlock_t spin;
sem_t permit;
atomic_flag own = ATOMIC_FLAG_INIT;
int stop[3];
static void take(int kind) {
    if (kind == 0) pthread_spin_lock(&spin);
    if (kind == 1) sem_wait(&permit);
    if (kind == 2) while (atomic_flag_test_and_set(&own)) {}
}
static void give(int kind) {
    if (kind == 0) pthread_spin_unlock(&spin);
    if (kind == 1) sem_post(&permit);
    if (kind == 2) atomic_flag_clear(&own);
}
static void *work(void *which) {
    for (int kind = (long)which, seen = 0; !seen; give(kind)) { take(kind); seen = stop[kind]; }
    return NULL;
}
int main(void) {
    pthread_spin_init(&spin, 0), sem_init(&permit, 0, 1);
    for (long kind = 0; kind < 3; kind++) {
        pthread_t a, b;
        pthread_create(&a, NULL, work, (void *)kind);
        pthread_create(&b, NULL, work, (void *)kind);
        take(kind); stop[kind] = 1; give(kind);
        pthread_join(a, NULL), pthread_join(b, NULL);
    }
}
