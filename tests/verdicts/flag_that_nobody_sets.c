// expect: livelock
// No luck helps a poll for what never happens.
#include <pthread.h>
#include <stdlib.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int stop;
static void *work(void *unused) {
    for (int seen = 0; !seen; pthread_mutex_unlock(&m)) { pthread_mutex_lock(&m); seen = stop || rand() % 2 > 1; }
    return unused;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, work, NULL), pthread_create(&b, NULL, work, NULL);
    pthread_join(a, NULL), pthread_join(b, NULL);
}
