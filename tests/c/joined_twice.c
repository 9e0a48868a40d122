// expect: error
#include <pthread.h>

static void *idle(void *unused) {
    return unused;
}

int main(void) {
    pthread_t only;
    pthread_create(&only, NULL, idle, NULL);
    pthread_join(only, NULL);
    return pthread_join(only, NULL);
}
