// expect: none
// warns: main can return while work has not finished
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static void *work(void *unused) { for (;;) sleep(1); return unused; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    while (rand() % 3 != 2) {}
    pthread_detach(t);
}
