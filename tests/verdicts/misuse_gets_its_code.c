// expect: none
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <time.h>

pthread_mutex_t checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER;
sem_t s;
int main(void) {
    struct timespec bad = {0, -1};
    assert(pthread_cond_wait(&c, &checked) == EPERM);
    assert(pthread_join(pthread_self(), NULL) == EDEADLK);
    assert(pthread_rwlock_wrlock(&l) == 0);
    assert(pthread_rwlock_rdlock(&l) == EDEADLK && pthread_rwlock_wrlock(&l) == EDEADLK);
    assert(pthread_rwlock_timedrdlock(&l, &bad) == EINVAL);
    assert(pthread_rwlock_unlock(&l) == 0);
    sem_init(&s, 0, 0);
    assert(sem_timedwait(&s, &bad) == -1 && errno == EINVAL);
    assert(nanosleep(&bad, NULL) == -1 && errno == EINVAL);
    assert(pthread_mutex_timedlock(&checked, &bad) == 0);
    assert(pthread_cond_timedwait(&c, &checked, &bad) == EINVAL);
}
