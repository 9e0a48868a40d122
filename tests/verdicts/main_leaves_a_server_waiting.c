// expect: none
// warns: server can be left waiting
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

sem_t call, served;
static void *server(void *unused) { for (;;) { sem_wait(&call); sem_post(&served); } return unused; }
static void *client(void *unused) { sem_post(&call); sem_wait(&served); return unused; }
int main(void) {
    pthread_t s, c;
    sem_init(&call, 0, 0), sem_init(&served, 0, 0);
    pthread_create(&s, NULL, server, NULL);
    pthread_create(&c, NULL, client, NULL);
    pthread_join(c, NULL);
    puts("closing");
}
