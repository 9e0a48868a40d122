// expect: none
#include <assert.h>
#include <omp.h>
#include <pthread.h>

_Thread_local int own;
int main(void) {
    pthread_t caller = pthread_self();
    omp_lock_t lock;
    omp_init_lock(&lock);
    omp_set_lock(&lock);
    own = 7;
#pragma omp parallel num_threads(2)
    if (omp_get_thread_num() == 0) {
        assert(own++ == 7 && pthread_equal(caller, pthread_self()));
        omp_unset_lock(&lock);
        omp_set_lock(&lock);
    } else {
        assert(own == 0);
    }
    omp_unset_lock(&lock);
    assert(own == 8 && omp_get_num_threads() == 1);
}
