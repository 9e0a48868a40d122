// One thread scans for the last zero, while each of the others writes a cell from the one before.
// expect: none
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#define N 10
atomic_int array[N + 1];
void *scan(void *unused) {
    int i = N;
    while (array[i] != 0) i--;
    assert(i >= 0);
    return NULL;
}
void *fill(void *argument) {
    int j = *(int *)argument;
    array[j] = array[j - 1] + 1;
    return NULL;
}
int main(void) {
    pthread_t threads[N + 1];
    int ids[N + 1];
    pthread_create(&threads[0], NULL, scan, NULL);
    for (int j = 1; j <= N; j++) {
        ids[j] = j;
        pthread_create(&threads[j], NULL, fill, &ids[j]);
    }
    for (int j = 0; j <= N; j++) pthread_join(threads[j], NULL);
}
