// expect: assertion data_race
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

char note[24];
static void *work(void *unused) { ++*(int *)strtoul(note, NULL, 16); return unused; }
int main(void) {
    int *count = calloc(1, sizeof *count);
    sprintf(note, "%p", (void *)count);
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    ++*count;
    pthread_join(t, NULL);
    assert(*count == 2);
}
