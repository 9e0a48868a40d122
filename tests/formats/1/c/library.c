#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER;

static void *ring(void *unused) {
    pthread_mutex_lock(&m);
    pthread_cond_signal(&c);
    pthread_mutex_unlock(&m);
    return unused;
}

int main(void) {
    struct timespec deadline;
    char text[16];
    unsigned seed = 1;
    pthread_t t;
    clock_gettime(CLOCK_REALTIME, &deadline);
    memcpy(text, "abcdefghij", 11);
    strcpy(text, "ab");
    pthread_mutex_lock(&m);
    pthread_create(&t, NULL, ring, NULL);
    int code = pthread_cond_wait(&c, &m);
    code = pthread_cond_timedwait(&c, &m, &deadline);
    code = pthread_rwlock_rdlock(&l);
    code = pthread_join(t, NULL);
    assert(rand_r(&seed) % 2 == code);
}
