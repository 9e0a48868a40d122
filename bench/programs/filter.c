// expect: none
#include <pthread.h>

#define N 4

_Atomic int level[N], victim[N];
int last;

void *work(void *argument) {
    int id = *(int *)argument;
    while (1) {
        for (int l = 1; l < N; l++) {
            level[id] = l;
            victim[l] = id;
            for (int k = 0; k < N; k++)
                while (k != id && level[k] >= l && victim[l] == id) {}
        }
        // A second thread in here would be a data race.
        last = 1;
        level[id] = 0;
    }
}

int main(void) {
    pthread_t work_threads[N];
    int work_ids[N];
    for (int i = 0; i < N; i++) {
        work_ids[i] = i;
        pthread_create(&work_threads[i], NULL, work, &work_ids[i]);
    }
    for (int i = 0; i < N; i++) pthread_join(work_threads[i], NULL);
}
