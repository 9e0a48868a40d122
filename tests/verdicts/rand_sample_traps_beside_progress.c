// expect: none
// incomplete: no value that is tried is 42.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static void *work(void *unused) { for (;;) sleep(1); return unused; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    while (rand() % 100 != 42) {}
    assert(0);
}
