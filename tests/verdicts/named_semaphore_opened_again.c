// expect: none
#include <fcntl.h>
#include <semaphore.h>

int main(void) {
    sem_t *s = sem_open("/again", O_CREAT, 0600, 1);
    sem_post(s);
    sem_close(s);
    s = sem_open("/again", 0);
    sem_wait(s), sem_wait(s);
    sem_close(s);
    sem_unlink("/again");
}
