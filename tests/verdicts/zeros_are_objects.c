// expect: none
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

struct all { pthread_mutex_t m; pthread_cond_t c; pthread_rwlock_t l; };
int main(void) {
    struct all *all = calloc(1, sizeof *all), other;
    memset(&other, 0, sizeof other);
    pthread_mutex_lock(&all->m); pthread_cond_signal(&all->c); pthread_mutex_unlock(&all->m);
    pthread_rwlock_rdlock(&other.l); pthread_rwlock_unlock(&other.l);
}
