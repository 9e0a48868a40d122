// expect: none
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>

pthread_mutex_t plain, checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP, recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
pthread_rwlock_t lock;
struct timespec past, malformed = {0, -1};

static void *other(void *unused) {
    assert(pthread_mutex_timedlock(&checked, &past) == ETIMEDOUT);
    assert(pthread_mutex_timedlock(&checked, &malformed) == EINVAL);
    assert(pthread_rwlock_timedrdlock(&lock, &past) == ETIMEDOUT);
    assert(pthread_rwlock_timedwrlock(&lock, &past) == ETIMEDOUT);
    return unused;
}
int main(void) {
    assert(pthread_mutex_timedlock(&plain, &past) == 0 && pthread_mutex_timedlock(&plain, &past) == ETIMEDOUT);
    assert(pthread_mutex_timedlock(&recursive, &past) == 0 && pthread_mutex_timedlock(&recursive, &past) == 0);
    assert(pthread_mutex_timedlock(&checked, &past) == 0 && pthread_mutex_timedlock(&checked, &past) == EDEADLK);
    assert(pthread_mutex_timedlock(&checked, &malformed) == EDEADLK && pthread_mutex_trylock(&checked) == EBUSY);

    assert(pthread_rwlock_timedrdlock(&lock, &past) == 0 && pthread_rwlock_timedwrlock(&lock, &past) == ETIMEDOUT);
    pthread_rwlock_unlock(&lock);
    assert(pthread_rwlock_timedwrlock(&lock, &past) == 0);
    assert(pthread_rwlock_timedwrlock(&lock, &past) == EDEADLK && pthread_rwlock_timedrdlock(&lock, &past) == EDEADLK);
    assert(pthread_rwlock_trywrlock(&lock) == EBUSY && pthread_rwlock_tryrdlock(&lock) == EBUSY);
    assert(pthread_rwlock_timedwrlock(&lock, &malformed) == EINVAL);

    pthread_t t;
    pthread_create(&t, NULL, other, NULL);
    pthread_join(t, NULL);
    assert(pthread_mutex_unlock(&checked) == 0 && pthread_mutex_unlock(&checked) == EPERM);
}
