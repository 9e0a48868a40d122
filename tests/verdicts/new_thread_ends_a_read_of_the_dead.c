// expect: error
#include <pthread.h>

pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER;
static void *work(void *first) { first ? pthread_rwlock_rdlock(&l) : pthread_rwlock_unlock(&l); return NULL; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, &t); pthread_join(t, NULL);
    pthread_create(&t, NULL, work, NULL); pthread_join(t, NULL);
}
