// expect: assertion
// warns: clocks stand still
// Late in a second, the sum is no time at all.
#include <assert.h>
#include <errno.h>
#include <semaphore.h>
#include <time.h>

sem_t s;
int main(void) {
    struct timespec deadline;
    sem_init(&s, 0, 0);
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += 100 * 1000000;
    assert(sem_timedwait(&s, &deadline) == -1 && errno == ETIMEDOUT);
}
