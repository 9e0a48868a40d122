// expect: none
#include <pthread.h>
#include <stdlib.h>

static void *work(void *first) { unsigned seed = (long)first; return (void *)(long)(rand_r(&seed) % 3); }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    work(NULL);
    pthread_join(t, NULL);
}
