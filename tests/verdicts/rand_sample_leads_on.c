// expect: none
// Neither a retry that some tried value ends nor an endless producer is trapped by the sample.
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

sem_t empty, full;
int item;
static void *produce(void *unused) {
    for (;;) {
        int next;
        do next = rand() % 100; while (next == 0);
        sem_wait(&empty);
        item = next;
        sem_post(&full);
    }
    return unused;
}
int main(void) {
    pthread_t t;
    sem_init(&empty, 0, 1);
    sem_init(&full, 0, 0);
    pthread_create(&t, NULL, produce, NULL);
    for (;;) {
        sem_wait(&full);
        item = 100 / item;
        sem_post(&empty);
    }
}
