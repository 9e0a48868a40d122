// expect: deadlock
// One thread has finished, but the other waits with a semaphore that it uses as a lock.
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

sem_t mutex, never;
static void *stuck(void *unused) { sem_wait(&mutex); sem_wait(&never); sem_post(&mutex); return unused; }
static void *quick(void *unused) { return unused; }
int main(void) {
    pthread_t s, q;
    sem_init(&mutex, 0, 1), sem_init(&never, 0, 0);
    pthread_create(&q, NULL, quick, NULL);
    pthread_join(q, NULL);
    pthread_create(&s, NULL, stuck, NULL);
    sleep(1);
}
