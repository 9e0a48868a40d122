// expect: none
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

sem_t m, oxygen_queue, hydrogen_queue;
pthread_barrier_t molecule;
int o, h;
_Atomic int bonded_o, bonded_h;

void release_a_molecule(void) {
    sem_post(&hydrogen_queue);
    sem_post(&hydrogen_queue);
    h -= 2;
    sem_post(&oxygen_queue);
    o--;
}

void *oxygen(void *unused) {
    sem_wait(&m);
    o++;
    if (h >= 2) release_a_molecule();
    else sem_post(&m);
    sem_wait(&oxygen_queue);
    int bonded = ++bonded_o;
    assert(2 * bonded <= bonded_h + 2);
    pthread_barrier_wait(&molecule);
    sem_post(&m);
    return NULL;
}

void *hydrogen(void *unused) {
    sem_wait(&m);
    h++;
    if (h >= 2 && o >= 1) release_a_molecule();
    else sem_post(&m);
    sem_wait(&hydrogen_queue);
    int bonded = ++bonded_h;
    assert(bonded <= 2 * bonded_o + 2);
    pthread_barrier_wait(&molecule);
    return NULL;
}

int main(void) {
    pthread_t oxygen_threads[3], hydrogen_threads[6];
    sem_init(&m, 0, 1);
    sem_init(&oxygen_queue, 0, 0);
    sem_init(&hydrogen_queue, 0, 0);
    pthread_barrier_init(&molecule, NULL, 3);
    for (int i = 0; i < 3; i++) pthread_create(&oxygen_threads[i], NULL, oxygen, NULL);
    for (int i = 0; i < 6; i++) pthread_create(&hydrogen_threads[i], NULL, hydrogen, NULL);
    for (int i = 0; i < 3; i++) pthread_join(oxygen_threads[i], NULL);
    for (int i = 0; i < 6; i++) pthread_join(hydrogen_threads[i], NULL);
}
