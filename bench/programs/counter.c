// expect: data_race
#include <assert.h>
#include <pthread.h>

#define N 3
#define K 8

int count;

void *work(void *unused) {
    for (int i = 0; i < K; i++) count++;
    return NULL;
}

int main(void) {
    pthread_t work_threads[N];
    for (int i = 0; i < N; i++) pthread_create(&work_threads[i], NULL, work, NULL);
    for (int i = 0; i < N; i++) pthread_join(work_threads[i], NULL);
    assert(count >= 2);
}
