// expect: error
// Only a reader that comes first sees it.
#include <pthread.h>
#include <stdio.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static void *fill(void *cell) { pthread_mutex_lock(&m); *(int *)cell = 1; pthread_mutex_unlock(&m); return NULL; }
int main(void) {
    pthread_t t;
    int cell;
    pthread_create(&t, NULL, fill, &cell);
    pthread_mutex_lock(&m); printf("%d\n", cell); pthread_mutex_unlock(&m);
    pthread_join(t, NULL);
}
