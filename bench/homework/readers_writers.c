// expect: starvation
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

sem_t m, w;
int readers, data;

void *reader(void *argument) {
    int id = *(int *)argument;
    while (1) {
        sem_wait(&m);
        readers++;
        if (readers == 1) sem_wait(&w);
        sem_post(&m);
        printf("reader %d sees %d\n", id, data);
        sem_wait(&m);
        readers--;
        if (readers == 0) sem_post(&w);
        sem_post(&m);
    }
}

void *writer(void *unused) {
    while (1) {
        sem_wait(&w);
        data = 1;
        sem_post(&w);
    }
}

int main(void) {
    pthread_t reader_threads[5], writer_threads[3];
    int reader_ids[5];
    sem_init(&m, 0, 1);
    sem_init(&w, 0, 1);
    for (int i = 0; i < 5; i++) {
        reader_ids[i] = i;
        pthread_create(&reader_threads[i], NULL, reader, &reader_ids[i]);
    }
    for (int i = 0; i < 3; i++) pthread_create(&writer_threads[i], NULL, writer, NULL);
    for (int i = 0; i < 5; i++) pthread_join(reader_threads[i], NULL);
    for (int i = 0; i < 3; i++) pthread_join(writer_threads[i], NULL);
}
