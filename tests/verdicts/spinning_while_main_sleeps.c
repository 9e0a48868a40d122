// expect: livelock
// warns: main can return while left and right have not finished
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

atomic_int ping, pong;
static void *left(void *unused) { while (!ping) {} pong = 1; return unused; }
static void *right(void *unused) { while (!pong) {} ping = 1; return unused; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, left, NULL);
    pthread_create(&t, NULL, right, NULL);
    sleep(1);
}
