// expect: none
// output: "0 0 0 0 35 0 1\n"
#include <pthread.h>
#include <stdio.h>

static pthread_mutex_t again, strict;

static void make(pthread_mutex_t *mutex, int kind) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, kind);
    pthread_mutex_init(mutex, &attributes);
}

int main(void) {
    make(&again, PTHREAD_MUTEX_RECURSIVE);
    make(&strict, PTHREAD_MUTEX_ERRORCHECK);
    printf("%d ", pthread_mutex_lock(&again));
    printf("%d ", pthread_mutex_lock(&again));
    printf("%d ", pthread_mutex_unlock(&again));
    printf("%d ", pthread_mutex_lock(&strict));
    printf("%d ", pthread_mutex_lock(&strict));
    printf("%d ", pthread_mutex_unlock(&strict));
    printf("%d\n", pthread_mutex_unlock(&strict));
}
