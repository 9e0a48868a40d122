// Each thread inserts four messages in a hash table. From twelve threads on, some collide.
// expect: none
#include <pthread.h>
#include <stdatomic.h>
#define N 15
#define SIZE 128
atomic_int table[SIZE];
void *insert(void *argument) {
    int id = *(int *)argument;
    for (int m = 1; m <= 4; m++) {
        int message = m * 11 + id;
        int place = message * 7 % SIZE;
        for (int empty = 0; !atomic_compare_exchange_strong(&table[place], &empty, message); empty = 0)
            place = (place + 1) % SIZE;
    }
    return NULL;
}
int main(void) {
    pthread_t threads[N];
    int ids[N];
    for (int i = 0; i < N; i++) {
        ids[i] = i;
        pthread_create(&threads[i], NULL, insert, &ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(threads[i], NULL);
}
