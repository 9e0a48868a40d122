// expect: error
#include <semaphore.h>

sem_t done;
int main(void) { sem_post(&done); sem_wait(&done); }
