// expect: deadlock
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

sem_t ping, pong;
static void *left(void *unused) { sem_wait(&ping); sem_post(&pong); return unused; }
static void *right(void *unused) { sem_wait(&pong); sem_post(&ping); return unused; }
int main(void) {
    pthread_t t;
    sem_init(&ping, 0, 0), sem_init(&pong, 0, 0);
    pthread_create(&t, NULL, left, NULL);
    pthread_create(&t, NULL, right, NULL);
    for (;;) sleep(1);
}
