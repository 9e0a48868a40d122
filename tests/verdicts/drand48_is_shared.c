// expect: data_race
#include <pthread.h>
#include <stdlib.h>

static void *work(void *unused) { drand48(); return unused; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    drand48();
    pthread_join(t, NULL);
}
