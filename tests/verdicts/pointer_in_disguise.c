// expect: assertion data_race
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

unsigned long hidden;
union pun { int *pointer; unsigned long bits; };
static void *work(void *unused) { ++*(union pun){.bits = ~hidden}.pointer; return unused; }
int main(void) {
    int *count = calloc(1, sizeof *count);
    hidden = ~(union pun){count}.bits;
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    ++*count;
    pthread_join(t, NULL);
    assert(*count == 2);
}
