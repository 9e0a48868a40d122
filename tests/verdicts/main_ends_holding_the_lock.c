// expect: none
// may: starvation
// warns: main can return while work has not finished
// It keeps the lock so that what it prints stays true.
#include <pthread.h>
#include <stdio.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int turn;
static void *work(void *unused) { for (;;) { pthread_mutex_lock(&m); turn = !turn; pthread_mutex_unlock(&m); } return unused; }
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, work, NULL);
    pthread_mutex_lock(&m);
    printf("%d\n", turn);
    return 0;
}
