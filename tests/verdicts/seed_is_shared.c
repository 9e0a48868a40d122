// expect: data_race
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

unsigned seed = 1;
static void *work(void *unused) { usleep(rand_r(&seed) % 100); return unused; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    int side = rand_r(&seed) % 2;
    pthread_join(t, NULL);
    return side;
}
