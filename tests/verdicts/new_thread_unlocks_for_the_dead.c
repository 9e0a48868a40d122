// expect: error
#include <pthread.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static void *work(void *first) { first ? pthread_mutex_lock(&m) : pthread_mutex_unlock(&m); return NULL; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, &t); pthread_join(t, NULL);
    pthread_create(&t, NULL, work, NULL); pthread_join(t, NULL);
}
