// expect: error
// may: deadlock
#include <pthread.h>

pthread_mutex_t m[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
int ready[2];
static void *await(void *which) {
    long i = (long)which;
    pthread_mutex_lock(&m[i]);
    while (!ready[i]) pthread_cond_wait(&c, &m[i]);
    pthread_mutex_unlock(&m[i]);
    return NULL;
}
int main(void) {
    pthread_t t[2];
    for (long i = 0; i < 2; i++) pthread_create(&t[i], NULL, await, (void *)i);
    for (int i = 0; i < 2; i++) { pthread_mutex_lock(&m[i]); ready[i] = 1; pthread_mutex_unlock(&m[i]); }
    pthread_cond_broadcast(&c);
    for (int i = 0; i < 2; i++) pthread_join(t[i], NULL);
}
