// expect: error
#include <pthread.h>

pthread_mutex_t m;
int main(void) {
    pthread_mutexattr_t attributes;
    pthread_mutex_init(&m, &attributes);
}
