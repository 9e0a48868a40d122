// expect: none
#include <assert.h>
#include <pthread.h>

#define N 8

int n;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;

void *work(void *unused) {
    for (int i = 0; i < 10; i++) {
        pthread_mutex_lock(&m);
        n++;
        pthread_mutex_unlock(&m);
    }
    return NULL;
}

int main(void) {
    pthread_t threads[N];
    for (int i = 0; i < N; i++) pthread_create(&threads[i], NULL, work, NULL);
    for (int i = 0; i < N; i++) pthread_join(threads[i], NULL);
    assert(n == 80);
}
