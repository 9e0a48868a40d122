// expect: none
#include <assert.h>
#include <pthread.h>

#define N 4

int a[200];

void *work(void *argument) {
    int id = *(int *)argument;
    for (int i = id * 50; i < id * 50 + 50; i++) a[i] = i;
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
    assert(a[199] == 199);
}
