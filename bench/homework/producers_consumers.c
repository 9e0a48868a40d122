// expect: none
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

#define S 4

int buffer[S], in, out, sum;
sem_t empty, full, m;

void *produce(void *argument) {
    int id = *(int *)argument;
    for (int i = 0; i < 4; i++) {
        sem_wait(&empty);
        sem_wait(&m);
        buffer[in] = id * 4 + i;
        in = (in + 1) % S;
        sem_post(&m);
        sem_post(&full);
    }
    return NULL;
}

void *consume(void *unused) {
    for (int i = 0; i < 4; i++) {
        sem_wait(&full);
        sem_wait(&m);
        sum += buffer[out];
        out = (out + 1) % S;
        sem_post(&m);
        sem_post(&empty);
    }
    return NULL;
}

int main(void) {
    pthread_t produce_threads[3], consume_threads[3];
    int produce_ids[3];
    sem_init(&empty, 0, S);
    sem_init(&full, 0, 0);
    sem_init(&m, 0, 1);
    for (int i = 0; i < 3; i++) {
        produce_ids[i] = i;
        pthread_create(&produce_threads[i], NULL, produce, &produce_ids[i]);
    }
    for (int i = 0; i < 3; i++) pthread_create(&consume_threads[i], NULL, consume, NULL);
    for (int i = 0; i < 3; i++) pthread_join(produce_threads[i], NULL);
    for (int i = 0; i < 3; i++) pthread_join(consume_threads[i], NULL);
    assert(sum == 66);
}
