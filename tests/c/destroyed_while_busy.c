// expect: error
#include <pthread.h>

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;

static void *pass(void *unused) {
    pthread_mutex_lock(&gate);
    pthread_mutex_unlock(&gate);
    return unused;
}

int main(void) {
    pthread_t walker;
    pthread_create(&walker, NULL, pass, NULL);
    pthread_mutex_destroy(&gate);
    return pthread_join(walker, NULL);
}
