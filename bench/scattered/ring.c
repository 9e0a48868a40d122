// Each thread passes a value on by compare-and-swap, if it has come that far.
// expect: none
#include <pthread.h>
#include <stdatomic.h>
#define N 8
atomic_int x;
void *pass(void *argument) {
    int id = *(int *)argument;
    atomic_compare_exchange_strong(&x, &id, id + 1);
    return NULL;
}
int main(void) {
    pthread_t threads[N];
    int ids[N];
    for (int i = 0; i < N; i++) {
        ids[i] = i;
        pthread_create(&threads[i], NULL, pass, &ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(threads[i], NULL);
}
