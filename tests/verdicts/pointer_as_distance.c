// expect: assertion data_race
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

long half;
static void *work(void *unused) { ++*(int *)(half * 2); return unused; }
int main(void) {
    char *none = NULL;
    int *count = calloc(1, sizeof *count);
    half = ((char *)count - none) / 2;
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    ++*count;
    pthread_join(t, NULL);
    assert(*count == 2);
}
