// expect: error
#include <fcntl.h>
#include <semaphore.h>

int main(void) {
    sem_t *s = sem_open("/turn", O_CREAT, 0600, 1);
    sem_unlink("/turn");
    sem_close(s);
    sem_wait(s);
}
