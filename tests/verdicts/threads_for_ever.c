// expect: none
// Each pthread_t is new, and yet the states are finite.
#include <assert.h>
#include <pthread.h>

static void *work(void *own) { assert(pthread_equal(*(pthread_t *)own, pthread_self())); return NULL; }
int main(void) {
    pthread_t t;
    for (;;) { pthread_create(&t, NULL, work, &t); pthread_join(t, NULL); }
}
