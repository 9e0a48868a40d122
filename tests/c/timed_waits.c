// expect: none
// output: "late late\n"
// output: "late served\n"
// output: "served late\n"
// output: "served served\n"
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

static pthread_mutex_t counter = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t bell = PTHREAD_COND_INITIALIZER;
static sem_t plates;
static int cooked;

static void *cook(void *unused) {
    sem_post(&plates);
    pthread_mutex_lock(&counter);
    cooked = 1;
    pthread_cond_signal(&bell);
    pthread_mutex_unlock(&counter);
    return unused;
}

int main(void) {
    struct timespec soon = {1, 0};
    pthread_t kitchen;
    sem_init(&plates, 0, 0);
    pthread_create(&kitchen, NULL, cook, NULL);
    printf(sem_timedwait(&plates, &soon) == -1 && errno == ETIMEDOUT ? "late " : "served ");
    pthread_mutex_lock(&counter);
    int code = cooked ? 0 : pthread_cond_timedwait(&bell, &counter, &soon);
    pthread_mutex_unlock(&counter);
    puts(code == ETIMEDOUT ? "late" : "served");
    return pthread_join(kitchen, NULL);
}
