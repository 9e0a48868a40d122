// The indexer, with a mutex for each cell of the table.
// expect: none
#include <pthread.h>
#define N 15
#define SIZE 128
int table[SIZE];
pthread_mutex_t locks[SIZE];
int claim(int place, int message) {
    pthread_mutex_lock(&locks[place]);
    int is_empty = table[place] == 0;
    if (is_empty) table[place] = message;
    pthread_mutex_unlock(&locks[place]);
    return is_empty;
}
void *insert(void *argument) {
    int id = *(int *)argument;
    for (int m = 1; m <= 4; m++) {
        int message = m * 11 + id;
        int place = message * 7 % SIZE;
        while (!claim(place, message)) place = (place + 1) % SIZE;
    }
    return NULL;
}
int main(void) {
    pthread_t threads[N];
    int ids[N];
    for (int i = 0; i < SIZE; i++) pthread_mutex_init(&locks[i], NULL);
    for (int i = 0; i < N; i++) {
        ids[i] = i;
        pthread_create(&threads[i], NULL, insert, &ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(threads[i], NULL);
}
