// expect: starvation
#include <pthread.h>
#include <stdio.h>

#define N 12

pthread_mutex_t forks[N];

void *dine(void *argument) {
    int id = *(int *)argument;
    int first = id == N - 1 ? 0 : id;
    int second = id == N - 1 ? id : id + 1;
    while (1) {
        pthread_mutex_lock(&forks[first]);
        pthread_mutex_lock(&forks[second]);
        printf("%d eats\n", id);
        pthread_mutex_unlock(&forks[second]);
        pthread_mutex_unlock(&forks[first]);
    }
}

int main(void) {
    pthread_t dine_threads[N];
    int dine_ids[N];
    for (int i = 0; i < N; i++) pthread_mutex_init(&forks[i], NULL);
    for (int i = 0; i < N; i++) {
        dine_ids[i] = i;
        pthread_create(&dine_threads[i], NULL, dine, &dine_ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(dine_threads[i], NULL);
}
