#include <assert.h>
#include <errno.h>
#include <pthread.h>

pthread_mutex_t mutex;
pthread_rwlock_t lock;
struct timespec past;
int total;

static void *other(void *unused) {
    total += pthread_mutex_timedlock(&mutex, &past);
    if (pthread_rwlock_timedrdlock(&lock, &past) == ETIMEDOUT) total++;
    pthread_rwlock_timedwrlock(&lock, &past);
    return unused;
}

int main(void) {
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_ERRORCHECK);
    int code = pthread_mutexattr_setpshared(&kind, PTHREAD_PROCESS_PRIVATE);
    pthread_mutex_init(&mutex, &kind);
    code += pthread_mutexattr_destroy(&kind);
    int first = pthread_mutex_timedlock(&mutex, &past);
    code = pthread_rwlock_timedwrlock(&lock, &past);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setscope(&attributes, PTHREAD_SCOPE_SYSTEM);
    pthread_t thread;
    pthread_create(&thread, &attributes, other, NULL);
    pthread_attr_destroy(&attributes);
    pthread_join(thread, NULL);
    assert(first + code + total == 0);
}
