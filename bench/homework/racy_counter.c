// expect: assertion data_race
#include <assert.h>
#include <pthread.h>

int n;

void *work(void *unused) {
    for (int i = 0; i < 10; i++) n++;
    return NULL;
}

int main(void) {
    pthread_t work_threads[3];
    for (int i = 0; i < 3; i++) pthread_create(&work_threads[i], NULL, work, NULL);
    for (int i = 0; i < 3; i++) pthread_join(work_threads[i], NULL);
    assert(n == 30);
}
