// expect: none
// options: --memory tso
#include <assert.h>
#include <pthread.h>

#define N 5

int count[N];

void *work(void *argument) {
    int id = *(int *)argument;
    for (int i = 0; i < 5; i++) count[id]++;
    return NULL;
}

int main(void) {
    pthread_t work_threads[N];
    int work_ids[N];
    for (int i = 0; i < N; i++) {
        work_ids[i] = i;
        pthread_create(&work_threads[i], NULL, work, &work_ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(work_threads[i], NULL);
    for (int i = 0; i < N; i++) assert(count[i] == 5);
}
