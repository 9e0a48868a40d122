// options: --reuse-blocks
// expect: assertion
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

static int *_Atomic current;
static _Atomic int swaps;

static void *swap(void *unused) {
    free(current);
    current = malloc(sizeof(int));
    swaps++;
    return unused;
}

int main(void) {
    pthread_t other;
    int *seen = current = malloc(sizeof(int));
    pthread_create(&other, NULL, swap, NULL);
    if (swaps) assert(current != seen);
    return pthread_join(other, NULL);
}
