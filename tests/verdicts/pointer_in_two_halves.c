// expect: assertion data_race
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

unsigned low, high;
union halves { int *whole; unsigned part[2]; };
static void *work(void *unused) {
    union halves u = {.part = {low, high}};
    ++*u.whole;
    return unused;
}
int main(void) {
    union halves u = {calloc(1, sizeof(int))};
    low = u.part[0], high = u.part[1];
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    ++*u.whole;
    pthread_join(t, NULL);
    assert(*u.whole == 2);
}
