// expect: livelock
// Each takes a lock in every lap, and they stay in step.
#include <pthread.h>

pthread_mutex_t forks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static void *dine(void *seat) {
    pthread_mutex_t *own = &forks[(long)seat], *other = &forks[1 - (long)seat];
    for (pthread_mutex_lock(own); pthread_mutex_trylock(other) != 0; pthread_mutex_lock(own)) pthread_mutex_unlock(own);
    pthread_mutex_unlock(other), pthread_mutex_unlock(own);
    return NULL;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, dine, (void *)0), pthread_create(&b, NULL, dine, (void *)1);
    pthread_join(a, NULL), pthread_join(b, NULL);
}
