// expect: none
#include <assert.h>
#include <pthread.h>

#define N 8

int balance[N];
pthread_mutex_t m[N];

void *work(void *argument) {
    int id = *(int *)argument;
    for (int round = 0; round < 2; round++) {
        int a = id, b = (id + 1) % N;
        int low = a < b ? a : b, high = a < b ? b : a;
        pthread_mutex_lock(&m[low]);
        pthread_mutex_lock(&m[high]);
        balance[a] -= 10;
        balance[b] += 10;
        pthread_mutex_unlock(&m[high]);
        pthread_mutex_unlock(&m[low]);
    }
    return NULL;
}

int main(void) {
    pthread_t work_threads[N];
    int work_ids[N];
    for (int i = 0; i < N; i++) {
        balance[i] = 100;
        pthread_mutex_init(&m[i], NULL);
    }
    for (int i = 0; i < N; i++) {
        work_ids[i] = i;
        pthread_create(&work_threads[i], NULL, work, &work_ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(work_threads[i], NULL);
    assert(balance[0] == 100);
}
