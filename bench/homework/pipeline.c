// expect: none
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

#define N 8

int slots[N + 1][2];
sem_t empty[N + 1], full[N + 1];

void put(int channel, int turn, int value) {
    sem_wait(&empty[channel]);
    slots[channel][turn % 2] = value;
    sem_post(&full[channel]);
}

int get(int channel, int turn) {
    sem_wait(&full[channel]);
    int value = slots[channel][turn % 2];
    sem_post(&empty[channel]);
    return value;
}

void *source(void *unused) {
    for (int i = 0; i < 20; i++) put(0, i, i + 1);
    return NULL;
}

void *stage(void *argument) {
    int id = *(int *)argument;
    for (int i = 0; i < 20; i++) put(id + 1, i, get(id, i) + 1);
    return NULL;
}

void *sink(void *unused) {
    int sum = 0;
    for (int i = 0; i < 20; i++) sum += get(N, i);
    assert(sum == 210 + 20 * N);
    return NULL;
}

int main(void) {
    pthread_t source_thread, stage_threads[N], sink_thread;
    int stage_ids[N];
    for (int i = 0; i <= N; i++) {
        sem_init(&empty[i], 0, 2);
        sem_init(&full[i], 0, 0);
    }
    pthread_create(&source_thread, NULL, source, NULL);
    for (int i = 0; i < N; i++) {
        stage_ids[i] = i;
        pthread_create(&stage_threads[i], NULL, stage, &stage_ids[i]);
    }
    pthread_create(&sink_thread, NULL, sink, NULL);
    pthread_join(source_thread, NULL);
    for (int i = 0; i < N; i++) pthread_join(stage_threads[i], NULL);
    pthread_join(sink_thread, NULL);
}
